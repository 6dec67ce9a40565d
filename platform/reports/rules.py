"""The indicative panel of the CII, the EU ETS and FuelEU, as a section of a report."""

from collections.abc import Callable
from math import fsum
from typing import Any, cast

from ecomarpol.common.language import N_, _
from ecomarpol.estimators.footprint.carbon.rules import (
    CII_TYPES,
    RULES,
    CiiRating,
    EtsFigures,
    Exemption,
    FuelEuFigures,
    RulesPanel,
    YearPanel,
)
from ecomarpol.platform.reports.model import Block, Cell, Section, Table, Text
from ecomarpol.platform.reports.wording import number

INDICATIVE = N_(
    "These figures are indicative, not a verified report. The CII is a yearly measure: the "
    "rating here is what a whole year like this voyage would earn. The EU ETS and FuelEU are "
    "also settled by the year."
)
DOMESTIC = N_("A ship that stays in its flag State's waters is rated here, but is not bound.")


def rules_section(panel: RulesPanel, scenario: str = "") -> Section:
    """Show each calendar year of a voyage. `scenario` goes into every title."""
    blocks: list[Block] = []
    for one in panel.years:
        of = ", ".join(filter(None, [scenario, str(one.year) * bool(panel.later_years)]))
        blocks += _year_blocks(one, of, is_one_of_years=bool(panel.later_years))
    if any(isinstance(block, Table) for block in blocks):
        blocks.insert(0, Text(paragraphs=[_(INDICATIVE)], tone="notice"))
    years = "–".join(dict.fromkeys(str(one.year) for one in (panel, panel.years[-1])))
    heading = _("Carbon rules of {year}", year=years)
    return Section(heading=f"{heading} ({scenario})" if scenario else heading, blocks=blocks)


def _year_blocks(panel: YearPanel, of: str, *, is_one_of_years: bool) -> list[Block]:
    tables = [
        *([_cii_table(panel.cii)] if panel.cii else []),
        *([_ets_table("ets", panel.ets, _scope(panel, panel.scope_share))] if panel.ets else []),
        *([_fueleu_table(panel.fueleu, panel)] if panel.fueleu else []),
        *(
            [_ets_table("uk_ets", panel.uk_ets, _share(panel.uk_ets_scope_share))]
            if panel.uk_ets
            else []
        ),
    ]
    remarks = [*_reasons(panel), *exemption_texts(panel), *panel.cautions]
    if panel.exemptions:
        names = ", ".join(dict.fromkeys(one.name for one in panel.exemptions))
        remarks.append(
            _("To go without an exemption, set it to no for the ship: {names}.", names=names)
        )
    if is_one_of_years:
        remarks = [f"{panel.year}: {text}" for text in remarks]
    if of:
        for table in tables:
            table.title = f"{table.title} ({of})"
    return [*tables, Text(paragraphs=remarks)] if remarks else [*tables]


def exemption_text(one: Exemption) -> str:
    return _("Applied to {rule}: {exemption}.", rule=_(RULES[one.rule]), exemption=one.label)


def exemption_texts(panel: YearPanel) -> list[str]:
    """Name those that `why_not` does not: they spare only a part of the fuel."""
    return [
        exemption_text(one)
        for one in panel.exemptions
        if one.label not in panel.why_not.get(one.rule, "")
    ]


def cii_unit(rating: CiiRating) -> str:
    return f"g CO2/{rating.capacity_unit}·nm"


def _reasons(panel: YearPanel) -> list[str]:
    by_reason: dict[str, list[str]] = {}
    for rule, reason in panel.why_not.items():
        by_reason.setdefault(reason, []).append(_(RULES[rule]))
    either = f" {_('or')} "
    return [
        _("No figure for {rules}: {reason}", rules=either.join(rules), reason=reason)
        for reason, rules in by_reason.items()
    ]


def _table(rule: str, rows: list[list[Cell]], note: str) -> Table:
    columns = [_("Quantity"), _("Value")]
    return Table(
        title=_(RULES[rule]),
        tag=_("indicative"),
        columns=columns,
        rows=rows,
        note=note,
        is_half=True,
    )


def _cii_table(rating: CiiRating) -> Table:
    rows: list[list[Cell]] = [
        [_("Rating, from A (best) to E"), rating.rating],
        [_("Attained ({unit})", unit=cii_unit(rating)), rating.attained],
        [_("Required ({unit})", unit=cii_unit(rating)), rating.required],
    ]
    ship = f"{_(CII_TYPES[rating.cii_type])}, {number(rating.capacity, 6)} {rating.capacity_unit}"
    note = _("{ship}. A year also has time in port, which worsens a rating.", ship=ship)
    return _table("cii", rows, f"{note} {_(DOMESTIC)}")


def _ets_table(rule: str, ets: EtsFigures, scope: str) -> Table:
    rows: list[list[Cell]] = [
        [_("Allowances to surrender (t)"), ets.allowances_t],
        [_("Emissions in scope (t CO2e)"), ets.emissions_t],
        [_("Share surrendered (%)"), 100 * ets.surrender_share],
    ]
    return _table(rule, rows, f"{scope} " + _("The formula is unconfirmed."))


def _fueleu_table(fueleu: FuelEuFigures, panel: YearPanel) -> Table:
    rows: list[list[Cell]] = [
        [_("Intensity (g CO2e/MJ)"), fueleu.intensity_g_mj],
        [_("Limit (g CO2e/MJ)"), fueleu.limit_g_mj],
        [
            _("Deficit (t CO2e)") if fueleu.balance_t < 0 else _("Surplus (t CO2e)"),
            abs(fueleu.balance_t),
        ],
        [_("Penalty, in a first year of deficit (€)"), fueleu.penalty_eur],
    ]
    return _table("fueleu", rows, _scope(panel, fueleu_share(panel)))


def fueleu_share(panel: YearPanel) -> float:
    """An older result has one share for both rules."""
    return panel.scope_share if panel.fueleu_scope_share is None else panel.fueleu_scope_share


def _scope(panel: YearPanel, share: float) -> str:
    if panel.is_scope_upper_bound:
        return _(
            "At most {share}% of the fuel is in scope: an unknown port was taken to be in the EU.",
            share=number(100 * share),
        )
    return _share(share)


def _share(share: float) -> str:
    return _("{share}% of the fuel is in scope.", share=number(100 * share))


def compared_rows(first: RulesPanel | None, second: RulesPanel) -> list[list[Cell]]:
    """Return every rule that applies to either scenario, over all its years."""
    if first is None:
        return []
    rows: list[list[Cell]] = []
    for label, rule, name, joined in _COMPARED:
        figures = [
            [getattr(found, name) for year in panel.years if (found := getattr(year, rule))]
            for panel in (first, second)
        ]
        cells = list(map(joined, figures))
        if any(figures) and (name != "balance_t" or any(cells)):
            rows.append([_(label), *cells])
    return rows


def _listed(values: list[Any]) -> Cell:
    """A rating or an intensity belongs to its year, so those of several are not added up."""
    if len(values) == 1:
        return cast(Cell, values[0])
    return ", ".join(one if isinstance(one, str) else number(one) for one in values) or "–"


_COMPARED: list[tuple[str, str, str, Callable[[list[Any]], Cell]]] = [
    (N_("CII rating, indicative"), "cii", "rating", _listed),
    (N_("EU ETS allowances, indicative (t)"), "ets", "allowances_t", fsum),
    (N_("FuelEU intensity (g CO2e/MJ)"), "fueleu", "intensity_g_mj", _listed),
    (
        N_("FuelEU deficit (t CO2e)"),
        "fueleu",
        "balance_t",
        lambda ts: fsum(-t for t in ts if t < 0),
    ),
    (N_("FuelEU surplus (t CO2e)"), "fueleu", "balance_t", lambda ts: fsum(t for t in ts if t > 0)),
    (N_("FuelEU penalty, indicative (€)"), "fueleu", "penalty_eur", fsum),
    (N_("UK ETS allowances, indicative (t)"), "uk_ets", "allowances_t", fsum),
]


def scenario_sections(first: RulesPanel, second: RulesPanel | None) -> list[Section]:
    if second is None:
        return [rules_section(first)]
    sections = [rules_section(first, _("A: as entered")), rules_section(second, _("B: changed"))]
    if any(isinstance(block, Table) for block in sections[0].blocks):  # one notice serves both
        sections[1].blocks = [one for one in sections[1].blocks if one != sections[0].blocks[0]]
    return sections
