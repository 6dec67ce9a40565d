"""The report of `outflow-sweep`."""

from ecomarpol.common.language import _, pgettext
from ecomarpol.estimators.risk.outflow.sweep import SPACINGS, Alternative, SweepResult
from ecomarpol.platform.reports import charts
from ecomarpol.platform.reports.model import (
    Block,
    Cell,
    Chart,
    Column,
    Figure,
    Link,
    Report,
    Section,
    Table,
    Text,
)
from ecomarpol.platform.reports.presenters._outflow import (
    CONCEPT_LEVEL,
    guidelines_name,
    index_figure,
    ship_name,
)
from ecomarpol.platform.reports.presenters._parts import columns
from ecomarpol.platform.reports.runs import Run

_LAYOUT_FIELDS = {"tanks_along", "tanks_across", "double_side_m", "double_bottom_m"}


def present(run: Run) -> Report:
    result: SweepResult = run.result
    spacing = _(SPACINGS[run.inputs.vary])
    series = {
        one.layout: (result.spacings_m, [each.E for each in one.alternatives])
        for one in result.layouts
    }
    spec = charts.lines(
        series,
        f"{spacing} (m)",
        _("Index E"),
        y_scale={"zero": False},
        mark={"point": True},
        y_rule=1,
    )
    note = _("Layouts are tanks along × across. A design passes on or above the dashed line.")
    blocks: list[Block] = [
        Chart(title=_("Index E by spacing and layout"), spec=spec | {"height": 320}, note=note),
        _least_spacings(result),
        _alternatives(result),
        Text(paragraphs=[_(CONCEPT_LEVEL)]),
        *_link_to_best(run),
    ]
    return Report(
        subtitle=f"{ship_name(run.inputs.ship)} · {guidelines_name(result.edition)}",
        figures=[
            _least(result),
            index_figure(_("Index E of the ship as given"), result.as_given.E),
        ],
        sections=[Section(blocks=blocks)],
    )


def _least(result: SweepResult) -> Figure:
    label = _("Least spacing with E ≥ 1")
    if result.least_spacing_m is None:
        note = _("Not reached by {widest_m:g} m", widest_m=result.spacings_m[-1])
        return Figure(label=label, value=pgettext("spacing", "None"), note=note, tone="bad")
    note = _("With {layout} tanks", layout=result.least_spacing_layout)
    best = next(one for one in result.layouts if one.layout == result.least_spacing_layout)
    if best.at_least_spacing and best.at_least_spacing.meets_regulation19 is False:
        note = _("With {layout} tanks; thinner than regulation 19 asks", layout=best.layout)
    return Figure(label=label, value=result.least_spacing_m, unit="m", note=note)


def _least_spacings(result: SweepResult) -> Table:
    unreached: list[Cell] = [_("Over {widest_m:g}", widest_m=result.spacings_m[-1]), *[None] * 6]
    spacing = Column(heading=_("Spacing"), unit="m", digits=4)
    return Table(
        title=_("Least spacing for each layout"),
        columns=[_("Layout"), spacing, *_outflow_columns()],
        rows=[
            [one.layout, one.least_spacing_m, *_outflow_cells(at)]
            if (at := one.at_least_spacing)
            else [one.layout, *unreached]
            for one in result.layouts
        ],
        note=_("The hull stays the same, so a wider spacing leaves less room for cargo."),
    )


def _alternatives(result: SweepResult) -> Table:
    spacings = columns(_("Side"), _("Bottom"), unit="m", digits=4)
    return Table(
        title=_("Every alternative"),
        columns=columns(_("Layout")) + spacings + _outflow_columns() + columns("E", digits=4),
        rows=[
            [one.layout, at.double_side_m, at.double_bottom_m, *_outflow_cells(at), at.E]
            for one in result.layouts
            for at in one.alternatives
        ],
        is_sortable=True,
        is_folded=True,
    )


def _outflow_columns() -> list[Column]:
    return [
        Column(heading=_("Regulation 19")),
        Column(heading=_("Cargo"), unit="m³"),
        Column(heading=_("Deadweight"), unit="t"),
        *columns("P0", "OM", "OE"),
    ]


def _outflow_cells(at: Alternative) -> list[Cell]:
    verdict = {True: _("Passes"), False: _("Fails"), None: None}[at.meets_regulation19]
    return [verdict, at.C_m3, at.deadweight_t, at.P0, at.OM, at.OE]


def _lessened(run: Run, at: Alternative) -> dict[str, float]:
    """Return the deadweight of a design that cannot hold the ship's own."""
    own_t = run.inputs.ship.particulars().get("deadweight", 0)
    return {"deadweight": at.deadweight_t} if at.deadweight_t and at.deadweight_t < own_t else {}


def _link_to_best(run: Run) -> list[Link]:
    options = run.inputs.options.model_dump(exclude_defaults=True)
    if tides := options.get("tides"):
        options["tides"] = "; ".join(f"{fall_m:g}: {weight:g}" for fall_m, weight in tides)
    return [
        Link(
            label=_(
                "Open the {layout} design at {least_spacing_m:g} m",
                layout=one.layout,
                least_spacing_m=one.least_spacing_m,
            ),
            estimator="oil-outflow",
            values={
                "ship": run.inputs.ship.model_dump(exclude_none=True)
                | one.at_least_spacing.model_dump(include=_LAYOUT_FIELDS)
                | _lessened(run, one.at_least_spacing),
                "options": options,
                "coefficients": run.inputs.coefficients,
            },
        )
        for one in run.result.layouts
        if one.layout == run.result.least_spacing_layout
    ]
