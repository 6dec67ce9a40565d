"""The fields that a site holds: the bundled sample, and those stored in its data folder.

A stored field is one file, `currents/ID.currents`. It is written under another name and then
renamed, so a failed import leaves the old one whole, and any number of processes can share it.

The file is one line of JSON, then the vectors by time, row and column: pairs of little-endian
float32, east then north. They are mapped into memory, so a look-up reads only its own cells, from
any thread, and goes on working if the file is replaced.
"""

import json
import logging
import mmap
import re
import shutil
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from ecomarpol.common.data_folder import check_format, prepare_folder
from ecomarpol.common.errors import InvalidInput, TooLarge
from ecomarpol.common.json_text import json_text
from ecomarpol.common.language import N_, _
from ecomarpol.common.storage import remove_abandoned, remove_file, replacing, scratch_folder
from ecomarpol.gis_layers.bundled import DATA_DIR
from ecomarpol.gis_layers.currents.field import GAP, ArrayValues, CurrentField, Note, as_datetime
from ecomarpol.gis_layers.layers.catalogue import ID_PATTERN
from ecomarpol.gis_layers.layers.store import current_layers

FORMAT_VERSION = 1
SUFFIX = ".currents"
BUNDLED_ID = "mediterranean-sample"
BUNDLED_PATH = DATA_DIR / f"{BUNDLED_ID}{SUFFIX}"
_UNREADABLE = (OSError, ValueError, KeyError, TypeError)
_NEWER = N_(
    "The currents '{id}' were stored by a newer release of ecomarpol, and are left untouched. "
    "Upgrade to use, replace or remove them."
)
_DAMAGED = N_("The stored currents '{id}' cannot be read. Import them again, or remove them.")
_log = logging.getLogger(__name__)
FASTEST_M_S = 15.0  # beyond any tidal race, and below the usual undeclared fill values
VECTOR = np.dtype("<c8")
_DESCRIPTION = ("title", "source", "credit", "kind", "depth_m")
_CELLS_AT_ONCE = 1_000_000
_PAGE_BYTES = 4096
_LONGEST_HEADER_BYTES = 2**22
_MAX_TOO_FAST = 0.5


class NoSuchField(InvalidInput):
    """The id names no field."""


class Fields(dict[str, CurrentField]):
    """Fields by id, as they were at one moment: the stored ones by id, then the bundled one."""

    def __init__(self, fields: Mapping[str, CurrentField] | None = None) -> None:
        super().__init__(fields or {})
        self.left_out: dict[str, str] = {}
        """Why each stored file that cannot be used is not here, by id."""

    def named(self, field_id: str) -> CurrentField:
        if field_id in self.left_out:
            raise InvalidInput(self.left_out[field_id], field="id")
        if field_id not in self:
            message = _(
                "There are no currents with the id '{id}'. The ids are: {known}.",
                id=field_id[:100],
                known=", ".join(self),
            )
            raise NoSuchField(message)
        return self[field_id]


class CurrentStore:
    def __init__(self, data_dir: Path) -> None:
        check_format(data_dir)
        self.folder = data_dir / "currents"

    def view(self) -> Fields:
        fields = Fields()
        for path in sorted(self.folder.glob(f"*{SUFFIX}")):
            try:
                fields[path.stem] = open_field(path)
            except _UNREADABLE as error:
                _log.warning("The currents file %s is left out: %s", path.name, error)
                why = _NEWER if isinstance(error, NewerFormat) else _DAMAGED
                fields.left_out[path.stem] = _(why, id=path.stem)
        fields.update(bundled_fields())
        return fields

    def put(
        self, field: CurrentField, progress: Callable[[float], None] | None = None
    ) -> CurrentField:
        """Store a field under its id, replacing any of that id, and return it as stored."""
        self.check_writable(field.id)
        self._prepare()
        with replacing(self._path(field.id)) as path, path.open("wb") as file:
            self._check_room(field)
            write_field(field, file, progress)
        return open_field(self._path(field.id))

    def remove(self, field_id: str) -> None:
        fields = self.view()
        if field_id not in fields.left_out and fields.named(field_id).is_bundled:
            raise InvalidInput(_("The bundled sample cannot be removed."), field="id")
        self._refuse_newer(field_id)
        remove_file(self._path(field_id))

    def check_writable(self, field_id: str) -> None:
        check_id(field_id)
        self._refuse_newer(field_id)

    def scratch(self) -> AbstractContextManager[Path]:
        """Return a folder for work in progress."""
        self._prepare()
        return scratch_folder(self.folder)

    def _prepare(self) -> None:
        prepare_folder(self.folder.parent)
        remove_abandoned(self.folder)

    def _path(self, field_id: str) -> Path:
        return self.folder / f"{field_id}{SUFFIX}"

    def _refuse_newer(self, field_id: str) -> None:
        try:
            open_field(self._path(field_id))
        except NewerFormat:
            raise InvalidInput(_(_NEWER, id=field_id), field="id") from None
        except _UNREADABLE:
            pass

    def _check_room(self, field: CurrentField) -> None:
        needed = len(field.times) * len(field.lat) * len(field.lon) * VECTOR.itemsize
        if needed > (free := shutil.disk_usage(self.folder).free):
            message = _(
                "These currents need {needed_mb:,.0f} MB, and the disk has {free_mb:,.0f} MB free.",
                needed_mb=needed / 1e6,
                free_mb=free / 1e6,
            )
            raise TooLarge(message, field="file")


def check_id(field_id: str) -> None:
    if not re.fullmatch(ID_PATTERN, field_id):
        message = _("The id must be 1 to 60 small Latin letters, digits, - or _, such as aegean.")
        raise InvalidInput(message, field="id")
    if field_id == BUNDLED_ID:
        raise InvalidInput(_("That is the bundled sample's id. Choose another."), field="id")


def bundled_fields() -> Fields:
    """Return the sample, described in the reader's language."""
    field = open_field(BUNDLED_PATH)
    title = _("Mediterranean sample, {day:%-d %B %Y}", day=as_datetime(field.times[0]))
    source = _(
        "Geostrophic currents from satellite altimetry (Copernicus Marine, DUACS). "
        "A sample of one past day, not a forecast."
    )
    return Fields({field.id: replace(field, title=title, source=source, is_bundled=True)})


def current_fields() -> Fields:
    """Return the bundled field, and those of the data folder that `current_layers` come from.

    That is the site's folder in a request or a job, and --data-dir in a command. Elsewhere, set
    it with `using_data_folder`.
    """
    data_dir = current_layers().data_dir
    return CurrentStore(data_dir).view() if data_dir else bundled_fields()


class NewerFormat(ValueError):
    """A later release wrote the file, and this one must leave it as it is."""


def write_field(
    field: CurrentField, file: BinaryIO, progress: Callable[[float], None] | None = None
) -> None:
    """Copy a field strip by strip. Impossible speeds become gaps, and a note counts them."""
    # The header is written last, with room for that note.
    header_bytes = (len(_header(field)) // _PAGE_BYTES + 2) * _PAGE_BYTES
    file.seek(header_bytes)
    rows_at_once = max(_CELLS_AT_ONCE // len(field.lon), 1)
    kept = too_fast = 0
    for index in range(len(field.times)):
        for row in range(0, len(field.lat), rows_at_once):
            strip = field.values.read(index, (slice(row, row + rows_at_once), slice(None)))
            with np.errstate(over="ignore", invalid="ignore"):
                speed_m_s = np.abs(strip)
                is_too_fast = np.abs(np.nan_to_num(strip)) > FASTEST_M_S
            kept += int((speed_m_s <= FASTEST_M_S).sum())
            too_fast += int(is_too_fast.sum())
            file.write(np.where(is_too_fast, GAP, strip).astype(VECTOR).tobytes())
        if progress:
            progress((index + 1) / len(field.times))
    _check_counts(kept, too_fast)
    if too_fast:
        note = Note("too_fast", {"limit_m_s": FASTEST_M_S, "count": too_fast})
        field = replace(field, notes=(*field.notes, note))
    file.seek(0)
    file.write(_header(field).ljust(header_bytes - 1) + b"\n")


def open_field(path: Path) -> CurrentField:
    """Raise OSError, ValueError, KeyError or TypeError for a file that is not a whole field."""
    with path.open("rb") as file:
        line = file.readline(_LONGEST_HEADER_BYTES)
        header = json.loads(line)
        if header["format_version"] > FORMAT_VERSION:
            raise NewerFormat("it was stored by a newer release")  # untranslated
        mapped = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    times = np.array(header["times_s"], "datetime64[s]")
    lon, lat = np.linspace(*header["lon"]), np.linspace(*header["lat"])
    vectors = np.frombuffer(mapped, VECTOR, offset=len(line))
    return CurrentField(
        times,
        lon,
        lat,
        ArrayValues(vectors.reshape(len(times), len(lat), len(lon))),
        id=path.stem,
        notes=tuple(Note(**note) for note in header["notes"]),
        **{name: header[name] for name in _DESCRIPTION},
    )


def _header(field: CurrentField) -> bytes:
    header: dict[str, Any] = {
        "format_version": FORMAT_VERSION,
        **{name: getattr(field, name) for name in _DESCRIPTION},
        "notes": [asdict(note) for note in field.notes],
        "lon": [float(field.lon[0]), float(field.lon[-1]), len(field.lon)],
        "lat": [float(field.lat[0]), float(field.lat[-1]), len(field.lat)],
        "times_s": field.times.astype("datetime64[s]").astype(np.int64).tolist(),
    }
    return json_text(header).encode()


def _check_counts(kept: int, too_fast: int) -> None:
    if not kept and not too_fast:
        raise InvalidInput(_("Every value of the current is missing."), field="file")
    if too_fast > _MAX_TOO_FAST * (kept + too_fast):
        raise InvalidInput(
            _(
                "Most speeds are above {limit_m_s:g} m/s, which no sea current reaches. Check "
                "the variables' units, scale_factor and _FillValue.",
                limit_m_s=FASTEST_M_S,
            ),
            field="file",
        )
