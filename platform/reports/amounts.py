"""Amounts of loads as figures and rows, each in the unit that reads best."""

from collections.abc import Iterable, Mapping, Sequence

from ecomarpol.common.language import N_, _
from ecomarpol.estimators import PHASES, Assumption
from ecomarpol.estimators.core.loads import AIR_LOADS, Load, held
from ecomarpol.estimators.footprint.air.totals import AirResult
from ecomarpol.platform.reports.model import Cell, Column, Figure, Table
from ecomarpol.platform.reports.wording import handy_unit

ENGINES = {"main": N_("Main engine"), "aux": N_("Auxiliary"), "boiler": N_("Boiler")}


def doubt(assumptions: Iterable[Assumption], estimator: str) -> str:
    """Return the words that flag a figure which rests on an unconfirmed default, if it does."""
    used = (one for one in assumptions if estimator in one.estimators)
    return _("Unconfirmed defaults") * any(one.status == "unconfirmed" for one in used)


def amount_figure(label: str, value: float, unit: str, doubt: str = "") -> Figure:
    unit, size = handy_unit(value, unit)
    tone = "unconfirmed" if doubt else "plain"
    return Figure(label=label, value=value / size, unit=unit, note=doubt, tone=tone)


def headline_figures(
    loads: Iterable[Load], totals: Mapping[str, float], assumptions: Sequence[Assumption]
) -> list[Figure]:
    return [
        amount_figure(one.label, totals[one.key], one.unit, doubt(assumptions, one.estimator))
        for one in loads
    ]


def amount_row(label: str, unit: str, values: Sequence[float | None]) -> list[Cell]:
    """Put all the values in the unit that suits the first."""
    unit, size = handy_unit(values[0] or 0, unit)
    return [f"{label} ({unit})", *(None if value is None else value / size for value in values)]


def quantity_rows(
    loads: Iterable[Load], columns: Sequence[Mapping[str, float]]
) -> list[list[Cell]]:
    return [
        amount_row(one.label, one.unit, [column.get(one.key) for column in columns])
        for one in held(loads, columns[0])
    ]


def air_table(air: AirResult, tag: str = "") -> Table:
    phases = [one for one in reversed(PHASES) if getattr(air.by_phase.get(one.key), "hours", 0)]
    parts = [air, *(air.by_engine[key] for key in ENGINES), *(air.by_phase[p.key] for p in phases)]
    hours: list[Cell] = [getattr(part, "hours", "") for part in parts]
    return Table(
        title=_("Fuel and emissions"),
        tag=tag,
        columns=[
            Column(heading=_("Quantity")),
            Column(heading=_("Total")),
            *(Column(heading=_(label), group=_("By engine")) for label in ENGINES.values()),
            *(Column(heading=_(phase.label), group=_("By phase")) for phase in phases),
        ],
        rows=[[_("Time (h)"), *hours], *quantity_rows(AIR_LOADS, [dict(part) for part in parts])],
    )
