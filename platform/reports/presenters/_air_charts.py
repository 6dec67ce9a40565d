"""The charts of air emissions: totals, by engine, by phase, and against speed."""

from collections.abc import Mapping, Sequence

from ecomarpol.common.language import N_, _
from ecomarpol.estimators import PHASES
from ecomarpol.estimators.core.estimate import Assumption
from ecomarpol.estimators.core.loads import AIR_LOADS
from ecomarpol.estimators.footprint.air.totals import AirResult, Emissions
from ecomarpol.estimators.footprint.routes.air import AtSpeed
from ecomarpol.platform.reports import charts
from ecomarpol.platform.reports.amounts import Ranged, quantity_rows, range_table
from ecomarpol.platform.reports.model import Block, Cell, Chart, Column, Section, Table
from ecomarpol.platform.reports.wording import handy_unit, number

EMISSIONS = {"co2e_kg": "CO₂e", "sox_kg": "SOx", "nox_kg": "NOx", "pm10_kg": "PM10"}
ENGINES = {"main": N_("Main engine"), "aux": N_("Auxiliary"), "boiler": N_("Boiler")}
_SPEED_NOTE = N_(
    "The whole voyage at each speed, with a dot at the speed used. A line ends where the ship "
    "as described could go no faster."
)


def chart_sections(air: AirResult) -> list[Section]:
    engines = {_(label): air.by_engine[key] for key, label in ENGINES.items()}
    phases = {
        _(p.label): air.by_phase[p.key] for p in reversed(PHASES) if air.by_phase[p.key].hours
    }
    totals = {label: getattr(air, key) for key, label in EMISSIONS.items()}
    co2e_kg = {label: part.co2e_kg for label, part in engines.items()}
    by_engine: list[Block] = [
        _pie(_("Shares of CO₂e by engine"), co2e_kg),
        _amounts(_("CO₂e by engine"), co2e_kg),
        _shares(_("All emissions by engine"), engines, is_half=False),
    ]
    by_phase: list[Block] = [
        _shares(_("All emissions by phase"), phases, is_half=True),
        _amounts(_("CO₂e by phase"), {label: part.co2e_kg for label, part in phases.items()}),
    ]
    whole: list[Block] = [_amounts(_("Total emissions"), totals), _pie(_("Shares by mass"), totals)]
    return [
        Section(heading=_("Totals"), blocks=whole),
        Section(heading=_("By engine"), blocks=by_engine),
        Section(heading=_("By phase"), blocks=by_phase),
    ]


def speed_charts(scenarios: Mapping[str, tuple[float, Sequence[AtSpeed]]]) -> list[Block]:
    """Draw each scenario's line, with a dot at its own speed."""
    drawn: list[Block] = []
    for key, label in EMISSIONS.items():
        rows = [
            (name, point.speed_kn, getattr(point, key), point.speed_kn == speed_kn)
            for name, (speed_kn, points) in scenarios.items()
            for point in points
        ]
        unit, size = handy_unit(max(row[2] for row in rows), "kg")
        series = {
            name: ([one.speed_kn for one in points], [getattr(one, key) / size for one in points])
            for name, (_speed_kn, points) in scenarios.items()
        }
        spec = charts.lines(series, _("Speed at sea (kn)"), f"{label} ({unit})")
        spec["height"] = 170
        dots = [{"series": name, "x": x, "y": kg / size} for name, x, kg, is_own in rows if is_own]
        mark = {"type": "circle", "size": 110, "opacity": 1}
        spec["layer"].append(spec["layer"][0] | {"data": {"values": dots}, "mark": mark})
        if len(series) > 1:  # dashed, as the two lines coincide where only the speed differs
            second = {"test": {"field": "series", "equal": list(series)[1]}, "value": [5, 5]}
            dash = {"strokeDash": {"condition": second, "value": [1, 0]}}
            spec["layer"][0]["encoding"] = spec["layer"][0]["encoding"] | dash
        note = "" if drawn else _(_SPEED_NOTE)
        drawn.append(
            Chart(
                title=_("{pollutant} against speed", pollutant=label),
                spec=spec,
                note=note,
                is_half=True,
            )
        )
    return drawn


def _kg_text(mass_kg: float) -> str:
    unit, size = handy_unit(mass_kg, "kg")
    return f"{number(mass_kg / size)} {unit}"


def _amounts(title: str, mass_kg: Mapping[str, float]) -> Chart:
    """Each bar has its figure in its label, since some are too short to see."""
    unit, size = handy_unit(max(mass_kg.values(), default=0), "kg")
    rows = [(f"{label}: {_kg_text(kg)}", "", kg / size) for label, kg in mass_kg.items()]
    return Chart(title=title, spec=charts.bars(rows, _("Mass ({unit})", unit=unit)), is_half=True)


def _shares(title: str, parts: Mapping[str, Emissions], *, is_half: bool) -> Chart:
    rows = [
        (f"{label}: {_kg_text(total_kg)}", name, getattr(part, key))
        for key, label in EMISSIONS.items()
        if (total_kg := sum(getattr(part, key) for part in parts.values()))
        for name, part in parts.items()
    ]
    return Chart(title=title, spec=charts.bars(rows, _("Share"), is_share=True), is_half=is_half)


def _pie(title: str, mass_kg: Mapping[str, float]) -> Chart:
    total_kg = sum(mass_kg.values()) or 1
    values = [
        {"label": f"{label}: {number(100 * kg / total_kg)}%", "kg": kg, "order": order}
        for order, (label, kg) in enumerate(mass_kg.items())
    ]
    legend = {"orient": "right", "columns": 1}
    encoding = {
        "theta": {"field": "kg", "type": "quantitative"},
        "order": {"field": "order"},
        "color": {"field": "label", "sort": None, "title": None, "legend": legend},
    }
    spec = {"data": {"values": values}, "mark": "arc", "encoding": encoding, "height": 140}
    return Chart(title=title, spec=spec, is_half=True)


def air_range_table(air: AirResult, assumptions: Sequence[Assumption]) -> Table:
    lines = [
        Ranged(one.label, one.unit, getattr(air, one.key), air.ranges[one.key])
        for one in AIR_LOADS
        if one.key in air.ranges
    ]
    table = range_table(_("How far off it may be"), lines, assumptions)
    table.note = _(
        "From the method's errors against EU MRV, widened for each guess about the ship. The "
        "widening is this project's own and unconfirmed. Only fuel has been checked against meters."
    )
    return table


def air_table(air: AirResult, tag: str = "") -> Table:
    phases = [one for one in reversed(PHASES) if getattr(air.by_phase.get(one.key), "hours", 0)]
    parts = [air, *(air.by_engine[key] for key in ENGINES), *(air.by_phase[p.key] for p in phases)]
    hours: list[Cell] = [getattr(part, "hours", "") for part in parts]
    return Table(
        title=_("Fuel and emissions"),
        tag=tag,
        columns=[
            _("Quantity"),
            _("Total"),
            *(Column(heading=_(label), group=_("By engine")) for label in ENGINES.values()),
            *(Column(heading=_(phase.label), group=_("By phase")) for phase in phases),
        ],
        rows=[[_("Time (h)"), *hours], *quantity_rows(AIR_LOADS, [dict(part) for part in parts])],
    )
