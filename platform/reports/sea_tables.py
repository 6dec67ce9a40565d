"""What a voyage put into the sea, one table for each estimator."""

from ecomarpol.common.language import _
from ecomarpol.estimators import Estimate, VoyageResult
from ecomarpol.estimators.core.loads import Source, held
from ecomarpol.estimators.core.ranges import RangedResult
from ecomarpol.estimators.footprint.loads import SOURCES
from ecomarpol.platform.reports.amounts import doubt
from ecomarpol.platform.reports.model import Block, Text
from ecomarpol.platform.reports.ranges import RANGE_NOTE, Ranged, range_table


def sea_tables(estimate: Estimate[VoyageResult]) -> list[Block]:
    assumptions = estimate.assumptions
    tables = [
        range_table(_(source.title), lines, assumptions, doubt(assumptions, source.name))
        for source in SOURCES
        if (lines := _lines(source, estimate.result))
    ]
    never_added = _("The eroded paint contains the biocides, so the two are never added.")
    return [*tables, Text(paragraphs=[f"{_(RANGE_NOTE)} {never_added}"])]


def _lines(source: Source, result: VoyageResult) -> list[Ranged]:
    """There are none for a source that the ship lacks, or that a stored result did not know."""
    loads, totals = held(source.loads, result.totals), result.totals
    own = getattr(result, source.name.replace("-", "_"), None)
    if not (isinstance(own, RangedResult) or any(load.key in result.ranges for load in loads)):
        return []
    lines = [
        Ranged(one.label, one.unit, totals[one.key], result.ranges.get(one.key)) for one in loads
    ]
    for one in source.details if own else ():
        label = one.label[0].upper() + one.label[1:]
        lines.append(Ranged(label, one.unit, own.figures().get(one.key), own.ranges.get(one.key)))
    return lines
