"""Towing: the pull and power needed, then the tug and its gear, the hire, and the chances."""

from collections.abc import Iterable, Mapping

from ecomarpol.common.language import N_, _, pgettext
from ecomarpol.estimators.methods import tow_tugs as tugs
from ecomarpol.estimators.risk.towing.inputs import CAUSES, SHIP_TYPES, ZONES
from ecomarpol.estimators.risk.towing.plan import TowChance, TowingResult
from ecomarpol.platform.reports import charts
from ecomarpol.platform.reports.model import (
    Block,
    Cell,
    Chart,
    Figure,
    Report,
    Section,
    Table,
    Text,
)
from ecomarpol.platform.reports.presenters._parts import (
    Entry,
    columns,
    dollars_of,
    money_figure,
    table_of,
)
from ecomarpol.platform.reports.runs import Run
from ecomarpol.platform.reports.wording import number

_PARTS = {
    "wind_kN": N_("Wind"),
    "wave_kN": N_("Waves"),
    "propeller_kN": N_("Stopped propellers"),
    "friction_kN": N_("Friction"),
    "roughness_kN": N_("Roughness"),
    "appendage_kN": N_("Appendages"),
}


def present(run: Run) -> Report:
    result: TowingResult = run.result
    sections = {
        _("Resistance"): _resistance(result),
        _("Tug and gear"): _tug(result) + _gear(result, run.inputs.design_load is not None),
        _("Hire"): _hire(result),
        _("The chance of a tow"): _chances(result),
    }
    return Report(
        subtitle=_("A planning estimate, not a towage approval."),
        figures=_figures(result),
        sections=[Section(heading=name, blocks=some) for name, some in sections.items() if some],
    )


def _figures(result: TowingResult) -> list[Figure]:
    figures = []
    if result.transit:
        pull_t, note = result.required_bollard_pull_t, _("To hold in a storm")
        if pull_t == result.transit.bollard_pull_t:
            note = pgettext("tow", "In transit")
        figures.append(Figure(label=_("Bollard pull needed"), value=pull_t, unit="t", note=note))
    if needed_hp := result.required_power_hp or result.power_hp:
        is_for_speed = needed_hp == result.power_hp
        note = _("To keep the speed") if is_for_speed else _("For that pull, with nozzles")
        figures.append(Figure(label=_("Power needed"), value=needed_hp, unit="hp", note=note))
    if result.share_of_tugs is not None:
        share, note = 100 * result.share_of_tugs, _("Of the world's above 20 t")
        figures.append(Figure(label=_("Tugs that suffice"), value=share, unit="%", note=note))
    if result.total_usd_today is not None:
        note = _("At least; dollars of {year}", year=result.today_year)
        if (result.hired_power_hp or 0) < round(result.required_power_hp or 0) - 1:
            note = _(
                "At least: for less power than needed; dollars of {year}", year=result.today_year
            )
        figures.append(money_figure(_("Hire"), result.total_usd_today, note))
    return figures


def _listed(title: str, rows: Iterable[tuple[str, Cell, str]], note: str = "") -> list[Block]:
    """Return a table of the rows that have a value, if any has."""
    kept: list[list[Cell]] = [list(row) for row in rows if row[1] is not None]
    headings = columns(_("Quantity"), _("Value"), _("Unit"))
    return [Table(title=title, columns=headings, rows=kept, note=note)] if kept else []


def _resistance(result: TowingResult) -> list[Block]:
    if not (result.holding and result.transit):
        forces = [
            (_("Friction"), result.friction_kN, "kN"),
            (_("Wind speed"), result.wind_ms, "m/s"),
            (_("Wind"), result.wind_kN, "kN"),
        ]
        return _listed(_("Forces"), forces)
    cases = {pgettext("tow", "Holding"): result.holding, pgettext("tow", "Transit"): result.transit}
    bars = [
        (case, _(label), getattr(pull, name))
        for case, pull in cases.items()
        for name, label in _PARTS.items()
    ]
    lines = {
        name: f"{_(label)} (kN)" for name, label in (_PARTS | {"total_kN": N_("Total")}).items()
    }
    lines |= {"total_t": _("Total (t)"), "bollard_pull_t": _("Bollard pull (t)")}
    return [
        Chart(
            title=_("What resists the tow"),
            spec=charts.bars(bars, _("Resistance (kN)")),
            note=_(
                "Holding is without headway in the IMO's standard storm; transit is under way in "
                "your weather. The greater sets the pull."
            ),
        ),
        Table(
            title=_("Resistance, part by part"),
            columns=[_("Part"), *cases],
            rows=[
                [label, *(getattr(pull, name) for pull in cases.values())]
                for name, label in lines.items()
            ],
            is_folded=True,
        ),
    ]


def _tug(result: TowingResult) -> list[Block]:
    if result.required_bollard_pull_t is None or result.power_for_pull_hp is None:
        return []
    percentiles = tugs.fleet_pull_percentiles()
    curve = (list(percentiles.values()), [100 - rank for rank in percentiles])
    quick_hp = result.power_hp or 0
    open_hp, nozzle_hp = (
        number(max(result.power_for_pull_hp[kind], quick_hp)) for kind in ("open", "nozzle")
    )
    advice = [
        _(
            "Without a certificate of pull, ask for {open_hp} bhp with open propellers or "
            "{nozzle_hp} bhp with nozzles. An ocean tow needs an ocean-going tug with a double "
            "winch, and preferably two engines.",
            open_hp=open_hp,
            nozzle_hp=nozzle_hp,
        )
    ]
    if quick_hp and quick_hp != result.required_power_hp:
        advice.append(
            _(
                "The quick formula gives only {quick_hp} hp, since it is for keeping the speed "
                "and knows nothing of wind or waves. Do not choose the tug by it.",
                quick_hp=number(quick_hp),
            )
        )
    if tug := result.sample_tug:
        advice.append(
            _(
                "Of six real tugs, the least that suffices has {bollard_pull_t:g} t and "
                "{power_hp:,.0f} hp: {name}.",
                bollard_pull_t=tug.bollard_pull_t,
                power_hp=tug.power_hp,
                name=_(tug.name),
            )
        )
    spec = charts.lines(
        {_("Tugs"): curve},
        _("Bollard pull (t)"),
        _("Tugs with at least this pull (%)"),
        x_rule=result.required_bollard_pull_t,
    )
    note = _("Tugs above 20 t, as of 2010. The dashed line is the pull needed.")
    return [Chart(title=_("The world's tugs"), spec=spec, note=note), Text(paragraphs=advice)]


def _gear(result: TowingResult, has_own_load: bool) -> list[Block]:
    note = ""
    if result.rigged_for_t:
        note = _(
            "The line and its connections are for a tug of {rigged_for_t:g} t, by IMO "
            "MSC/Circ.884 as recalled: unconfirmed.",
            rigged_for_t=result.rigged_for_t,
        )
    load_unit = _("as given") if has_own_load else "t"
    return _listed(
        _("The least gear"),
        [
            (_("Towline, breaking load"), result.towline_mbl_t, "t"),
            (_("Towline, length"), result.min_length_m, "m"),
            (_("Shackles and rings"), result.connector_t, "t"),
            (_("Attachment on the tow"), result.attachment_t, "t"),
            (_("Padeye, load at failure"), result.failure_load, load_unit),
            (_("Harbour fittings, design load"), result.harbour_fitting_t, "t"),
            (_("Each leg of a bridle"), result.bridle_leg_m, "m"),
            (_("Trim by the stern"), result.trim_by_stern_m, "m"),
        ],
        note,
    )


def _hire(result: TowingResult) -> list[Block]:
    today_usd = dollars_of(result.today_year or tugs.TARIFF_YEAR)
    basis = _(
        "The power charged is the quick formula’s, which was made for 5 kn without weather. A tug "
        "with the power needed costs more: give its power."
    )
    is_below_need = result.hired_power_hp == result.power_hp != result.required_power_hp
    return _listed(
        _("Hire by the SCOPIC 2007 tariff"),
        [
            (_("Power charged"), result.hired_power_hp, "bhp"),
            (_("Day rate"), result.day_rate_usd, dollars_of(tugs.TARIFF_YEAR)),
            (_("Duration"), result.hours, "h"),
            (_("Billed"), result.billed_days, _("days")),
            (_("Fuel and stores to carry"), result.stores_days, _("days")),
            (_("Total"), result.total_usd, dollars_of(tugs.TARIFF_YEAR)),
            (_("Total today"), result.total_usd_today, today_usd),
        ],
        _(
            "A lower bound: fuel, extra crew, the trip to the casualty and any salvage award "
            "are left out. Today's dollars follow US consumer prices, not today's tariff."
        )
        + f" {basis}" * is_below_need,
    )


def _chances(result: TowingResult) -> list[Block]:
    if result.p_tow is None or result.p_casualty is None:
        return []
    usd = dollars_of(tugs.TARIFF_YEAR)
    own = [
        (_("A casualty within a year"), 100 * result.p_casualty, "%"),
        (_("A tow, given a casualty"), 100 * result.p_tow, "%"),
        (_("Tows"), result.tow_rate, _("per ship-year")),
        (_("Expected hire per casualty"), result.per_casualty_usd, usd),
        (_("Expected hire per ship-year"), result.per_ship_year_usd, usd),
    ]
    note = _(
        "From casualties of 2006 to 2010. Type, cause and region are separate splits of "
        "them: never multiply their shares."
    )
    return [
        *_listed(_("For this ship"), own, note),
        _split(_("By ship type"), _("Ship type"), result.by_ship_type or [], SHIP_TYPES),
        _split(_("By cause"), _("Cause"), result.by_cause or [], CAUSES),
        _split(_("By sea region"), _("Sea region"), result.by_zone or [], ZONES),
    ]


def _split(title: str, heading: str, chances: list[TowChance], labels: Mapping[str, str]) -> Table:
    observed, usd = _("Observed"), dollars_of(tugs.TARIFF_YEAR)

    def row(one: TowChance) -> list[Entry]:
        return [
            (heading, _(labels[one.key])),
            (_("Casualties"), one.casualties, "", observed),
            (_("Tows"), one.tows, "", observed),
            (_("Towed"), 100 * one.p_tow, "%", observed),
            (_("95% from"), 100 * one.p_tow_lo95, "%", observed),
            (_("95% to"), 100 * one.p_tow_hi95, "%", observed),
            (_("This hire per casualty"), one.per_casualty_usd, usd, _("Modelled")),
        ]

    return table_of(title, map(row, chances), is_sortable=True, is_folded=True)
