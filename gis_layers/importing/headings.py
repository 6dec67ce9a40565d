"""Guessing what a column holds from its heading, and the units that headings spell."""

import re
import tomllib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _, using_language
from ecomarpol.common.text import heading_key, without_accents
from ecomarpol.common.units import M3_PER_BARREL, M3_PER_US_GALLON
from ecomarpol.gis_layers.importing.findings import some
from ecomarpol.gis_layers.layers.catalogue import Field
from ecomarpol.gis_layers.layers.wording import field_label

ColumnMap = Mapping[str, str | None]
"""Headings by field. `HEADING [UNIT]` states a unit, and None or "" leaves the field empty."""

_KNOWN = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
_BRACKETED = re.compile(r"(.+?)\s*[(\[]([^()\[\]]*)[)\]]")
_SHARED = {"name", "basis", "port"}  # their column may supply another field too
_UNITS = {heading_key(heading): unit for heading, unit in _KNOWN["units"].items()}
_GRAMS = {"pg": 1e-12, "ng": 1e-9, "ug": 1e-6, "mg": 1e-3, "g": 1.0, "kg": 1e3}
_LITRES = {"ml": 1e-3, "l": 1.0, "dm3": 1.0, "m3": 1e3}
_SIMPLE = {  # untranslated
    spelling: (dimension, size)
    for dimension, size, spellings in [
        ("mass", 1.0, "t mt tn tonne tonnes ton tons τονοι tayear t/ετος"),
        ("mass", 1e-3, "kg κιλα"),
        ("volume", 1.0, "m3 cbm κμ"),
        ("volume", 1e-3, "l lt litres liters λιτρα"),
        ("volume", M3_PER_US_GALLON, "gal gallons"),
        ("volume", M3_PER_BARREL, "bbl barrels"),
        ("area", 1.0, "km2 sqkm"),
        ("area", 1e-2, "ha hectares"),
        ("area", 1e-3, "στρεμματα"),
        ("area", 1e-6, "m2 sqm"),
        ("length", 1.0, "m metres meters"),
        ("length", 1e-2, "cm"),
        ("length", 0.3048, "ft"),
        ("time", 1.0, "h hours"),
        ("time", 24.0, "days"),
        ("share", 1.0, "% percent"),
        ("by_mass", 1e-6, "ppm"),
        ("by_mass", 1e-9, "ppb"),
    ]
    for spelling in spellings.split()
}
_WORDS = {  # untranslated
    "μ": "u", "micro": "u", "milli": "m", "nano": "n", "pico": "p", "kilo": "k", "grams?": "g",
    "cubic met(re|er)": "m3", " per ": "/", "lit(re|er)$": "l", r"\^": "",
    r"[ .·](k?g|l)[-−]1": r"/\1",
}  # fmt: skip
_RATIO = re.compile(r"([pnumk]?g) ?/ ?(k?g|ml|l|dm3|m3)\b")
WET_WEIGHT = re.compile(r"\b(?:wet|fresh)\b|\bw\.?w\b", re.IGNORECASE)


@dataclass(frozen=True)
class SourceColumn:
    heading: str
    unit: str | None = None


def is_zero_missing(heading: str) -> bool:
    return heading in _KNOWN["zero_is_missing"]


@lru_cache(maxsize=4096)
def split_unit(heading: str) -> tuple[str, str | None]:
    """Part `Area (ha)` or `area_ha` into a key and a unit."""
    if (key := heading_key(heading)) in _UNITS:
        return key, _UNITS[key]
    if match := _BRACKETED.fullmatch(heading[:200]):
        return heading_key(match[1]), match[2] if is_unit(match[2]) else None
    for gap in re.finditer(r"[ _,]+", heading[:200]):
        rest = heading[gap.end() :].strip("_")
        if is_unit(unit := rest.replace("_", "/")):
            return heading_key(heading[: gap.start()]), unit
    return key, None


def keys_of(field: Field, texts: Iterable[str]) -> list[str]:
    """Return what may name a field among the texts, best first."""
    names = [field.name, field.label, *_KNOWN["fields"].get(field.name, ())]
    if not all(map(str.isascii, texts)):  # only then is it worth loading the translations
        names.append(_greek_label(field.label))
    return [heading_key(name) for name in names]


@cache
def _greek_label(label: str) -> str:
    with using_language("el"):
        return field_label(label)


def stated_column(name: str, given: str, headings: Sequence[str]) -> SourceColumn:
    """Find the heading that someone named, in any letter case."""
    match = _BRACKETED.fullmatch(given)
    readings = [(given, None), *([(match[1], match[2])] if match and is_unit(match[2]) else [])]
    for wanted, unit in readings:
        alike = [one for one in headings if one.casefold() == wanted.strip().casefold()]
        if alike:
            heading = wanted if wanted in alike else alike[0]
            return SourceColumn(heading, unit or split_unit(heading)[1])
    raise InvalidInput(
        _(
            "There is no column “{given}” for {name}. The columns are: {columns}.",
            given=given[:100],
            name=name,
            columns=some(headings, 40),
        ),
        field="columns",
    )


def choose_columns(
    fields: Sequence[Field], headings: Sequence[str], mapping: ColumnMap
) -> dict[str, SourceColumn]:
    """Take the columns that `mapping` names, and guess those of the fields that it does not."""
    chosen = {
        field.name: stated_column(field.name, given, headings)
        for field in fields
        if (given := mapping.get(field.name))
    }
    for field in (field for field in fields if field.name not in mapping):
        taken = {column.heading for name, column in chosen.items() if name not in _SHARED}
        free = [one for one in headings if field.name in _SHARED or one not in taken]
        if heading := _guess(field, free):
            chosen[field.name] = SourceColumn(heading, split_unit(heading)[1])
    return chosen


def _guess(field: Field, headings: Sequence[str]) -> str | None:
    keys, claims = keys_of(field, headings), []
    for at, heading in enumerate(headings):
        key, unit = split_unit(heading)
        if field.name in (heading, heading.lower()):
            return heading
        if heading_key(heading) in keys and not unit:
            key = heading_key(heading)
        if key in keys and _suits(field, heading, unit):
            claims.append((keys.index(key), at))
    if not claims and field.name == "name":
        return next((one for one in headings if _is_a_name(heading_key(one))), None)
    return headings[min(claims)[1]] if claims else None


def _is_a_name(key: str) -> bool:
    is_of_something_else = key.startswith(("owner", "file", "country")) or "species" in key
    return (key.endswith("name") or key.startswith("name")) and not is_of_something_else


def _suits(field: Field, heading: str, unit: str | None) -> bool:
    if not field.unit:
        return True
    if unit:
        return factor(unit, field.unit) is not None
    # A bare "area" is as often in m² or square degrees, and a bracket may hold an unknown unit.
    return field.name != "area_km2" and not _BRACKETED.fullmatch(heading[:200])


def _measure(unit: str) -> tuple[str, float] | None:
    text = without_accents(unit.lower(), "NFKD").strip()
    if simple := _SIMPLE.get(re.sub(r"[ .^]", "", text)):
        return simple
    for word, short in _WORDS.items():
        text = re.sub(word, short, text)
    if not (ratio := _RATIO.match(text)):
        return None
    if ratio[2] in _LITRES:
        return "by_volume", _GRAMS[ratio[1]] / _LITRES[ratio[2]]
    basis = "by_carbon" if re.search(r"\b[pt]?oc\b", text) else "by_mass"
    return "by_wet_mass" if WET_WEIGHT.search(text) else basis, _GRAMS[ratio[1]] / _GRAMS[ratio[2]]


def is_unit(text: str) -> bool:
    return _measure(text) is not None


def factor(unit: str, to_unit: str) -> float | None:
    """Return what turns `unit` into `to_unit`; None if they measure different things."""
    given, wanted = _measure(unit), _measure(to_unit)
    if given and wanted and given[0] == wanted[0]:
        return float(f"{given[1] / wanted[1]:.12g}")
    return None
