"""Choosing the layers that estimates see. They are opened only if an estimate asks for them."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from ecomarpol.common.data_folder import check_format
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _

if TYPE_CHECKING:
    from ecomarpol.gis_layers.layers.store import Layers, LayerStore

CHOSEN: "ContextVar[Callable[[], Layers] | None]" = ContextVar("layers", default=None)


@contextmanager
def using_layers(layers: "Callable[[], Layers]") -> Iterator[None]:
    """Set what `current_layers` gives, as in `with using_layers(LayerStore(folder).view):`."""
    token = CHOSEN.set(layers)
    try:
        yield
    finally:
        CHOSEN.reset(token)


def stored_layers(data_dir: Path) -> "Callable[[], Layers]":
    """Return what gives a folder's layers, private ones too."""
    check_format(data_dir)

    @cache
    def store() -> "LayerStore":
        from ecomarpol.gis_layers.layers.store import LayerStore

        return LayerStore(data_dir)

    return lambda: store().view(with_private=True)


@contextmanager
def using_data_folder(data_dir: str | PathLike[str]) -> Iterator[None]:
    """Let estimates see a site's stored layers, private ones too, and its currents."""
    if not Path(data_dir).is_dir():
        raise InvalidInput(_("{path} is not a folder.", path=str(data_dir)), field="data_dir")
    with using_layers(stored_layers(Path(data_dir))):
        yield
