"""The indicative panel of the CII, the EU ETS and FuelEU, as a section of a report."""

from ecomarpol.common.language import N_, _
from ecomarpol.estimators.footprint.carbon_rules import (
    CII_TYPES,
    RULES,
    CiiRating,
    EtsFigures,
    FuelEuFigures,
    RulesPanel,
)
from ecomarpol.platform.reports.model import Block, Cell, Section, Table, Text
from ecomarpol.platform.reports.wording import number

INDICATIVE = N_(
    "These figures are indicative, not a verified report. The CII is a yearly measure: the "
    "rating here is what a whole year like this voyage would earn. The EU ETS and FuelEU are "
    "also settled by the year."
)


def rules_section(panel: RulesPanel) -> Section:
    tables = [
        *([_cii_table(panel.cii)] if panel.cii else []),
        *([_ets_table(panel.ets, panel)] if panel.ets else []),
        *([_fueleu_table(panel.fueleu, panel)] if panel.fueleu else []),
    ]
    blocks: list[Block] = [*tables]
    if tables:
        blocks.insert(0, Text(paragraphs=[_(INDICATIVE)], tone="notice"))
    if remarks := [*_reasons(panel), *panel.cautions]:
        blocks.append(Text(paragraphs=remarks))
    return Section(heading=_("Carbon rules of {year}", year=panel.year), blocks=blocks)


def cii_unit(rating: CiiRating) -> str:
    return f"g CO2/{rating.capacity_unit}·nm"


def _reasons(panel: RulesPanel) -> list[str]:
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
    return _table(
        "cii", rows, _("{ship}. A year also has time in port, which worsens a rating.", ship=ship)
    )


def _ets_table(ets: EtsFigures, panel: RulesPanel) -> Table:
    rows: list[list[Cell]] = [
        [_("Allowances to surrender (t)"), ets.allowances_t],
        [_("Emissions in scope (t CO2e)"), ets.emissions_t],
        [_("Share surrendered (%)"), 100 * ets.surrender_share],
    ]
    return _table("ets", rows, f"{_scope(panel)} " + _("The formula is unconfirmed."))


def _fueleu_table(fueleu: FuelEuFigures, panel: RulesPanel) -> Table:
    rows: list[list[Cell]] = [
        [_("Intensity (g CO2e/MJ)"), fueleu.intensity_g_mj],
        [_("Limit (g CO2e/MJ)"), fueleu.limit_g_mj],
        [
            _("Deficit (t CO2e)") if fueleu.balance_t < 0 else _("Surplus (t CO2e)"),
            abs(fueleu.balance_t),
        ],
        [_("Penalty, in a first year of deficit (€)"), fueleu.penalty_eur],
    ]
    return _table("fueleu", rows, _scope(panel))


def _scope(panel: RulesPanel) -> str:
    share = number(100 * panel.scope_share)
    if panel.is_scope_upper_bound:
        return _(
            "At most {share}% of the fuel is in scope: an unknown port was taken to be in the EU.",
            share=share,
        )
    return _("{share}% of the fuel is in scope.", share=share)


def compared_rows(first: RulesPanel | None, second: RulesPanel) -> list[list[Cell]]:
    rows: list[list[Cell]] = []
    if first and first.cii and second.cii:
        rows.append([_("CII rating, indicative"), first.cii.rating, second.cii.rating])
    if first and first.ets and second.ets:
        label = _("EU ETS allowances, indicative (t)")
        rows.append([label, first.ets.allowances_t, second.ets.allowances_t])
    return rows


def scenario_sections(first: RulesPanel, second: RulesPanel | None) -> list[Section]:
    return [rules_section(first)]
