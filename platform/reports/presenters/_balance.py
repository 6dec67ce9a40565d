"""What was produced on board, beside what the model lets out and what it keeps."""

from typing import Protocol

from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core.loads import held
from ecomarpol.estimators.footprint.loads import DISCHARGES
from ecomarpol.platform.reports.amounts import amount_row
from ecomarpol.platform.reports.model import Block, Table, Text
from ecomarpol.platform.reports.presenters._discharges import BY_THE_TANKS

_NAMES = {
    "bilge_water_l": N_("Bilge water"),
    "nitrogen_g": N_("Nitrogen"),
    "phosphorus_g": N_("Phosphorus"),
    "grey_water_l": N_("Grey water"),
    "sewage_l": N_("Sewage"),
}
_BEFORE_TANKS = N_(
    "This result was stored by an earlier release, which had no holding tanks. Its bilge water, "
    "sewage, grey water and nutrients are counted where they were produced, in port too. That "
    "does not mean that any went into the sea there."
)


class Balanced(Protocol):
    totals: dict[str, float]
    produced: dict[str, float]
    kept: dict[str, float]


def balance_blocks(result: Balanced) -> list[Block]:
    if not result.produced:
        return [Text(paragraphs=[_(_BEFORE_TANKS)], tone="notice")]
    parts = (result.produced, result.totals, result.kept)
    table = Table(
        title=_("Produced, released and kept"),
        columns=[_("Quantity"), _("Produced"), _("Modelled release"), _("Kept or landed")],
        rows=[
            amount_row(
                _(_NAMES.get(one.key, one.english_label)),
                one.unit,
                [part[one.key] for part in parts],
            )
            for one in held(DISCHARGES, result.produced)
        ],
        note=_("Nutrients that treatment removes count as kept."),
    )
    return [Text(paragraphs=[_(BY_THE_TANKS)]), table]
