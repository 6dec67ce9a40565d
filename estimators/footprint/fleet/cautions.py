"""What is doubtful in each row, and the same in brief for the fleet."""

from collections.abc import Sequence

import numpy as np

from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship.typical import doubts_about
from ecomarpol.estimators.footprint.air.columns import columns_of
from ecomarpol.estimators.footprint.air.mrv import is_far_from_mrv, mrv_warning
from ecomarpol.estimators.footprint.fleet.columns import heading
from ecomarpol.estimators.footprint.fleet.example import MARKS
from ecomarpol.estimators.footprint.fleet.rows import rows_text
from ecomarpol.estimators.footprint.fleet.sums import RowSums
from ecomarpol.estimators.footprint.fleet.voyage import Voyage

_CAPPED = N_("The speed takes more power than the main engine has, so its load was capped.")
_OFF = N_("The speed at sea is so low that the method counts the main engine as off.")
_OVER_LIMIT = N_("The fuel burnt is over the sulphur limit.")
_FRACTION = N_("{column} is 1 or less, and was read as a percentage: write 100 for the whole way.")
_UNBUILT = N_("The date is before the build year.")


def row_warnings(
    numbers: Sequence[int], voyages: Sequence[Voyage], sums: RowSums, notes: Notes
) -> list[list[str]]:
    """Return each row's warnings, and name the rows in those of the whole estimate."""

    def tell(places: Sequence[int], text: str) -> None:
        if places:
            notes.warn(
                _("In {rows}: {text}", rows=rows_text([numbers[at] for at in places]), text=text)
            )

    names, types, sizes, shares, *dates = columns_of(
        voyages, "name", "ship_type", "size", "eca_percent", "date", "build_year"
    )
    examples = [at for at, name in enumerate(names) if name and name.lower().endswith(MARKS)]
    tell(examples, _("The ships are the made-up examples, and count in the totals."))
    warnings = list(map(doubts_about, voyages))
    doubted = [at for at, doubts in enumerate(warnings) if doubts]
    tell(doubted, _("The figures typical of the ship's class may not suit it; the row says why."))

    is_unbuilt = [bool(day and year and day.year < year) for day, year in zip(*dates, strict=True)]
    eca_percent = np.array(shares, float)  # a spreadsheet stores a cell shown as 50% as 0.5
    for text, is_meant in (
        (_(_CAPPED), sums.is_capped),
        (_(_OFF), sums.is_off_at_sea),
        (_(_OVER_LIMIT), sums.is_over_limit),
        (_(_FRACTION, column=heading("eca_percent")), (eca_percent > 0) & (eca_percent <= 1)),
        (_(_UNBUILT), np.array(is_unbuilt)),
    ):
        tell(places := np.flatnonzero(is_meant).tolist(), text)
        for at in places:
            warnings[at].append(text)

    far = np.flatnonzero(is_far_from_mrv(types, sizes, sums.sea_co2_kg, sums.sea_nm)).tolist()
    tell(far, _("The CO2 of a mile is far from what such ships reported under EU MRV."))
    for at in far:
        text = mrv_warning(types[at], sizes[at], sums.sea_co2_kg[at], sums.sea_nm[at]) or ""
        warnings[at].append(text)
    return warnings
