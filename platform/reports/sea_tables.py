"""What a voyage put into the sea, one table for each estimator."""

from collections.abc import Iterator

from ecomarpol.common.language import N_, _
from ecomarpol.estimators import Estimate, VoyageResult
from ecomarpol.estimators.core.ranges import RangedResult
from ecomarpol.estimators.footprint.voyage.quantities import quantities_of
from ecomarpol.estimators.wastewater.substances import substance_label
from ecomarpol.platform.reports.amounts import doubt
from ecomarpol.platform.reports.model import Block, Text
from ecomarpol.platform.reports.ranges import RANGE_NOTE, Ranged, range_table

_TITLES = {
    "antifouling-erosion": N_("Antifouling paint"),
    "biocide": N_("Biocides"),
    "grey-water": N_("Grey water, sewage, food waste"),
    "bilge": N_("Bilge water"),
    "scrubber": N_("Scrubber"),
    "stern-tube": N_("Stern tube"),
}
_BOOSTERS = ("copper_pyrithione", "zinc_pyrithione", "dcoit", "zineb")
_IN_WASHWATER = ("vanadium", "nickel", "phenanthrene")


def sea_tables(estimate: Estimate[VoyageResult]) -> list[Block]:
    assumptions = estimate.assumptions
    tables = [
        range_table(_(title), _lines(name, result), assumptions, doubt(assumptions, name))
        for name, title in _TITLES.items()
        if (result := getattr(estimate.result, name.replace("-", "_")))
    ]
    never_added = _("The eroded paint contains the biocides, so the two are never added.")
    return [*tables, Text(paragraphs=[f"{_(RANGE_NOTE)} {never_added}"])]


def _lines(estimator: str, result: RangedResult) -> Iterator[Ranged]:
    counted = [(one.label, one.unit, one.figure) for one in quantities_of(estimator)]
    figures = result.figures()
    for label, unit, name in counted + _further_rows().get(estimator, []):
        yield Ranged(label, unit, figures.get(name), result.ranges.get(name))


def _further_rows() -> dict[str, list[tuple[str, str, str]]]:
    """Return the label, unit and figure of each row beyond the voyage's quantities."""
    return {
        "antifouling-erosion": [(_("Thickness lost"), "µm", "thickness_lost_um")],
        "biocide": [(substance_label(one), "g", f"total_g.{one}") for one in _BOOSTERS],
        "bilge": [(_("Bilge water landed"), "L", "ashore_l")],
        "scrubber": [(substance_label(one), "g", f"load_g.{one}") for one in _IN_WASHWATER],
    }
