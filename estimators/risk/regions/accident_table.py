"""Finding the columns in a user's table of accidents, or in a list of them."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _
from ecomarpol.common.records import MissingHeadings, Record, Records, read_records
from ecomarpol.common.text import heading_key
from ecomarpol.common.typed_text import folded, quoted
from ecomarpol.estimators.risk.regions.accident_sizes import UNIT_WORDS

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
