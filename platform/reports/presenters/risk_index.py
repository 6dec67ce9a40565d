"""Risk index A: the score, what it is made of, and the yearly losses behind it."""

from ecomarpol.common.language import N_, _
from ecomarpol.estimators.methods.spill_cost import ETKIN_PRICE_YEAR, IMO_PRICE_YEAR
from ecomarpol.estimators.risk.cost import LOCATIONS, SHORELINES
from ecomarpol.estimators.risk.index_a import SHARE_LABELS, Damage, RiskIndexResult, reference_cases
from ecomarpol.platform.reports import charts
from ecomarpol.platform.reports.model import (
    Block,
    Chart,
    Figure,
    Link,
    Report,
    Section,
    Table,
    Text,
)
from ecomarpol.platform.reports.presenters._parts import (
    Entry,
    columns,
    dollars_of,
    inputs_in_words,
    money_figure,
    table_of,
)
from ecomarpol.platform.reports.runs import Run
from ecomarpol.platform.reports.wording import number

_CAUTION = N_(
    "A is a score for comparing designs. It is no expected loss, and no limit of "
    "acceptance exists. The yearly figures assume that every accident breaches a fully "
    "laden hull, so they are too high."
)


def present(run: Run) -> Report:
    result: RiskIndexResult = run.result
    by_location = {_(label): getattr(result, name) for name, label in LOCATIONS.items()}
    by_shore = {SHORELINES[name]: usd for name, usd in result.by_shoreline.items()}
    blocks: list[Block] = [
        Text(paragraphs=[_(_CAUTION)], tone="notice"),
        _bars(_("A by length of shore oiled"), by_shore),
        _bars(_("A by location"), by_location),
        _damages(result),
        _yearly(result),
    ]
    if run.inputs.ship:
        ship = {"ship": run.inputs.ship.model_dump(exclude_none=True)}
        blocks.append(
            Link(label=_("This ship's risk by sea region"), estimator="regional-risk", values=ship)
        )
    is_reference = run.inputs.outflows == reference_cases()
    return Report(
        subtitle=_("For Avgerinos's 68,026 dwt double-hull tanker.") if is_reference else "",
        figures=_figures(result),
        inputs=inputs_in_words(run.inputs, SHARE_LABELS),
        sections=[Section(blocks=blocks)],
    )


def _figures(result: RiskIndexResult) -> list[Figure]:
    today = _("A ship-year; dollars of {year}", year=result.today_year)
    return [
        Figure(
            label=_("Index A"),
            value=result.a_usd1999,
            unit=dollars_of(ETKIN_PRICE_YEAR),
            note=_(
                "{a_usd_today} in dollars of {year}",
                a_usd_today=number(result.a_usd_today),
                year=result.today_year,
            ),
        ),
        Figure(
            label=_("A for ranking designs"),
            value=result.a_monotone_usd1999,
            unit=dollars_of(ETKIN_PRICE_YEAR),
            note=_("A larger spill never costs less"),
        ),
        money_figure(_("Expected clean-up"), result.expected_annual_cleanup_usd_today, today),
    ]


def _bars(title: str, usd_by_label: dict[str, float]) -> Chart:
    rows = ((label, "A", usd) for label, usd in usd_by_label.items())
    return Chart(title=title, spec=charts.bars(rows, dollars_of(ETKIN_PRICE_YEAR)), is_half=True)


def _damages(result: RiskIndexResult) -> Table:
    def row(one: Damage) -> list[Entry]:
        damage, weight = _("Side"), None
        if one.tide_m is not None:
            damage = _("Bottom, {tide_m} m fall of tide", tide_m=number(one.tide_m))
            weight = one.tide_weight
        return [
            (_("Damage"), damage),
            (_("Weight of tide"), weight),
            (_("Chance of a spill"), 100 * one.p_spill, "%"),
            (_("Mean outflow"), one.mean_outflow_t, "t"),
            (_("Clean-up a ship-year"), one.usd1999_per_year, dollars_of(ETKIN_PRICE_YEAR)),
        ]

    return table_of(_("By damage"), map(row, result.damages))


def _yearly(result: RiskIndexResult) -> Table:
    etkin = result.expected_annual_cleanup_usd1999, result.expected_annual_cleanup_usd_today
    imo = result.expected_annual_imo_usd2009, result.expected_annual_imo_usd_today
    in_years = _("In its price year"), _("In {year}", year=result.today_year)
    return Table(
        title=_("Expected cost a ship-year"),
        columns=columns(_("Model"), _("Price year")) + columns(*in_years, unit="US$"),
        rows=[
            [_("Etkin 2000: clean-up"), str(ETKIN_PRICE_YEAR), *etkin],
            [_("IMO function (unconfirmed): with compensation"), str(IMO_PRICE_YEAR), *imo],
        ],
        note=_(
            "The expected outflow is {expected_annual_outflow_t} t a ship-year.",
            expected_annual_outflow_t=number(result.expected_annual_outflow_t),
        ),
    )
