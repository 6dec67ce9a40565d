"""Choosing the layers that estimates see. They are opened only if an estimate asks for them."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from os import PathLike
from pathlib import Path
from typing import Any

from ecomarpol.common.data_folder import check_format
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _

CHOSEN: ContextVar[Callable[[], Any] | Path | None] = ContextVar("layers", default=None)


@contextmanager
def using_layers(layers: Callable[[], Any] | Path) -> Iterator[None]:
    """Set what `current_layers` gives: a view of a store, or all the layers of a data folder."""
    if isinstance(layers, Path):
        check_format(layers)
    token = CHOSEN.set(layers)
    try:
        yield
    finally:
        CHOSEN.reset(token)


@contextmanager
def using_data_folder(data_dir: str | PathLike[str]) -> Iterator[None]:
    """Let estimates see a site's stored layers, private ones too, and its currents."""
    if not Path(data_dir).is_dir():
        raise InvalidInput(_("{path} is not a folder.", path=str(data_dir)), field="data_dir")
    with using_layers(Path(data_dir)):
        yield
