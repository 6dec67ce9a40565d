"""Scrubber water, with its metals and PAHs."""

from functools import cache

from pydantic import Field

from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core.loads import SUBSTANCES, Load, Source, substance_name
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ranges import RangedResult
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.methods.discharges import carried_g, scrubber_water_m3
from ecomarpol.estimators.tables import Row, one_row, rows, table

_SHOWN = ("vanadium", "nickel", "phenanthrene")
MODES = {"open_loop": N_("Open loop"), "closed_loop": N_("Closed loop")}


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
    volume_m3 = scrubber_water_m3(energy_mwh, flow_m3_mwh=flow_m3_mwh)
    loads_g, groups_g = {}, {"metal": 0.0, "pah": 0.0}
    for row in _concentrations(mode):
        name = row["substance"]
        label = _("Concentration of {substance} in scrubber water", substance=substance_name(name))
        details = {**row, "label": label}
        ug_l = notes.coefficient(f"scrubber_ug_l.{name}", row["mean_ug_l"], details)
        loads_g[name] = carried_g(volume_m3, concentration_ug_l=ug_l)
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


def mode_of(ship: Ship, notes: Notes) -> str | None:
    modes = [mode for mode in MODES if f"scrubber_{mode.removesuffix('_loop')}" in ship.abatement]
    if len(modes) > 1:
        notes.warn(
            _(
                "A log does not show when a hybrid scrubber changes mode, so its water is "
                "counted as that of an open loop throughout."
            )
        )
    return next(iter(modes), None)


def _of_ship(ship: Ship, energy_mwh: float, notes: Notes) -> ScrubberResult | None:
    return scrubber_water(mode, energy_mwh, notes) if (mode := mode_of(ship, notes)) else None


SOURCE = Source(
    name="scrubber",
    title=N_("Scrubber"),
    loads=(
        Load("scrubber_water_m3", N_("Scrubber water"), "m³", "scrubber_water", figure="volume_m3"),
        Load("scrubber_metals_g", N_("Metals in scrubber water"), "g", "metals", figure="metals_g"),
        Load("scrubber_pahs_g", N_("PAHs in scrubber water"), "g", "pahs", figure="pahs_g"),
    ),
    estimate=_of_ship,
    activity=lambda legs: legs.scrubbed_mwh,
    group=N_("Scrubber water"),
    rank=5,
    details=tuple(Load(f"load_g.{one}", SUBSTANCES[one], "g", one) for one in _SHOWN),
)
