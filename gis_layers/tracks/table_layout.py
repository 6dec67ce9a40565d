"""Which column of a track table holds what."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from ecomarpol.common.errors import AnswerNeeded, InvalidInput
from ecomarpol.common.language import N_, _
from ecomarpol.common.tables import Row, numbers
from ecomarpol.common.text import words_of
from ecomarpol.common.timestamps import parse_cells

PREVIEW_ROWS = 6
# For each role its headings, best first, without spaces or units.
_HEADINGS = {  # untranslated
    "time": "time basedatetime timestamp datetime dateandtime datetimestamp positiontimestamp "
    "postime gpstime fixtime msgtime reporttime unixtime epoch unix isotime ts t dt utc gmt "
    "timeofday ωρα χρονοσ ημερομηνιαωρα ημερομηνιακαιωρα",
    "date": "date day gpsdate ημερομηνια",
    "lat": "lat latitude gpslat gpslatitude πλατοσ γεωγραφικοπλατοσ γεωγρπλατοσ φ y",
    "lon": "lon longitude long lng gpslon gpslongitude γεωγραφικομηκοσ γεωγρμηκοσ μηκοσ λ x",
    "id": "id mmsi vesselmmsi shipmmsi sourcemmsi userid ssvid vesselid shipid",
    "sog": "sog speedoverground groundspeed gpsspeed speed velocity spd ταχυτητα",
    "stw": "stw speedthroughwater waterspeed logspeed boatspeed",
    "name": "vesselname shipname vessel ship name πλοιο ονομαπλοιου ονομα",
    "imo": "imo imonumber imono",
    "ship_type": "shiptype vesseltype type",
    "length": "length loa",
    "breadth": "width breadth beam",
    "to_bow": "tobow dimbow dimensiontobow dima sizea",
    "to_stern": "tostern dimstern dimensiontostern dimb sizeb",
    "to_port": "toport dimport dimensiontoport dimc sizec",
    "to_starboard": "tostarboard dimstar dimensiontostarboard dimd sized",
    "draught": "draught draft βυθισμα",
    "north_south": "ns",
    "east_west": "ew",
}
ROLES = tuple(_HEADINGS)
_UNITS = re.compile(
    "(utc|gmt|z|local|iso|8601|unix|epoch|s|ms|sec|seconds|deg|degrees|decimal|dd|wgs|wgs84|84|n|e|"
    r"kn|kt|kts|knot|knots|km|h|kmh|kph|m|mps|mph|x10|\d+|κομβοι)"
)
_FUEL_WORD = re.compile(  # untranslated
    "fuel.*|consum.*|cons|foc|bunkers?|rob|(ls|hs|vls|uls)?[hil]?fo|(ls)?m[gd]o|"
    "καυσιμ.*|καταναλωσ.*"
)
_SMALLEST_MMSI = 2e8
_SKIPPED = ("", "-", "_", "skip")


@dataclass(frozen=True)
class Layout:
    columns: dict[str, int]
    """By role."""
    headings: Row
    """Empty if the user named the columns."""
    first_data_row: int
    width: int

    def heading(self, role: str) -> str:
        return self.headings[self.columns[role]].strip() if self.headings else role


def looks_like_table(rows: list[Row]) -> bool:
    return any(_is_data(row) or _is_complete(_roles(row)) for row in rows)


def find_layout(name: str, rows: list[Row], given: tuple[str, ...] | None) -> Layout:
    """Find the header among a table's first rows, or apply the user's names."""
    header = next((n for n, row in enumerate(rows) if _is_complete(_roles(row))), None)
    first_data_row = next((n for n, row in enumerate(rows) if _is_data(row)), len(rows))
    if given:
        return _given_layout(given, rows, first_data_row)
    if header is None:
        raise _question(
            _(
                "{name} is a table without a header that names time, latitude and longitude. Say "
                "what its columns hold, in order, such as id,lon,lat,time; use - for one to skip.",
                name=name,
            ),
            rows,
            first_data_row,
        )
    columns = _roles(rows[header])
    if "id" in columns and _counts_rows(rows[header], rows[header + 1 :], columns["id"]):
        del columns["id"]
    return Layout(columns, rows[header], header + 1, len(rows[header]))


def fuel_headings(rows: list[Row]) -> list[str]:
    """Return the headings of metered fuel, from the rows above a table's data."""
    cells = (cell.strip()[:40] for row in rows if sum(map(bool, row)) > 1 for cell in row[:500])
    return [
        cell
        for cell in dict.fromkeys(cells)
        if any(map(_FUEL_WORD.fullmatch, words := words_of(cell))) and "type" not in words
    ]


def _role(heading: str) -> tuple[str, int] | None:
    words = words_of(re.sub(r"[(\[].*", "", heading[:100]))
    while words:
        for role, headings in _HEADINGS.items():
            if (name := "".join(words)) in (names := headings.split()):
                return role, len(names) if name == "id" else names.index(name)
        if _UNITS.fullmatch(words[-1]):
            words.pop()
        elif words[0] in ("utc", "local"):
            words.pop(0)
        else:
            break
    return None


def _roles(row: Row) -> dict[str, int]:
    """Give each role the best of the columns that claim it. A UTC time beats a local one."""
    claims = [
        ("local" in heading.casefold(), found[1], column, found[0])
        for column, heading in enumerate(row[:500])
        if (found := _role(heading))
    ]
    columns = {role: column for *_rank, column, role in sorted(claims, reverse=True)}
    if "time" not in columns and "date" in columns:
        columns["time"] = columns.pop("date")
    return columns


def _is_complete(columns: dict[str, int]) -> bool:
    return columns.keys() >= {"time", "lat", "lon"}


def _is_data(row: Row) -> bool:
    """A row of a track has at least a time and two coordinates, and those are mostly digits."""
    return sum(bool(re.match(r"\s*[-+NSEW]? ?\d", cell)) for cell in row[:500]) >= 3


def _counts_rows(header: Row, rows: list[Row], column: int) -> bool:
    """A bare `id` that only rises numbers the rows, not the vessels."""
    values = numbers([row[column] for row in rows if len(row) > column])
    is_rising = len(values) > 1 and (np.diff(values) > 0).all() and values[0] < _SMALLEST_MMSI
    return words_of(header[column]) == ["id"] and bool(is_rising)


def _given_layout(given: tuple[str, ...], rows: list[Row], first_data_row: int) -> Layout:
    columns: dict[str, int] = {}
    for column, name in enumerate(given):
        if name.casefold() in _SKIPPED:
            continue
        role = name.casefold() if name.casefold() in ROLES else (_role(name) or [None])[0]
        if role is None or role in columns:
            fault = (
                N_("The column name {name} is used twice.")
                if role
                else N_("The column name {name} is unknown.")
            )
            advice = _("Use {roles}, or - for a column to skip.", roles=", ".join(ROLES[:8]))
            raise InvalidInput(f"{_(fault, name=name)} {advice}", field="columns")
        columns[role] = column
    if not _is_complete(columns):
        raise _question(_("The columns must include time, lat and lon."), rows, first_data_row)
    width = _usual_width(rows[first_data_row:])
    if max(columns.values()) >= width:
        problem = _(
            "{named} columns were named, but the table has {width}.", named=len(given), width=width
        )
        raise _question(problem, rows, first_data_row)
    return Layout(columns, [], first_data_row, width)


def _usual_width(rows: list[Row]) -> int:
    return max(Counter(map(len, rows)).most_common(1), default=(0, 0))[0]


def _question(problem: str, rows: list[Row], first_data_row: int) -> AnswerNeeded:
    data = rows[first_data_row:]
    width = min(_usual_width(data), 50)
    shown = rows[max(first_data_row - 1, 0) :][:PREVIEW_ROWS]
    preview = [[cell[:40] for cell in row[:width]] for row in shown]
    if data:
        problem += " " + _("Its first row is: {cells}", cells=" | ".join(data[0][:12])[:200])
    full_rows = [row[:width] for row in data if len(row) >= width]
    guess = [_guess(cells) for cells in zip(*full_rows, strict=True)]
    return AnswerNeeded(problem, option="columns", preview=preview, guess=guess)


def _guess(cells: tuple[str, ...]) -> str:
    """Name what is plain. Latitude and longitude never are: in Greek waters either fits both."""
    if not np.isnan(parse_cells(cells).day_first_s).any() and len(set(cells)) > 1:
        values = numbers(cells)
        return "id" if (values < 1e9).all() and (values > 1e8).all() else "time"
    return "id" if len(set(cells)) == 1 and cells[0].isdigit() and int(cells[0][:20]) else ""
