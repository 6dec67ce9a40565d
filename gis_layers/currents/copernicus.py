"""Fetching currents from Copernicus Marine, through its own client.

The client finds the credentials, so they never pass through here. It does put the user's name in
the addresses that it asks for, so none of its logs or messages is passed on.
"""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from importlib import import_module
from pathlib import Path
from typing import Any

from ecomarpol.common.errors import InvalidInput, TooLarge
from ecomarpol.common.language import N_, _
from ecomarpol.gis_layers.connectors.area import Area
from ecomarpol.gis_layers.currents.field import CurrentField
from ecomarpol.gis_layers.currents.importing import import_currents
from ecomarpol.gis_layers.currents.source_file import COPERNICUS_CREDIT
from ecomarpol.gis_layers.currents.store import CurrentStore

MAX_DOWNLOAD_MB = 4000
_DEEPEST_M = 3.0  # takes in the top level of a dataset that has several
_NO_ACCOUNT = N_(
    "Copernicus Marine's user name or password is missing or wrong. Run `copernicusmarine login`, "
    "or set COPERNICUSMARINE_SERVICE_USERNAME and COPERNICUSMARINE_SERVICE_PASSWORD."
)
_REASONS = {
    "InvalidUsernameOrPassword": _NO_ACCOUNT,
    "CouldNotConnectToAuthenticationSystem": N_(
        "Copernicus Marine cannot be reached. Check the connection, and try again."
    ),
    "DatasetNotFound": N_("Copernicus Marine has no dataset {dataset}."),
    "VariableDoesNotExistInTheDataset": N_(
        "The dataset {dataset} lacks these variables. Name its eastward and northward velocity."
    ),
    "CoordinatesOutOfDatasetBounds": N_(
        "The dataset {dataset} does not cover this area or period."
    ),
}


class SyncFailed(Exception):
    """The service gave no data. Whatever was stored is unchanged."""


def sync_currents(
    store: CurrentStore,
    field_id: str,
    *,
    dataset: str,
    variables: list[str],
    area: Area,
    start: datetime,
    end: datetime,
    progress: Callable[[float], None] | None = None,
) -> CurrentField:
    """Download a part of a dataset, and store it in place of any field of that id."""
    store.check_writable(field_id)
    if end < start:
        raise InvalidInput(_("The end comes before the start."), field="end")
    if len(variables) != 2:
        message = _("Name two variables, the eastward one first, such as uo,vo.")
        raise InvalidInput(message, field="variables")
    client = _client()
    with store.scratch() as folder:
        order = {
            "dataset_id": dataset,
            "variables": variables,
            "minimum_longitude": area.west,
            "maximum_longitude": area.east,
            "minimum_latitude": area.south,
            "maximum_latitude": area.north,
            "minimum_depth": 0.0,
            "maximum_depth": _DEEPEST_M,
            "start_datetime": start,
            "end_datetime": end,
            "output_directory": folder,
            "output_filename": "copernicus.nc",
            "disable_progress_bar": True,
        }
        with _in_own_words(dataset):
            # Asked first, because a download without credentials would wait for typing.
            has_account = client.login(check_credentials_valid=True)
        if not has_account:
            raise SyncFailed(_(_NO_ACCOUNT))
        with _in_own_words(dataset):
            size_mb = client.subset(**order, dry_run=True).file_size
        _check_size(size_mb or 0)
        with _in_own_words(dataset):
            path = Path(client.subset(**order).file_path)
        options = {
            "id": field_id,
            "variables": ",".join(variables),
            "source": f"Copernicus Marine, {dataset}",  # untranslated
            "credit": COPERNICUS_CREDIT,
        }
        return import_currents(store, [path], options, progress)


def _client() -> Any:
    try:
        return import_module("copernicusmarine")
    except ImportError:
        message = _(
            "This needs Copernicus Marine's client. Install the extra: {command}",
            command="pip install 'ecomarpol[copernicus]'",  # untranslated
        )
        raise InvalidInput(message) from None


def _check_size(size_mb: float) -> None:
    if size_mb > MAX_DOWNLOAD_MB:
        message = _(
            "This would download {size_mb:,.0f} MB, and the limit is {most_mb:,} MB. Choose a "
            "smaller area or a shorter period.",
            size_mb=size_mb,
            most_mb=MAX_DOWNLOAD_MB,
        )
        raise TooLarge(message)


@contextmanager
def _in_own_words(dataset: str) -> Iterator[None]:
    """Silence all logging, since the client's HTTP libraries log too, and reword any failure."""
    before = logging.root.manager.disable
    logging.disable()
    try:
        yield
    except Exception as error:
        kind = type(error).__name__
        reason = _REASONS.get(kind, N_("The download failed ({kind}). Try again later."))
        raise SyncFailed(_(reason, dataset=dataset, kind=kind)) from None
    finally:
        logging.disable(before)
