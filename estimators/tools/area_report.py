"""`area-report`: what the site's layers hold in and near an area, and the rules in force there."""

from ecomarpol.estimators.core.estimator import Estimator
from ecomarpol.estimators.risk.area_choice import AreaReportInputs
from ecomarpol.estimators.risk.area_report import AreaReportResult, area_report

AREA_REPORT = Estimator(
    name="area-report",
    title="Area report",
    summary="What is protected, spilled, measured and farmed in and near an area, and its rules.",
    input_model=AreaReportInputs,
    result_model=AreaReportResult,
    compute=lambda inputs, _track, notes: area_report(inputs, notes),
    example={"port": "Piraeus", "radius_km": 15, "near_km": 25},
)
