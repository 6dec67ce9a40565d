"""What `accident-risk` takes: a table or list of accidents, in any unit, and the choices."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cache
from pathlib import Path
from random import Random
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, PlainValidator, WithJsonSchema

from ecomarpol.common.arrays import Floats
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _
from ecomarpol.common.records import MissingHeadings, Record, Records, read_records
from ecomarpol.common.text import heading_key, words_of
from ecomarpol.common.typed_text import folded, quoted, read_number
from ecomarpol.common.units import M3_PER_BARREL, M3_PER_US_GALLON
from ecomarpol.estimators.core.estimator import EstimatorInputs
from ecomarpol.estimators.core.inputs import choice, field
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.risk.regions.polygons import REGION_KINDS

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

MAX_ACCIDENTS = 100_000
_EVENTS = ("accident", "incident", "casualty", "occurrence", "event", "spill", "open", "start")
_SIZE_WORDS = (  # untranslated
    *("size", "spill size", "spilled", "oil spilled", "quantity", "quantity spilled"),
    *("spill quantity", "amount", "amount spilled", "spill amount", "volume", "spill volume"),
    *("volume spilled", "estimated volume", "outflow", "release", "released", "spill", "oil"),
    *("max ptl release", "estim vol", "ποσότητα", "ποσότητα διαρροής", "ποσότητα πετρελαίου"),
    *("μέγεθος διαρροής", "μέγεθος", "όγκος διαρροής", "όγκος", "διαρροή", "εκροή"),
)
_UNITS = [word for words in UNIT_WORDS.values() for word in words]
_HEADINGS = {  # untranslated
    "date": [
        *(heading for event in _EVENTS for heading in (f"{event} date", f"date of {event}")),
        *("date utc", "datetime", "date and time", "timestamp", "ημερομηνία", "ημ/νία"),
        *("ημερομηνία ατυχήματος", "ημερομηνία συμβάντος", "ημερομηνία και ώρα", "datum", "time"),
    ],
    "year": ["έτος", "χρονιά"],
    "month": ["μήνας"],
    "day": ["ημέρα"],
    "lat": [
        *("latitude", "lat dd", "lat deg"),
        *("γεωγραφικό πλάτος", "γεωγρ. πλάτος", "γ. πλάτος", "πλάτος", "φ", "y"),
    ],
    "lon": [
        *("longitude", "long", "lng", "lon dd", "lon deg"),
        *("γεωγραφικό μήκος", "γεωγρ. μήκος", "γ. μήκος", "μήκος", "λ", "x"),
    ],
    "north_south": ["ns"],
    "east_west": ["ew"],
    "size": [
        *(f"{word} {unit}" for word in _SIZE_WORDS for unit in _UNITS),
        *("EstimVol_m", "tonnes", "tons", "gallons", "barrels", "litres", "τόνοι", "λίτρα"),
        *(word for word in _SIZE_WORDS if word not in ("spill", "oil")),
    ],
    "unit": ["units", "size unit", "μονάδα", "μονάδα μέτρησης"],
    # So that a row with nothing else is counted:
    "name": ["id", "location", "description", "όνομα", "τοποθεσία", "περιγραφή"],
}
_NAMEABLE = ("date", "lat", "lon", "size", "filter")

# Longitude, latitude, number, and where in the 15 years they are most frequent.
_CLUSTERS = ((24.2, 37.3, 160, 0.0), (25.2, 39.3, 110, 1.0), (25.5, 35.9, 70, 0.5))
_SPREAD_DEG = 0.3
_FIRST_DAY, _DAYS = date(2010, 1, 1), 5478

MAX_THRESHOLDS = 10
_ACCIDENT_SCHEMA = {
    "type": "object",
    "properties": {"date": {"type": "string"}}
    | {name: {"type": "number"} for name in ("lat", "lon", "size_t")},
}

_Text = Annotated[str, BeforeValidator(lambda one: str(one) if isinstance(one, int) else one)]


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
        message = _(
            "The table does not give the unit of every size under {given}. Choose one of {names}.",
            given=quoted(heading),
            names=", ".join(SIZE_UNITS),
        )
        raise InvalidInput(message, field="size_unit")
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


@dataclass(frozen=True)
class AccidentTable:
    records: Records
    title: str = ""
    """A message that names a table which is no file."""

    @property
    def name(self) -> str:
        return _(self.title) or self.records.name

    def __str__(self) -> str:
        return _("{name}, {count:,} rows", name=self.name, count=len(self.records.rows))

    def column(self, role: str) -> list[str]:
        return [row.cells.get(role, "") for row in self.records.rows]


def read_accident_table(path: Path, inputs: Mapping[str, Any]) -> dict[str, Any]:
    """Add a CSV or XLSX file to the inputs, which may name its columns."""
    given = {folded(str(name)): value for name, value in inputs.items()}
    if given.get("accidents"):
        raise InvalidInput(_("Give a table or a list of accidents; not both."), field="accidents")
    named = {
        role: heading
        for role in _NAMEABLE
        if (heading := str(given.get(f"{role}_column") or "").strip())
    }
    taken = set(map(heading_key, named.values()))
    fields = {
        role: [one for one in (role, *headings) if heading_key(one) not in taken]
        for role, headings in _HEADINGS.items()
        if role not in named
    } | {role: [heading] for role, heading in named.items()}
    try:
        records = read_records(
            path,
            fields,
            required=("lat", "lon"),
            numeric=("lat", "lon", "size"),
            max_rows=MAX_ACCIDENTS,
            by_own_name=False,  # or it would outrank the heading that the user named
        )
    except MissingHeadings as error:
        advice = _("If yours have other headings, name them as the latitude and longitude columns.")
        raise InvalidInput(f"{error} {advice}") from None
    headings = ", ".join([*records.headings.values(), *records.other_headings][:40])
    for role in named.keys() - records.headings.keys():
        message = _(
            "{name} has no spare column {given}. It has {headings}.",
            name=records.name,
            given=quoted(named[role]),
            headings=headings,
        )
        raise InvalidInput(message, field=f"{role}_column")
    if not {"date", "year"} & records.headings.keys():
        message = _(
            "Name the column of dates or years. {name} has {headings}.",
            name=records.name,
            headings=headings,
        )
        raise InvalidInput(message, field="date_column")
    return {**inputs, "accidents": AccidentTable(records)}


def listed_accidents(given: object) -> AccidentTable:
    """Take a list of `date`, `lat`, `lon` and `size_t` as if it were a table."""
    if isinstance(given, AccidentTable):
        return given
    if not isinstance(given, list) or not 0 < len(given) <= MAX_ACCIDENTS:
        raise ValueError(
            _("Must be a list of 1 to {max_accidents:,} accidents.", max_accidents=MAX_ACCIDENTS)
        )
    headings = {"date": "date", "lat": "lat", "lon": "lon", "size": "size_t"}
    rows = []
    for number, accident in enumerate(given, 1):
        if not isinstance(accident, Mapping) or accident.keys() - headings.values():
            raise ValueError(
                _("Entry {number} must have date, lat, lon and, if known, size_t.", number=number)
            )
        cells = {role: _cell(accident.get(name)) for role, name in headings.items()}
        rows.append(Record(number, cells))
    return AccidentTable(Records("", headings, [], rows, []), N_("The list"))


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.10f}"  # never three places, which could be taken for thousands
    return "" if value is None else str(value).strip()


@cache
def synthetic_accidents() -> AccidentTable:
    draw = Random(1)
    accidents = [
        {
            "date": _FIRST_DAY + timedelta(draw.triangular(0, _DAYS, peak * _DAYS)),
            "lon": draw.gauss(lon, _SPREAD_DEG),
            "lat": draw.gauss(lat, _SPREAD_DEG),
            "size_t": draw.lognormvariate(0, 2.5) if draw.random() < 0.7 else None,
        }
        for lon, lat, count, peak in _CLUSTERS
        for _number in range(count)
    ]
    return replace(listed_accidents(accidents), title=N_("Synthetic sample"))


def _read_thresholds(given: object) -> list[float]:
    parts: Any = given if isinstance(given, list) else [given]
    if isinstance(given, str):
        parts = re.split(r"\s*;\s*|,?\s+", given.strip(" ;,"))
        if len(parts) == 1 and "," in given and not given.strip().startswith("0,"):
            raise ValueError(_("Put a space after each comma of a list, and write 2,5 as 2.5."))
    if not 0 < len(parts) <= MAX_THRESHOLDS:
        raise ValueError(_("Must be 1 to {most_thresholds} sizes.", most_thresholds=MAX_THRESHOLDS))
    sizes_t = sorted({read_number(part) for part in parts})
    if sizes_t[0] <= 0:
        raise ValueError(_("Each size must be more than 0."))
    return sizes_t


def _text(title: str, description: str) -> Any:
    return field(title, description, max_length=200)


class AccidentRiskInputs(EstimatorInputs):
    """Give the accidents as a table, or as the list `accidents`."""

    accidents: Annotated[
        Annotated[
            AccidentTable,
            PlainValidator(listed_accidents),
            WithJsonSchema({"type": "array", "items": _ACCIDENT_SCHEMA}),
        ]
        | None,
        field("Accidents", "Each with date, lat, lon and, if known, size_t."),
    ] = None
    sample: Annotated[
        str | None,
        choice("Sample", "In place of your own accidents.", {"synthetic": "Synthetic accidents"}),
    ] = None

    regions: Annotated[
        str | None,
        choice("Regions", "The zones, unless a grid, a layer or polygons are given.", REGION_KINDS),
    ] = None
    grid_deg: Annotated[
        float | None, field("Cell size", "1 unless given.", unit="°", ge=0.01, le=90)
    ] = None
    layer: Annotated[str | None, _text(N_("Layer"), N_("Each of its outlines is a region."))] = None
    polygons: Annotated[
        dict[str, Any] | None, field("Polygons", "GeoJSON, in degrees of WGS 84.")
    ] = None
    name_property: Annotated[
        str | None,
        _text(N_("Property that names them"), N_("Found by itself if it is called name.")),
    ] = None

    start: Annotated[
        _Text | None,
        _text(N_("Records start"), N_("A year or a date. By default, from the table.")),
    ] = None
    end: Annotated[_Text | None, _text(N_("Records end"), N_("That year or day is included."))] = (
        None
    )
    filter_column: Annotated[
        str | None, _text(N_("Only rows in which the column"), N_("Its heading, such as threat."))
    ] = None
    filter_value: Annotated[
        _Text | None, _text(N_("… has the value"), N_("Such as Oil. Part several by semicolons."))
    ] = None

    date_column: Annotated[str | None, _text(N_("Date column"), N_("Its heading."))] = None
    lat_column: Annotated[str | None, _text(N_("Latitude column"), N_("Its heading."))] = None
    lon_column: Annotated[str | None, _text(N_("Longitude column"), N_("Its heading."))] = None
    size_column: Annotated[str | None, _text(N_("Size column"), N_("Its heading."))] = None
    date_order: Annotated[
        str | None,
        choice(
            "Order of dates",
            "By default, that which suits most rows.",
            {"day_first": "Day first", "month_first": "Month first"},
        ),
    ] = None
    size_unit: Annotated[
        str | None, choice("Unit of sizes", "By default, that which the table names.", SIZE_UNITS)
    ] = None
    spill_density_t_m3: Annotated[
        float | None, field("Density", "Turns volumes into tonnes.", unit="t/m³", ge=0.3, le=3)
    ] = None
    thresholds_t: Annotated[
        Annotated[list[float], BeforeValidator(_read_thresholds)] | None,
        field("Sizes to count from", "Such as 1, 7, 700.", unit="t"),
    ] = None
    overdispersion: Annotated[
        bool,
        field(
            "Widen intervals by the counts’ scatter", "If not, they are exact Poisson intervals."
        ),
    ] = True
