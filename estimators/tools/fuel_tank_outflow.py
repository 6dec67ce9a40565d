"""`fuel-tank-outflow`: any ship's fuel tanks against MARPOL Annex I regulation 12A."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ecomarpol.estimators.core.estimator import Estimator, EstimatorInputs
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.risk.outflow.compartments import read_fuel_tanks
from ecomarpol.estimators.risk.outflow.regulations import (
    FuelShip,
    Regulation12AResult,
    by_regulation12a,
)
from ecomarpol.gis_layers import Track


class FuelTankInputs(FuelShip, EstimatorInputs):
    pass


def _compute(inputs: FuelTankInputs, _track: Track | None, notes: Notes) -> Regulation12AResult:
    return by_regulation12a(*inputs.as_request(notes), notes)


def _read_table(path: Path, inputs: Mapping[str, Any]) -> Mapping[str, Any]:
    return {**inputs, "tanks": read_fuel_tanks(path)}


FUEL_TANK_OUTFLOW = Estimator(
    name="fuel-tank-outflow",
    title="Fuel tank protection",
    summary="Whether a ship’s fuel tanks meet MARPOL regulation 12A, by clearance or by outflow.",
    input_model=FuelTankInputs,
    result_model=Regulation12AResult,
    compute=_compute,
    example={
        "L": 200,
        "B": 32,
        "D": 18,
        "light_draught": 4,
        "load_line_draught": 12,
        "tanks": {"Double bottom": [60, 80, 8, 24, 0, 2], "Deep tank": [30, 40, 2, 30, 2, 8]},
    },
    read_table=_read_table,
)
