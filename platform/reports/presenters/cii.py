"""CII: the rating, and how the same year's work would be rated as the limit tightens."""

from ecomarpol.common.language import N_, _, pgettext
from ecomarpol.estimators.footprint.carbon.rules import CII_TYPES
from ecomarpol.estimators.methods.cii import RATINGS
from ecomarpol.estimators.tools.cii import CiiResult
from ecomarpol.platform.reports.charts import INK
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
from ecomarpol.platform.reports.rules import cii_unit
from ecomarpol.platform.reports.runs import Run
from ecomarpol.platform.reports.wording import number

_BAND_COLOURS = ["#67a9cf", "#c3dfee", "#eeeeea", "#fdd0a2", "#f08c4a"]
_CAUTION = N_(
    "This rating is indicative, not a verified one. The CII is a yearly measure, so give the "
    "fuel and distance of a whole calendar year. The corrections for ice, refrigerated "
    "containers and cargo heating are not applied."
)


def present(run: Run) -> Report:
    result: CiiResult = run.result
    unit = cii_unit(result)
    blocks: list[Block] = [
        Text(paragraphs=[_(_CAUTION)], tone="notice"),
        _bands(result),
        _years(result),
    ]
    if not run.inputs.fuel_t.get("LNG"):  # the EU rules need to know what engine burns it
        values = {"year": result.year, "fuel_t": run.inputs.fuel_t, "_then": "edit"}
        label = _("Take this fuel to the EU ETS and FuelEU")
        blocks.append(Link(label=label, estimator="eu-compliance", values=values))
    ship = f"{_(CII_TYPES[result.cii_type])}, {number(result.capacity, 7)} {result.capacity_unit}"
    return Report(
        subtitle=f"{ship} · {result.year}",
        figures=[
            _rating(result),
            Figure(label=_("Attained"), value=result.attained, unit=unit),
            Figure(
                label=_("Required in {year}", year=result.year), value=result.required, unit=unit
            ),
            Figure(label="CO2", value=result.co2_t, unit="t"),
        ],
        sections=[Section(blocks=blocks)],
    )


def _rating(result: CiiResult) -> Figure:
    figure = Figure(
        label=_("Indicative rating"), value=result.rating, note=_("C or better"), tone="good"
    )
    if result.co2_cut_for_c_pct:
        figure.note = _("C takes {percent}% less CO2", percent=number(result.co2_cut_for_c_pct, 2))
        figure.tone = "bad"
    return figure


def _bands(result: CiiResult) -> Chart:
    edges = [result.attained, *(edge for one in result.by_year for edge in one.boundaries)]
    least, most = 0.85 * min(edges), 1.1 * max(edges)
    bands = [
        {"year": one.year, "rating": rating, "from": low, "to": high, "middle": (low + high) / 2}
        for one in result.by_year
        for rating, low, high in zip(
            RATINGS, [least, *one.boundaries], [*one.boundaries, most], strict=True
        )
    ]
    x = {"field": "year", "type": "ordinal", "title": None, "axis": {"labelAngle": 0}}
    scale = {"domain": [least, most], "nice": False, "zero": False}
    y = {"type": "quantitative", "title": cii_unit(result), "scale": scale}
    colours = {"domain": list(RATINGS), "range": _BAND_COLOURS}
    layers = [
        {
            "data": {"values": bands},
            "mark": "bar",
            "encoding": {
                "x": x,
                "y": y | {"field": "from"},
                "y2": {"field": "to"},
                "color": {"field": "rating", "type": "nominal", "scale": colours, "legend": None},
            },
        },
        {
            "data": {"values": bands},
            "mark": {"type": "text", "color": INK},
            "encoding": {"x": x, "y": y | {"field": "middle"}, "text": {"field": "rating"}},
        },
        {
            "data": {"values": [{"attained": result.attained}]},
            "mark": {"type": "rule", "color": INK, "strokeWidth": 2, "strokeDash": [6, 3]},
            "encoding": {"y": y | {"field": "attained"}},
        },
    ]
    return Chart(
        title=_("The rating bands, year by year"),
        spec={"layer": layers, "height": 280},
        note=_("The dashed line is this ship, with the same fuel and distance in every year."),
    )


def _years(result: CiiResult) -> Table:
    return Table(
        title=_("The same fuel and distance in each year"),
        columns=[
            *[_("Year"), _("Rating"), pgettext("CII", "Required")],
            *(_("{rating} from", rating=rating) for rating in RATINGS[1:]),
        ],
        rows=[[str(one.year), one.rating, one.required, *one.boundaries] for one in result.by_year],
        note=_(
            "In {unit}. The reference line of 2019 is {reference}.",
            unit=cii_unit(result),
            reference=number(result.reference),
        ),
    )
