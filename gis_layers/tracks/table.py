"""Tracks in CSV and spreadsheet files."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain, islice

import numpy as np

from ecomarpol.common.archives import Entry
from ecomarpol.common.errors import AnswerNeeded, InvalidInput
from ecomarpol.common.language import _
from ecomarpol.common.tables import Row, is_workbook, numbers, read_degrees, sheets
from ecomarpol.common.text import UTF_8, narrow_encoding, words_of
from ecomarpol.common.timestamps import Times, parse_cells
from ecomarpol.common.units import KM_H_PER_KN, M_PER_NM, M_S_PER_KN, S_PER_H
from ecomarpol.gis_layers.tracks.cleaning import is_position
from ecomarpol.gis_layers.tracks.dates import settled_s
from ecomarpol.gis_layers.tracks.options import TrackOptions
from ecomarpol.gis_layers.tracks.recording import Columns, Notes, Recording, joined
from ecomarpol.gis_layers.tracks.summary import Vessel
from ecomarpol.gis_layers.tracks.table_layout import (
    Layout,
    find_layout,
    fuel_headings,
    looks_like_table,
)
from ecomarpol.gis_layers.tracks.vessels import REMEMBERED_VESSELS, described_vessel

Cells = dict[str, list[str]]
"""Columns, by role."""
HEAD_ROWS, _BATCH_ROWS = 100, 20_000
_FROM_ANTENNA = ("to_bow", "to_stern", "to_port", "to_starboard")
_MEASURED = ("ship_type", "length", "breadth", "draught", *_FROM_ANTENNA)
_DESCRIBING = ("name", "imo", *_MEASURED)
_UNKNOWN = ("", "0", "0.0", "unknown", "undefined", "nan", "null", "n/a")
_KN_PER_UNIT = (
    (r"x ?10\b", 0.1),
    (r"km[ /_]?h|kph", 1 / KM_H_PER_KN),
    (r"m[ /_]s\b|mps|[ _(]ms\b", 1 / M_S_PER_KN),
    (r"mph", 1609.344 / M_PER_NM),
    (r"kn|kt|κόμβ", 1.0),
)


_MAX_NAMED = 6


def table_recordings(entry: Entry, options: TrackOptions, notes: Notes) -> list[Recording]:
    """Read every sheet that holds a track."""
    recordings: list[Recording] = []
    questions = []
    for rows in sheets(entry):
        head = list(islice(rows, HEAD_ROWS))
        if looks_like_table(head):
            try:
                layout = find_layout(entry.name, head, options.columns)
            except AnswerNeeded as question:
                questions.append(question)
                continue
            notes.lines_read += layout.first_data_row
            if fuel := fuel_headings(head[: layout.first_data_row]):
                notes.warn(
                    _(
                        "The fuel columns of {name} were not used: {headings}. Any fuel in this "
                        "result is modelled from the speed, not metered.",
                        name=entry.name,
                        headings=", ".join(fuel[:_MAX_NAMED]) + "…" * (len(fuel) > _MAX_NAMED),
                    )
                )
            table = Table(layout, notes)
            recordings.append(table.read(chain(head[layout.first_data_row :], rows), options))
            recordings[-1].format = "spreadsheet" if is_workbook(entry.head) else "table"
    if not is_workbook(entry.head) and (encoding := narrow_encoding(entry.head)) != UTF_8:
        notes.warn(
            _(
                "{name} is not UTF-8 and was read as {code_page}. "
                "If names look wrong, save it as UTF-8.",
                name=entry.name,
                code_page=encoding.replace("cp", "Windows-").replace("iso", "ISO "),  # untranslated
            )
        )
    if questions and not recordings:
        raise questions[0]
    if questions:
        notes.warn(
            _("{name} has sheets without time, latitude and longitude: left out.", name=entry.name)
        )
    if not recordings:
        notes.found.append(_("{name} has no rows with a time and a position.", name=entry.name))
    return recordings


class Table:
    def __init__(self, layout: Layout, notes: Notes) -> None:
        self._layout, self._notes = layout, notes
        self._id_role = next((r for r in ("id", "imo", "name") if r in layout.columns), None)
        self._codes: dict[str, int] = {}
        self._told: dict[str, dict[str, str]] = {}
        self._last_row: dict[str, tuple[str, ...]] = {}
        self._first: dict[str, str] = {}

    def read(self, rows: Iterator[Row], options: TrackOptions) -> Recording:
        fixes = self._gathered(self.batches(rows))
        times = Times(fixes.pop("day_first_s"), fixes.pop("month_first_s"))
        fixes["time_s"], is_dated = settled_s(times, options.date, self._notes, month_first=False)
        fixes["time_s"] -= self._zone_s()
        self._check(fixes)
        layout = self._layout
        followed = [r for r in ("date", "time", "lat", "lon", "sog", "stw") if r in layout.columns]
        return Recording(
            "table",
            _(
                "columns {headings}",
                headings=", ".join(layout.heading(role).lstrip("# ") for role in followed),
            ),
            fixes,
            is_dated,
            vessel_ids=self._vessel_ids(fixes),
            describe=self._describe,
            is_speed_unit_known=self._is_speed_unit_known(),
        )

    def read_traffic(self, batches: Iterable[Cells], *, is_opening: bool) -> Recording:
        """Read a block of many vessels' rows. Each time keeps both readings of `Times`."""
        fixes = self._gathered(batches)
        for reading in ("day_first_s", "month_first_s"):
            fixes[reading] -= self._zone_s()
        if is_opening:
            self._check(fixes | {"time_s": np.fmax(fixes["day_first_s"], fixes["month_first_s"])})
        ids = {code: vessel_id_of(cell) for cell, code in self._codes.items()}
        return Recording(
            "table",
            "",
            fixes,
            vessel_ids=ids if self._id_role else None,
            describe=self._describe,
            is_speed_unit_known=self._is_speed_unit_known(),
        )

    def batches(self, rows: Iterator[Row]) -> Iterator[Cells]:
        while batch := list(islice(rows, _BATCH_ROWS)):
            self._notes.lines_read += len(batch)
            self._notes.count_records(len(batch))
            batch = self._aligned(batch)
            yield {role: [row[n] for row in batch] for role, n in self._layout.columns.items()}

    def _gathered(self, batches: Iterable[Cells]) -> Columns:
        empty: Cells = {role: [] for role in self._layout.columns}
        return joined([self._columns(cells) for cells in chain([empty], batches)])

    def _is_speed_unit_known(self) -> bool:
        return "sog" not in self._layout.columns or bool(self._kn_per_unit("sog"))

    def _aligned(self, rows: list[Row]) -> list[Row]:
        """Drop repeated headers, and rows whose cells may have slipped into the wrong columns."""
        layout = self._layout
        needed = max(layout.columns[role] for role in ("time", "lat", "lon")) + 1
        data = [row for row in rows if row != layout.headings]
        aligned = [
            row if len(row) == layout.width else row + [""] * (layout.width - len(row))
            for row in data
            # A short row that ends in a needed cell may have been cut in the middle of it.
            if len(row) == layout.width or (len(row) > needed and not any(row[layout.width :]))
        ]
        self._notes.dropped["wrong_cell_count"] += len(data) - len(aligned)
        return aligned

    def _columns(self, cells: Cells) -> Columns:
        if cells["time"] and not self._first:
            self._first = {role: values[0] for role, values in cells.items()}
        columns = vars(_times(cells["time"], cells.get("date")))
        columns["lat"] = read_degrees(cells["lat"], cells.get("north_south"))
        columns["lon"] = read_degrees(cells["lon"], cells.get("east_west"))
        columns["sog_kn"] = np.full(len(cells["time"]), np.nan)
        for role in {"sog", "stw"} & cells.keys():
            columns[f"{role}_kn"] = numbers(cells[role]) * (self._kn_per_unit(role) or 1)
        if self._id_role:
            ids, codes = cells[self._id_role], self._codes
            for cell in dict.fromkeys(ids):
                codes.setdefault(cell, len(codes))
            columns["vessel"] = np.fromiter(map(codes.__getitem__, ids), np.int32, len(ids))
            self._note_descriptions(ids, cells)
        return columns

    def _note_descriptions(self, ids: list[str], cells: Cells) -> None:
        roles = [role for role in _DESCRIBING if role in cells]
        backwards = zip(reversed(ids), *(reversed(cells[role]) for role in roles), strict=True)
        for row in reversed(dict.fromkeys(backwards)):  # each where it last stands
            if self._last_row.get(row[0]) != row:
                self._last_row[row[0]] = row
                told = self._told.setdefault(vessel_id_of(row[0]), {})
                for role, value in zip(roles, map(str.strip, row[1:]), strict=True):
                    if value.casefold() not in _UNKNOWN:
                        told[role] = value

    def _kn_per_unit(self, role: str) -> float | None:
        heading = self._layout.heading(role).casefold()
        return next((kn for unit, kn in _KN_PER_UNIT if re.search(unit, heading)), None)

    def _zone_s(self) -> float:
        """Return the offset of a zone named in the heading, for times that name none themselves."""
        heading, example = self._layout.heading("time").casefold(), self._first.get("time", "")
        if ":" not in example or re.search(
            r":\d\d(\.\d+)? ?([+-]\d|(?![ap]\.?m)[a-z])", example.lower()
        ):
            return 0
        if zone := re.search(r"(?:utc|gmt) ?([+-])(\d\d?)(?::?(\d\d))?", heading):
            return float(f"{zone[1]}1") * (int(zone[2]) * S_PER_H + int(zone[3] or 0) * 60)
        if "local" in heading:
            self._notes.warn(
                _("The table's times are local, in no stated zone, and were read as UTC.")
            )
        return 0

    def _check(self, fixes: Columns) -> None:
        if not self._first:
            self._notes.found.append(_("It is a table with a header but no complete rows."))
        elif np.isnan(fixes["time_s"]).mean() > 0.5:
            raise InvalidInput(
                _(
                    "Most times in the column {heading} cannot be read; the first is “{first}”. "
                    "Write them like 2024-06-01 12:00:00, in UTC.",
                    heading=self._layout.heading("time"),
                    first=self._first["time"][:50],
                )
            )
        elif not is_position(fixes).any():
            self._notes.found.append(
                _(
                    "Its first position is latitude “{lat}”, longitude “{lon}”; they must be "
                    "WGS84 degrees, up to 90 and 180.",
                    lat=self._first["lat"][:30],
                    lon=self._first["lon"][:30],
                )
            )

    def _vessel_ids(self, fixes: Columns) -> dict[int, str] | None:
        ids = {code: vessel_id_of(cell) for cell, code in self._codes.items()}
        named = set(ids.values()) - {""}
        # A plain "name" or "id" that never repeats is that of each point, not of a vessel.
        heading = self._layout.heading(self._id_role) if self._id_role else ""
        is_plain = words_of(heading) in (["name"], ["id"])
        if not named or (is_plain and len(named) == len(fixes["lon"]) > 1):
            fixes.pop("vessel", None)
            return None
        unnamed = next(iter(named)) if len(named) == 1 else "unidentified"
        return {code: vessel_id or unnamed for code, vessel_id in ids.items()}

    def _describe(self, vessel_id: str) -> Vessel:
        return _described(vessel_id, **self._told.get(vessel_id, {}))


@lru_cache(maxsize=REMEMBERED_VESSELS)
def _described(vessel_id: str, **told: str) -> Vessel:
    measured = np.nan_to_num(numbers([told.get(role, "") for role in _MEASURED]))
    code, length_m, breadth_m, draught_m, bow_m, stern_m, port_m, starboard_m = measured.tolist()
    imo = re.search(r"\d{7}", told.get("imo", ""))
    return described_vessel(
        vessel_id,
        name=told.get("name"),
        imo=int(imo[0]) if imo else None,
        ship_type=int(code) if 0 < code < 100 else told.get("ship_type"),
        length_m=length_m or bow_m + stern_m,
        breadth_m=breadth_m or port_m + starboard_m,
        draught_m=draught_m,
    )


def vessel_id_of(cell: str) -> str:
    """Undo what spreadsheets do to a number: 237000001.0, 0237000001 and 237,000,001 are one."""
    if re.fullmatch(r"\d{3}([\s,.'])\d{3}\1\d{3}", cell.strip()):
        return re.sub(r"\D", "", cell)
    number = re.fullmatch(r"'?0*(\d+)(?:[.,]0+)?", cell.strip())
    return (number[1] if number else cell.strip())[:100]


def _times(times: list[str], dates: list[str] | None) -> Times:
    """Read a column of times, with the column of dates beside it if they need one."""
    cells = times
    if not dates and ":" in "".join(times):  # a spreadsheet's midnight is a bare date
        cells = [f"{cell} 00:00" if ":" not in cell and cell.strip() else cell for cell in times]
    alone = parse_cells(cells)
    if not dates or (np.fmax(alone.day_first_s, alone.month_first_s) > 48 * S_PER_H).any():
        return alone
    days = (re.sub(r"[ T]0?0:00(:00)?$", "", date.strip()) for date in dates)
    return parse_cells([f"{day} {time.strip()}" for day, time in zip(days, times, strict=True)])
