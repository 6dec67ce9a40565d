"""EU ETS and FuelEU: what is due, and how the same fuel would fare as the limit tightens."""

from ecomarpol.common.language import N_, _
from ecomarpol.estimators.tables import table
from ecomarpol.estimators.tools.eu_compliance import EuResult
from ecomarpol.platform.reports import charts
from ecomarpol.platform.reports.model import (
    Block,
    Cell,
    Chart,
    Column,
    Figure,
    Report,
    Section,
    Table,
    Text,
)
from ecomarpol.platform.reports.runs import Run
from ecomarpol.platform.reports.wording import number

_INTENSITY = "g CO2e/MJ"
_CAUTION = N_(
    "These figures are indicative, not a verified report. Both rules are settled by the "
    "calendar year, for cargo and passenger ships from 5,000 GT. Biofuels, rewards for "
    "e-fuels and wind, banking and pooling are not modelled."
)


def present(run: Run) -> Report:
    result: EuResult = run.result
    blocks: list[Block] = [Text(paragraphs=[_(_CAUTION)], tone="notice"), _limits(result)]
    if result.by_fuel:
        blocks.append(_fuels(result))
    return Report(
        subtitle=_("Fuel burnt in {year}", year=run.inputs.year),
        figures=[*_ets_figures(result), *_fueleu_figures(result)],
        sections=[Section(blocks=[*blocks, _years(run)])],
    )


def _euros(label: str, eur: float, note: str) -> Figure:
    size, unit = (1e6, _("million €")) if eur >= 1e6 else (1, "€")
    return Figure(label=label, value=eur / size, unit=unit, note=note)


def _ets_figures(result: EuResult) -> list[Figure]:
    share = _(
        "{percent}% of the emissions in scope", percent=number(100 * result.ets_surrender_share)
    )
    figures = [
        Figure(label=_("ETS allowances"), value=result.ets_allowances_t, unit="t", note=share)
    ]
    if result.ets_cost_eur is not None:
        figures.append(_euros(_("ETS cost"), result.ets_cost_eur, _("at your price")))
    return figures


def _fueleu_figures(result: EuResult) -> list[Figure]:
    intensity = Figure(
        label=_("FuelEU intensity"), value=result.fueleu_intensity_g_mj, unit=_INTENSITY
    )
    limit, balance_t = result.fueleu_limit_g_mj, result.fueleu_balance_t
    if limit is None or balance_t is None:
        return [intensity]
    is_over = result.fueleu_intensity_g_mj > limit
    verdict = N_("over the limit of {limit}") if is_over else N_("within the limit of {limit}")
    intensity.note = _(verdict, limit=number(limit))
    intensity.tone = "bad" if is_over else "good"
    balance = (
        N_("a deficit of {tonnes} t CO2e") if balance_t < 0 else N_("a surplus of {tonnes} t CO2e")
    )
    note = (
        _(balance, tonnes=number(abs(balance_t)))
        if result.fueleu_energy_mj
        else _("exempt, or out of scope")
    )
    return [intensity, _euros(_("FuelEU penalty"), result.fueleu_penalty_eur, note)]


def _limits(result: EuResult) -> Chart:
    steps = table("fueleu_limits")
    years = [int(step["year_from"]) for step in steps]
    years.append(years[-1] + 5)
    limits = [float(step["limit_g_mj"]) for step in (*steps, steps[-1])]
    spec = charts.lines(
        {
            _("FuelEU limit"): (years, limits),
            _("This fuel"): (years, [result.fueleu_intensity_g_mj] * len(years)),
        },
        _("Year"),
        _INTENSITY,
        x_scale={"zero": False, "nice": False},
        mark={"interpolate": "step-after"},
    )
    spec["layer"][0]["encoding"]["x"]["axis"] = {"format": "d", "values": years}
    return Chart(
        title=_("Intensity against the FuelEU limit"), spec=spec, note=_("From well to wake.")
    )


def _fuels(result: EuResult) -> Table:
    return Table(
        title=_("By fuel"),
        columns=[
            _("Fuel"),
            (_("In scope"), "t"),
            (_("ETS allowances"), "t"),
            (_("Intensity"), _INTENSITY),
        ],
        rows=[
            [_(one.fuel), one.in_scope_t, one.ets_allowances_t, one.fueleu_intensity_g_mj]
            for one in result.by_fuel
        ],
    )


def _years(run: Run) -> Table:
    steps = (*table("eu_ets_phase_in"), *table("fueleu_limits"))
    rows: list[list[Cell]] = []
    for year in sorted({run.inputs.year, *(int(step["year_from"]) for step in steps)}):
        at: EuResult = run.estimator.run(run.inputs.model_copy(update={"year": year})).result
        fueleu = [at.fueleu_limit_g_mj, at.fueleu_balance_t, at.fueleu_penalty_eur]
        rows.append([str(year), at.ets_allowances_t, *fueleu])
    return Table(
        title=_("The same fuel in other years"),
        columns=[
            _("Year"),
            (_("ETS allowances"), "t"),
            Column(heading=_("Limit"), unit=_INTENSITY, group="FuelEU"),
            Column(heading=_("Balance"), unit="t CO2e", group="FuelEU"),
            Column(heading=_("Penalty"), unit="€", group="FuelEU"),
        ],
        rows=rows,
        note=_("A negative balance is a deficit. Every row has the same run of deficit years."),
    )
