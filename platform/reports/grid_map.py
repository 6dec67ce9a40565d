"""An inventory's grid as a map, in colour classes that span several orders of magnitude."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry import mapping

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.common.language import _
from ecomarpol.estimators.footprint.inventory.model import MEASURES, Grid
from ecomarpol.platform.reports.model import Map, Swatch
from ecomarpol.platform.reports.wording import handy_unit, number

_RAMP = ("#24094a", "#721a6e", "#ba3655", "#ea6428", "#fba10f", "#f7dc55")
"""Lightness alone orders them, for colour-blind readers and grey print."""
_NO_LOAD = "#aebcc5"
_LADDERS = ((1, 2, 5), (1, 3), (1,))
_SPANNED = (0.1, 0.99)  # quantiles: a few extreme cells should not take all the classes
MAX_DRAWN_CELLS = 6000
_DRAWN = "co2_kg"
_TOLD = [one for one in MEASURES if one.key in ("ship_hours", "nox_kg", "sox_kg", "copper_g")]


@dataclass(frozen=True)
class CellClass:
    at_least: float
    colour: str
    label: str
    """Figures, signs and units alone, in the current language."""


def cell_classes(loads: Floats, unit: str) -> list[CellClass]:
    """Return the classes from the highest down. Cells with traffic but no load have their own."""
    classes, loaded = [], loads[loads > 0]
    if len(loaded):
        breaks = _breaks(loaded)
        shades = np.linspace(0, len(_RAMP) - 1, len(breaks) + 1).round() if breaks else [2]
        spans = zip([*breaks, None], [None, *breaks], shades, strict=True)
        classes = [
            CellClass(low or float(loaded.min()), _RAMP[int(shade)], _label(low, high, unit))
            for low, high, shade in spans
        ]
    return classes + [CellClass(0, _NO_LOAD, "0")] * (len(loaded) < len(loads))


def class_numbers(loads: Floats, classes: list[CellClass]) -> Ints:
    return np.argmax([loads >= one.at_least for one in classes], axis=0)


def amount_text(value: float, unit: str) -> str:
    unit, size = handy_unit(value, unit)
    return f"{number(value / size)} {unit}".strip()


def _breaks(loaded: Floats) -> list[float]:
    """Return round numbers, falling, from the finest ladder that the colours can cover."""
    low, high = np.quantile(loaded, _SPANNED, method="nearest")
    # One berth can hold most of the load, and must not share a colour with a lane.
    rising = np.sort(loaded)
    high = max(high, rising[np.searchsorted(rising.cumsum(), rising.sum() / 2)])
    powers = range(int(np.log10(high)) + 1, int(np.log10(low)) - 2, -1)
    for ladder in _LADDERS:
        rungs = (float(f"{step}e{power}") for power in powers for step in reversed(ladder))
        breaks = [rung for rung in rungs if low < rung <= high]
        if len(breaks) < len(_RAMP):
            break
    return breaks[: len(_RAMP) - 1]


def _label(low: float | None, high: float | None, unit: str) -> str:
    if low is None:
        return "> 0" if high is None else f"< {amount_text(high, unit)}"
    if high is None:
        return f"≥ {amount_text(low, unit)}"
    shared, size = handy_unit(low, unit)
    return f"{number(low / size)}–{number(high / size)} {shared}".strip()


def grid_map(grid: Grid) -> Map:
    measure = next(one for one in MEASURES if one.key == _DRAWN)
    shown = _coarsened(grid, [_DRAWN, *(one.key for one in _TOLD)])
    loads = shown.values[_DRAWN]
    classes = cell_classes(loads, measure.unit)
    numbers = class_numbers(loads, classes)
    west, south, east, north = shown.bounds()
    boxes = shapely.box(west, south, np.minimum(east, 180), np.minimum(north, 90))
    features = [
        {
            "type": "Feature",
            "geometry": mapping(box),
            "properties": {
                "colour": classes[numbers[at]].colour,
                "opacity": 0.85,
                "is_under_land": False,
                "title": f"{measure.label}: {amount_text(loads[at], measure.unit)}",
                "lines": [
                    f"{one.label}: {amount_text(shown.values[one.key][at], one.unit)}"
                    for one in _TOLD
                ],
            },
        }
        for at, box in enumerate(boxes)
    ]
    note = _("The sum over the whole period, in cells of {size:g}°.", size=shown.cell_deg)
    if shown.cell_deg != grid.cell_deg:
        finer = _("The GeoPackage and the NetCDF have cells of {size:g}°.", size=grid.cell_deg)
        note = f"{note} {finer}"
    return Map(
        title=_("{quantity} in each cell", quantity=measure.label),
        features=features,
        legend=[Swatch(label=one.label, colour=one.colour) for one in reversed(classes)],
        note=note,
    )


def _coarsened(grid: Grid, keys: list[str]) -> Grid:
    """Sum the cells in square blocks, until they are few enough to draw."""
    across, side = round(360 / grid.cell_deg), 1
    while True:
        blocks = grid.row.astype(np.int64) // side * across + grid.column // side
        kept, block_of = np.unique(blocks, return_inverse=True)
        if len(kept) <= MAX_DRAWN_CELLS:
            sums = {key: np.bincount(block_of, grid.values[key]).astype(float) for key in keys}
            return Grid(grid.cell_deg * side, kept % across, kept // across, sums)
        side = max(side + 1, int(side * (len(kept) / MAX_DRAWN_CELLS) ** 0.5))
