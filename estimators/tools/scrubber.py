"""`scrubber`: scrubber water, with its metals and PAHs."""

from functools import cache, partial
from typing import Annotated

import numpy as np
from pydantic import Field

from ecomarpol.common.arrays import Floats
from ecomarpol.common.language import N_, _
from ecomarpol.common.units import H_PER_DAY
from ecomarpol.estimators.core.estimator import Estimator
from ecomarpol.estimators.core.inputs import choice, field
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ranges import RangedResult, with_ranges
from ecomarpol.estimators.core.ship import fields
from ecomarpol.estimators.core.ship.description import Ship
from ecomarpol.estimators.footprint.along_track.air import AirLegs
from ecomarpol.estimators.footprint.along_track.planned import VoyageInputs
from ecomarpol.estimators.footprint.along_track.scrubbed import scrubbed_mwh
from ecomarpol.estimators.tables import Row, one_row, rows, table
from ecomarpol.estimators.wastewater.substances import substance_name
from ecomarpol.estimators.wastewater.washwater import load_g, washwater_m3
from ecomarpol.gis_layers import Track

MODES = {"open_loop": N_("Open loop"), "closed_loop": N_("Closed loop")}


class ScrubberInputs(VoyageInputs):
    mode: Annotated[
        str, choice("Kind of scrubber", "A closed loop lets out far less, but stronger.", MODES)
    ]
    power_kw: Annotated[
        float,
        field(
            "Power in use",
            "Mean, of all scrubbed engines together; not their installed power.",
            unit="kW",
            ge=0,
            le=500_000,
        ),
    ]
    duration_h: Annotated[float | None, fields.DURATION_H] = None


class ScrubberResult(RangedResult):
    RANGED = ("volume_m3", "metals_g", "pahs_g", "load_g")

    mode: str
    energy_mwh: float = Field(description="Of the scrubbed engines")
    volume_m3: float
    metals_g: float = Field(description="The sum of the metals in `load_g`")
    pahs_g: float = Field(description="The sum of the 16 PAHs; alkylated ones are left out")
    load_g: dict[str, float] = Field(description="By substance")
    not_available: list[str] = Field(description="Substances with no data for this kind")


def scrubber_water(mode: str, energy_mwh: float, notes: Notes) -> ScrubberResult:
    flow = one_row("scrubber_flow", mode=mode)
    flow_m3_mwh = notes.coefficient("scrubber_flow_m3_mwh", flow["value"], flow)
    volume_m3 = washwater_m3(energy_mwh, flow_m3_mwh=flow_m3_mwh)
    loads_g, groups_g = {}, {"metal": 0.0, "pah": 0.0}
    for row in _concentrations(mode):
        name = row["substance"]
        label = _("Concentration of {substance} in scrubber water", substance=substance_name(name))
        details = {**row, "label": label}
        ug_l = notes.coefficient(f"scrubber_ug_l.{name}", row["mean_ug_l"], details)
        loads_g[name] = load_g(volume_m3, concentration_ug_l=ug_l)
        groups_g[row["group"]] += loads_g[name]
    known = (row["substance"] for row in table("scrubber_concentrations"))
    return ScrubberResult(
        mode=mode,
        energy_mwh=energy_mwh,
        volume_m3=volume_m3,
        metals_g=groups_g["metal"],
        pahs_g=groups_g["pah"],
        load_g=loads_g,
        not_available=[name for name in known if name not in loads_g],
    )


@cache
def _concentrations(mode: str) -> list[Row]:
    """Give each row the ends of its 95% interval, the lower one clipped at zero."""
    ranged: list[Row] = []
    for row in rows("scrubber_concentrations", mode=mode):
        mean, half = float(row["mean_ug_l"]), float(row["ci95_ug_l"])
        ends = {"low": f"{max(mean - half, 0):g}", "high": f"{mean + half:g}"}
        ranged.append({**row, **ends})
    return ranged


class Washwater:
    """A ship's scrubbed energy, summed as the air model goes along a track."""

    def __init__(self, ship: Ship, notes: Notes) -> None:
        self._notes, self._energy_mwh = notes, 0.0
        self._modes = [m for m in MODES if f"scrubber_{m.removesuffix('_loop')}" in ship.abatement]
        if len(self._modes) > 1:
            notes.warn(
                _(
                    "A log does not show when a hybrid scrubber changes mode, so its water is "
                    "counted as that of an open loop throughout."
                )
            )

    def add(self, air: AirLegs) -> Floats:
        """Count these legs, and return the scrubbed energy of each."""
        if not self._modes:
            return np.zeros(len(air.phase))
        energy_mwh = scrubbed_mwh(air)
        self._energy_mwh += float(energy_mwh.sum())
        return energy_mwh

    def per_mwh(self) -> ScrubberResult | None:
        return scrubber_water(self._modes[0], 1, self._notes) if self._modes else None

    def result(self) -> ScrubberResult | None:
        """Return None for a ship without a scrubber."""
        if not self._modes:
            return None
        return with_ranges(partial(scrubber_water, self._modes[0], self._energy_mwh), self._notes)


def _compute(inputs: ScrubberInputs, log: Track | None, notes: Notes) -> ScrubberResult:
    hours = inputs.days(inputs.sailed(log, notes), notes) * H_PER_DAY
    return with_ranges(partial(scrubber_water, inputs.mode, inputs.power_kw * hours / 1000), notes)


SCRUBBER = Estimator(
    name="scrubber",
    title="Scrubber water",
    summary="The water that an exhaust scrubber lets out, with its metals and PAHs.",
    input_model=ScrubberInputs,
    result_model=ScrubberResult,
    compute=_compute,
    example={"mode": "open_loop", "power_kw": 20000, "duration_h": 9},
)
