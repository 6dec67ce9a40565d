"""Importing files as a stored field."""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.gis_layers.currents.field import KIND_LABELS, CurrentField, as_datetime
from ecomarpol.gis_layers.currents.reading import LONGEST_TEXT, SeriesValues, read_currents
from ecomarpol.gis_layers.currents.store import CurrentStore, check_id

OPTIONS = {  # untranslated
    "id": "Replaces any field of this id. Default: a new one, from the file's name and date",
    "title": "Default: the file's own",
    "source": "Who made the data. Default: the file's own",
    "credit": "The credit that its licence asks for",
    "kind": "measured, modelled, derived or unknown",
    "variables": "The eastward and the northward variable, as u,v, if the file leaves it unclear",
    "units": "m/s, cm/s or knots, if the file gives none",
}


def import_currents(
    store: CurrentStore,
    paths: Sequence[Path],
    options: Mapping[str, str | None],
    progress: Callable[[float], None] | None = None,
) -> CurrentField:
    """Read files and store them as one field. `options` are those of OPTIONS, empty or not."""
    given = _checked(options)
    variables, units = given.pop("variables", None), given.pop("units", None)
    field = read_currents(paths, variables=variables, units=units)
    given.setdefault("id", _new_id(store, min(paths), field))
    values = field.values
    with values.kept_open() if isinstance(values, SeriesValues) else nullcontext():
        return store.put(replace(field, **given), progress)  # type: ignore[arg-type]


def _checked(options: Mapping[str, str | None]) -> dict[str, str]:
    given = {name: text for name in OPTIONS if (text := (options.get(name) or "").strip())}
    given |= {name: given[name].lower() for name in ("id", "kind") if name in given}
    for name, text in given.items():
        if len(text) > LONGEST_TEXT:
            message = _("This may be up to {most:,} characters long.", most=LONGEST_TEXT)
            raise InvalidInput(message, field=name)
    if "id" in given:
        check_id(given["id"])
    if given.get("kind", "unknown") not in KIND_LABELS:
        message = _("The kind must be one of: {kinds}.", kinds=", ".join(KIND_LABELS))
        raise InvalidInput(message, field="kind")
    return given


def _new_id(store: CurrentStore, path: Path, field: CurrentField) -> str:
    """Return an id that no field has, so that an import without one replaces nothing."""
    words = "-".join(re.findall("[a-z]+", path.stem.lower()))[:40].strip("-") or "currents"
    stem, fields = f"{words}-{as_datetime(field.times[0]):%Y-%m-%d}", store.view()
    taken = {*fields, *fields.left_out}
    names = (stem, *(f"{stem}-{number}" for number in range(2, len(taken) + 2)))
    return next(name for name in names if name not in taken)
