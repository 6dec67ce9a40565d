"""Knowing the sample logs by content, so that they are credited however they arrive."""

import filecmp
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

from ecomarpol.common.documents import read_document
from ecomarpol.common.language import _, spellings
from ecomarpol.sample_nmea import SAMPLES, Sample


def samples_among(paths: Sequence[Path]) -> list[Sample]:
    return [
        sample
        for sample in SAMPLES.values()
        if any(filecmp.cmp(path, sample.log_path, shallow=False) for path in paths)
    ]


def sample_ship(sample: Sample) -> dict[str, Any]:
    return with_local_name(read_document(sample.ship_path, field="ship"))


def with_local_name(ship: dict[str, Any]) -> dict[str, Any]:
    """Translate the name of a sample's ship. Any other name is the user's own text."""
    name = _ship_names().get(ship.get("name", ""))
    return ship | {"name": _(name)} if name else ship


@cache
def _ship_names() -> dict[str, str]:
    """Return the English names, by their spelling in any language."""
    names = (read_document(one.ship_path, field="ship")["name"] for one in SAMPLES.values())
    return {spelling: name for name in names for spelling in spellings(name)}
