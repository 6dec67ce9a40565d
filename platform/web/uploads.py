"""An administrator's files and choices, from the upload to the import of a layer or currents."""

import re
import secrets
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from flask import abort, request

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.common.storage import replacing
from ecomarpol.gis_layers.currents.field import CurrentField
from ecomarpol.gis_layers.currents.importing import import_currents
from ecomarpol.gis_layers.currents.store import CurrentStore
from ecomarpol.gis_layers.importing.options import ImportOptions
from ecomarpol.platform.store.uploads import save_files
from ecomarpol.platform.web import current_settings

COLUMN_PREFIX = "column."


def save_upload() -> str:
    """Keep the request's `file` parts, for a day at most, and return their token."""
    files = [(one.filename, one.stream) for one in request.files.getlist("file") if one.filename]
    if not files:
        raise InvalidInput(_("Choose a file to import."), field="file")
    token = secrets.token_hex(16)
    with replacing(_folder() / token) as folder:
        save_files(folder, files)
    return token


def uploaded_paths(token: str) -> list[Path]:
    is_token = re.fullmatch("[0-9a-f]{32}", token)
    if not is_token or not (paths := sorted((_folder() / token).glob("*/*"))):
        abort(404, _("This upload has been imported, or has expired. Choose the file again."))
    return paths


def discard_upload(token: str) -> None:
    shutil.rmtree(uploaded_paths(token)[0].parents[1])


@contextmanager
def temporary_upload() -> Iterator[list[Path]]:
    token = save_upload()
    try:
        yield uploaded_paths(token)
    finally:
        discard_upload(token)


def form_options(form: Mapping[str, str], layer_id: str) -> ImportOptions:
    """Read the options by their names, and each chosen column as `column.FIELD`."""
    given: dict[str, object] = {name: form.get(name) for name in ImportOptions.model_fields}
    columns = {
        name.removeprefix(COLUMN_PREFIX): heading
        for name, heading in form.items()
        if name.startswith(COLUMN_PREFIX)
    }
    return ImportOptions.checked(given | {"id": layer_id, "columns": columns})


def _folder() -> Path:
    return current_settings().data_dir / "imports"


def current_store() -> CurrentStore:
    return CurrentStore(current_settings().data_dir)


def import_upload() -> CurrentField:
    with temporary_upload() as paths:
        return import_currents(current_store(), paths, request.form)
