"""Cost of a spill: the models side by side, and how each grows with the size of the spill."""

import numpy as np

from ecomarpol.common.json_text import json_text
from ecomarpol.common.language import N_, _
from ecomarpol.estimators.risk.spill_cost import MODELS, SITES, ModelCost, SpillCostResult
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
    dollars_of,
    filled_columns,
    inputs_in_words,
    money_figure,
    table_of,
)
from ecomarpol.platform.reports.runs import Run
from ecomarpol.platform.reports.wording import number

_CURVE_POINTS = 121
_SHARE_LABELS = {f"{factor}_shares": labels for factor, labels in SITES.items()}
_USUAL_SIZES_T = (1.0, 1e5)


def present(run: Run) -> Report:
    result: SpillCostResult = run.result
    blocks: list[Block] = [_curves(run), _side_by_side(run)]
    if len(result.models) > 1:
        caution = _(
            "The models count different things. Choose one by its scope; never average them."
        )
        blocks.insert(0, Text(paragraphs=[caution], tone="notice"))
    if result.total_usd is not None:
        blocks.append(_boscem_parts(result))
    shared = run.inputs.model_dump(include={"nation", "method"}, exclude_none=True)
    if run.inputs.nation:
        shared["nation"] = _(run.inputs.nation)
    values = shared | {"_then": "edit"}
    blocks.append(Link(label=_("Score a tanker's risk"), estimator="risk-index", values=values))
    return Report(
        subtitle=_(
            "Today's dollars are those of {year}, by US consumer prices.", year=result.today_year
        ),
        figures=_figures(result),
        inputs=inputs_in_words(run.inputs, _SHARE_LABELS),
        sections=[Section(blocks=blocks)],
    )


def _figures(result: SpillCostResult) -> list[Figure]:
    figures = []
    for one in result.models:
        figure = money_figure(_(MODELS[one.model]), one.cost_usd_today, one.covers)
        if one.model == "imo_mepc62":
            figure.note, figure.tone = _("{covers}; unconfirmed", covers=one.covers), "doubtful"
        figures.append(figure)
    return figures


def _side_by_side(run: Run) -> Table:
    result: SpillCostResult = run.result

    def row(one: ModelCost) -> list[Entry]:
        a_tonne = one.cost_usd_today / result.outflow_t if result.outflow_t else None
        return [
            (_("Model"), _(MODELS[one.model])),
            (_("Price year"), str(one.price_year)),
            (_("In its price year"), one.cost_usd, "US$"),
            (_("In {year}", year=result.today_year), one.cost_usd_today, "US$"),
            (_("A tonne in {year}", year=result.today_year), a_tonne, "US$"),
            (_("In {year}", year=run.inputs.to_year), one.cost_usd_to_year, "US$"),
        ]

    scopes = " ".join(f"{_(MODELS[one.model])}: {one.covers}." for one in result.models)
    return table_of(_("Cost by model"), filled_columns(map(row, result.models)), note=scopes)


def _boscem_parts(result: SpillCostResult) -> Table:
    (year,) = (one.price_year for one in result.models if one.model == "boscem")
    return Table(
        title=_("BOSCEM, part by part"),
        columns=[_("Part"), (_("In {year}", year=year), "US$")],
        rows=[
            [_("Response"), result.response_usd],
            [_("Socio-economic damage"), result.socioeconomic_usd],
            [_("Environmental damage"), result.environmental_usd],
            [_("Total"), result.total_usd],
        ],
        note=_("For {gallons} US gallons.", gallons=number(result.gallons or 0)),
    )


def _powers_of_ten() -> str:
    """Return short labels for 1, 10, 100 and so on, as an array in Vega's expressions."""
    scales = ("{n}", N_("{n}k"), N_("{n}M"), N_("{n}bn"), N_("{n}T"))
    return json_text([_(scale, n=n) for scale in scales for n in (1, 10, 100)], ensure_ascii=False)


def _curves(run: Run) -> Chart:
    name, title = ("outflow_t", _("Oil spilled (t)"))
    if run.inputs.outflow_t is None:
        name, title = ("volume_m3", _("Oil spilled (m³)"))
    own = getattr(run.inputs, name)
    least, most = _USUAL_SIZES_T
    sizes = np.geomspace(least, max(most, own), _CURVE_POINTS).tolist()
    priced = [
        run.estimator.run(run.inputs.model_copy(update={name: size})).result for size in sizes
    ]
    series = {
        _(MODELS[one.model]): (sizes, [at.models[index].cost_usd_today for at in priced])
        for index, one in enumerate(run.result.models)
        if priced[0].models[index].cost_usd_today > 0  # a logarithmic axis has no zero
    }
    spec = charts.lines(
        series,
        title,
        dollars_of(run.result.today_year),
        x_scale={"type": "log"},
        y_scale={"type": "log"},
        x_rule=own if own >= least else None,
    )
    encoding = spec["layer"][0]["encoding"]
    encoding["x"]["axis"] = {"values": [10**power for power in range(8)], "format": ","}
    encoding["y"]["axis"] = {
        "values": [10**power for power in range(14)],
        "labelExpr": f"{_powers_of_ten()}[round(log(datum.value) / LN10)]",
    }
    return Chart(
        title=_("Cost by the size of the spill"),
        spec=spec,
        note=_(
            "Both axes are logarithmic, and the dashed line is this spill. The steps in "
            "Etkin's two models are the edges of their size bands."
        ),
    )
