"""An inventory's grid as a report's map."""

import numpy as np
import shapely
from shapely.geometry import mapping

from ecomarpol.common.language import _
from ecomarpol.estimators.footprint.inventory.model import MEASURES, Grid
from ecomarpol.platform.reports.cell_classes import amount_text, cell_classes, class_numbers
from ecomarpol.platform.reports.model import Map, Swatch

MOST_DRAWN_CELLS = 6000
_DRAWN = "co2_kg"
_TOLD = [one for one in MEASURES if one.key in ("ship_hours", "nox_kg", "sox_kg", "copper_g")]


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
        if len(kept) <= MOST_DRAWN_CELLS:
            sums = {key: np.bincount(block_of, grid.values[key]).astype(float) for key in keys}
            return Grid(grid.cell_deg * side, kept % across, kept // across, sums)
        side = max(side + 1, int(side * (len(kept) / MOST_DRAWN_CELLS) ** 0.5))
