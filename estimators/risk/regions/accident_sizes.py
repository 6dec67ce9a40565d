"""The sizes of spills, in whatever unit a table has them."""

import re
from collections.abc import Sequence

import numpy as np

from ecomarpol.common.arrays import Floats
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _
from ecomarpol.common.text import words_of
from ecomarpol.common.typed_text import quoted, read_number
from ecomarpol.common.units import M3_PER_BARREL, M3_PER_US_GALLON
from ecomarpol.estimators.core.notes import Notes

SIZE_UNITS = {
    "t": N_("Tonnes"),
    "kg": N_("Kilograms"),
    "m3": N_("Cubic metres"),
    "l": N_("Litres"),
    "gal": N_("US gallons"),
    "bbl": N_("Barrels"),
}
UNIT_WORDS = {
    "t": ("t", "mt", "tonne", "tonnes", "ton", "tons", "τονοι", "τονουσ", "τονων"),
    "kg": ("kg", "kilograms", "κιλα"),
    "m3": ("m3", "cbm", "cubic", "μ3", "κυβικα"),
    "l": ("l", "lt", "litres", "liters", "λιτρα"),
    "gal": ("gal", "gals", "gallon", "gallons", "γαλονια"),
    "bbl": ("bbl", "bbls", "barrel", "barrels", "βαρελια"),
}
"""As `words_of` gives them: without accents, and with no final sigma."""
_T_PER_UNIT = {"t": 1, "kg": 0.001}
_M3_PER_UNIT = {"m3": 1, "l": 0.001, "gal": M3_PER_US_GALLON, "bbl": M3_PER_BARREL}
_HELCOM_HEADING = "estimvolm"  # m³, cut short by the shapefile format
_MULTIPLES = {
    *("thousand", "thousands", "million", "millions", "000", "1000", "imperial", "uk"),
    *("χιλ", "χιλιαδεσ", "εκατ", "εκατομμυρια"),
}
_LARGEST_SIZE = 1e12


def unit_in(heading: str) -> str | None:
    """Return the one unit that a heading or a cell names."""
    words = words_of(heading[:200])
    if "".join(words) == _HELCOM_HEADING:
        return "m3"
    units = [unit for unit, names in UNIT_WORDS.items() if set(names) & set(words)]
    return units[0] if len(units) == 1 and not _MULTIPLES & set(words) else None


def sizes_t(
    cells: Sequence[str],
    units: Sequence[str | None],
    heading: str,
    density_t_m3: float | None,
    notes: Notes,
) -> Floats:
    """Return tonnes, and NaN where no size is reported. A size of 0 counts as not reported."""
    sizes = np.array([_size(cell) for cell in cells])
    if zeros := int((sizes == 0).sum()):
        notes.warn(_("A size of 0 is read as not reported (rows: {zeros:,}).", zeros=zeros))
    is_odd = ~((sizes >= 0) & (sizes < _LARGEST_SIZE))
    if odd := [c for c, bad in zip(cells, is_odd, strict=True) if bad and re.search(r"\d", c)]:
        notes.warn(
            _(
                "A size such as {given} is no plain quantity, and is read as not reported (rows: "
                "{count:,}).",
                given=quoted(odd[0]),
                count=len(odd),
            )
        )
    sizes[is_odd | (sizes == 0)] = np.nan
    used = {unit for unit, size in zip(units, sizes, strict=True) if size > 0}
    if None in used:
        raise InvalidInput(
            _(
                "The table does not give the unit of every size under {given}. Choose one of "
                "{names}.",
                given=quoted(heading),
                names=", ".join(SIZE_UNITS),
            ),
            field="size_unit",
        )
    t_per_unit: dict[str | None, float] = dict(_T_PER_UNIT.items())
    if used & _M3_PER_UNIT.keys():
        density = notes.number("spill_density_t_m3", density_t_m3)
        t_per_unit |= {unit: m3 * density for unit, m3 in _M3_PER_UNIT.items()}
    # Rounded, so that 7,000 kg is not a hair under 7 t.
    return (sizes * np.array([t_per_unit.get(unit, np.nan) for unit in units])).round(10)


def _size(cell: str) -> float:
    try:
        return read_number(cell) if cell else np.nan
    except ValueError as error:
        try:
            read_number(cell, most=0)  # which rules out thousands
        except ValueError:
            return np.nan
        # It is ambiguous, and leaving these out would drop just the large spills.
        raise InvalidInput(_("The size {fault}", fault=error), field="table") from None
