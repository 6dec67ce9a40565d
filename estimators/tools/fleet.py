"""`fleet`: air emissions of many voyages, from a list or a table."""

import gc
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field, InstanceOf, SkipValidation
from pydantic.json_schema import SkipJsonSchema

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.common.validation import validate
from ecomarpol.estimators.core.estimator import Estimator, EstimatorInputs
from ecomarpol.estimators.core.inputs import field
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.footprint.fleet import example
from ecomarpol.estimators.footprint.fleet.estimate import fleet_result
from ecomarpol.estimators.footprint.fleet.remarks import FleetNotes
from ecomarpol.estimators.footprint.fleet.rows import FleetRows
from ecomarpol.estimators.footprint.fleet.table import MAX_ROWS, Origin, read_fleet
from ecomarpol.estimators.footprint.fleet.totals import FleetResult
from ecomarpol.estimators.footprint.fleet.voyage import Voyage
from ecomarpol.gis_layers import Track


class _Choices(EstimatorInputs):
    with_discharges: Annotated[
        bool, field("Discharges", "Also each row's loads to the sea, at its speeds over ground.")
    ] = False


class FleetInputs(_Choices):
    rows: Annotated[
        list[SkipValidation[Voyage]],
        field(
            "Voyages",
            "Each is checked alone: a faulty one is reported, and the others still run.",
            min_length=1,
            max_length=MAX_ROWS,
        ),
    ]
    with_rules: Annotated[
        bool, field("Carbon rules", "Indicative CII, EU ETS and FuelEU figures for each row.")
    ] = True
    allowance_price_eur: Annotated[
        float | None,
        field("Allowance price", "With it, the allowances are priced.", unit="€/t", ge=0, le=999),
    ] = None
    origin: SkipJsonSchema[InstanceOf[Origin] | None] = Field(None, exclude=True)


def _read_table(path: Path, inputs: Mapping[str, Any]) -> Mapping[str, Any]:
    if inputs.get("rows"):
        raise InvalidInput(_("Give either a table or rows, not both."))
    asked = validate(
        _Choices, {"with_discharges": FleetInputs.tidied(inputs).get("with_discharges")}
    )
    rows, origin = read_fleet(path, with_discharges=asked.with_discharges)
    return {**inputs, "rows": rows, "origin": origin}


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Rows hold no cycles, yet searching them as they pile up takes a third of the time.

    The collector serves the whole process, so it runs on where there are other threads.
    """
    if threading.active_count() > 1 or not gc.isenabled():
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        if not gc.get_freeze_count():  # count the rows as old, or they are all searched at once
            gc.freeze()
            gc.unfreeze()
        gc.enable()


def _compute(inputs: FleetInputs, _track: Track | None, notes: Notes) -> FleetResult:
    notes.warn(*inputs.origin.warnings if inputs.origin else ())
    gathered = FleetNotes.beside(notes)
    with _collector_paused():
        result = fleet_result(
            FleetRows(inputs.rows, inputs.origin),
            gathered,
            with_rules=inputs.with_rules,
            with_discharges=inputs.with_discharges,
            price_eur=inputs.allowance_price_eur,
        )
    gathered.write_to(notes)
    return result


FLEET = Estimator(
    name="fleet",
    title="Air emissions of a fleet",
    summary="Fuel, greenhouse gases and air pollutants of many voyages, from one table.",
    input_model=FleetInputs,
    result_model=FleetResult,
    compute=_compute,
    example={"rows": example.ROWS},
    read_table=_read_table,
)
