"""What is said beside a fleet's figures: its defaults, and each row's cautions."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core.notes import Notes, V
from ecomarpol.estimators.core.typical import ship_warnings
from ecomarpol.estimators.footprint.air.machinery import columns_of
from ecomarpol.estimators.footprint.air.mrv_check import is_far_from_mrv, mrv_warning
from ecomarpol.estimators.footprint.fleet.example import MARKS
from ecomarpol.estimators.footprint.fleet.rows import rows_text
from ecomarpol.estimators.footprint.fleet.table import heading
from ecomarpol.estimators.footprint.fleet.totals import RowSums
from ecomarpol.estimators.footprint.fleet.voyage import Voyage

_CAPPED = N_(
    "The ship as described cannot make this speed. The figures are those of an engine that could."
)
_OFF = N_("The speed at sea is so low that the method counts the main engine as off.")
_OVER_LIMIT = N_("The fuel burnt is over the sulphur limit.")
_FRACTION = N_("{column} is 1 or less, and was read as a percentage: write 100 for the whole way.")
_UNBUILT = N_("The date is before the build year.")


@dataclass(frozen=True)
class FleetNotes(Notes):
    """Gathers every value that a default takes, and lists it once, with its range."""

    _values: defaultdict[tuple[str, str], set[Any]] = field(
        default_factory=lambda: defaultdict(set)
    )
    _details: dict[str, Mapping[str, Any]] = field(default_factory=dict)
    _views: dict[str, Notes] = field(default_factory=dict, init=False)

    @classmethod
    def beside(cls, notes: Notes) -> "FleetNotes":
        """Return notes that share the warnings and the user's values of `notes`."""
        return cls(**vars(notes))

    def about(self, estimator: str) -> Notes:
        if estimator not in self._views:
            self._views[estimator] = super().about(estimator)
        return self._views[estimator]

    def text(self, name: str, given: str | None = None) -> str:
        listed = given is None and self._values.get((name, self.estimator))
        return next(iter(listed)) if listed else super().text(name, given)  # every row asks

    def assume(self, name: str, value: V, details: Mapping[str, Any] | None = None) -> V:
        self._values[name, self.estimator].add(value)
        if details and self._details.get(name, {}).get("status") != "unconfirmed":
            self._details[name] = details
        return value

    def write_to(self, notes: Notes) -> None:
        for (name, estimator), values in self._values.items():
            notes.about(estimator).assume(name, _summary(values), self._details.get(name))


def _summary(values: set[Any]) -> Any:
    if len(values) == 1:
        return next(iter(values))
    if any(isinstance(value, str) for value in values):
        return _("By row: {values}", values=", ".join(sorted(map(str, values))))
    return _("By row: {least:.6g} to {most:.6g}", least=min(values), most=max(values))


def row_warnings(
    numbers: Sequence[int], voyages: Sequence[Voyage], sums: RowSums, notes: Notes
) -> list[list[str]]:
    """Return each row's warnings, and name the rows in those of the whole estimate."""

    def tell(places: Sequence[int], text: str) -> None:
        if places:
            (notes.warn_first if text == _(_CAPPED) else notes.warn)(
                _("In {rows}: {text}", rows=rows_text([numbers[at] for at in places]), text=text)
            )

    names, types, sizes, shares, *dates = columns_of(
        voyages, "name", "ship_type", "size", "eca_percent", "date", "build_year"
    )
    examples = [at for at, name in enumerate(names) if name and name.lower().endswith(MARKS)]
    tell(examples, _("The ships are the made-up examples, and count in the totals."))
    warnings = list(map(ship_warnings, voyages))
    atypical = [at for at, own in enumerate(warnings) if own]
    tell(atypical, _("The ship's description needs a check; the row says why."))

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
