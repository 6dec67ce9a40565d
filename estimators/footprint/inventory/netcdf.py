"""An inventory as NetCDF that follows the CF conventions."""

from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np

from ecomarpol.common.arrays import Floats, groups
from ecomarpol.estimators.core.loads import Load
from ecomarpol.estimators.footprint.inventory.results import Grid, Inventory, Subtotal
from ecomarpol.estimators.footprint.inventory.tables import TOTALS
from ecomarpol.gis_layers.geography.geodesy import WGS84

_TILE = 128
_UDUNITS = {"m³": "m3", "nm": "nautical_mile", "": "1"}  # to UDUNITS, nm is a nanometre
_TITLE = "Loads from ships to air and sea, from AIS"  # untranslated
_COMMENT = (  # untranslated
    "Each value is the sum in a cell over the whole period, not a flux. A missing value means no "
    "logged traffic. The attribute summary_json holds the totals, inputs, assumptions and warnings."
)
_SUMMED = "time: sum area: sum"  # untranslated


def write_netcdf(inventory: Inventory, path: Path | str) -> None:
    """Write a variable (time, lat, lon) for each measure, and a group for each table of totals."""
    import netCDF4

    result = inventory.result
    try:
        with netCDF4.Dataset(path, "w") as file:
            file.setncatts(
                {
                    "Conventions": "CF-1.8",  # untranslated
                    "title": _TITLE,
                    "source": f"ecomarpol {result.version}",  # untranslated
                    "history": "ecomarpol inventory",  # untranslated
                    "comment": _COMMENT,
                    "format_version": np.int32(result.format_version),
                    "time_coverage_start": result.first_utc,
                    "time_coverage_end": result.last_utc,
                    "summary_json": inventory.estimate.model_dump_json(),
                }
            )
            _write_grid(file, inventory)
            for name in TOTALS:
                if rows := getattr(result, name):
                    _write_table(file.createGroup(name), rows, result.measures)
    except RuntimeError as error:  # the library's own, as on a full disk
        raise OSError(str(error)) from error


def _write_grid(file: Any, inventory: Inventory) -> None:
    grid, result = inventory.grid, inventory.result
    west, column = _from_the_west(grid)
    row = grid.row - grid.row.min()
    ends_s = [datetime.fromisoformat(at).timestamp() for at in (result.first_utc, result.last_utc)]
    lat = (grid.row.min() + np.arange(row.max() + 2)) * grid.cell_deg - 90
    lon = (west + np.arange(column.max() + 2)) * grid.cell_deg - 180
    file.createDimension("bounds", 2)
    _axis(file, "time", np.array(ends_s), "time", "seconds since 1970-01-01", "T")  # untranslated
    file["time"].calendar = "standard"
    _axis(file, "lat", lat, "latitude", "degrees_north", "Y")
    _axis(file, "lon", lon, "longitude", "degrees_east", "X")
    file.createVariable("crs", "i4").setncatts(
        {
            "grid_mapping_name": "latitude_longitude",
            "semi_major_axis": WGS84.a,
            "inverse_flattening": 1 / WGS84.f,
        }
    )

    # Tiles without traffic are never written, so one stray position costs nothing.
    height, width = len(lat) - 1, len(lon) - 1
    tiles = list(groups(row // _TILE * width + column // _TILE))
    for measure in result.measures:
        variable = file.createVariable(
            measure.key,
            "f8",
            ("time", "lat", "lon"),
            zlib=True,
            complevel=1,
            chunksizes=(1, min(_TILE, height), min(_TILE, width)),
            fill_value=np.nan,
        )
        variable.set_var_chunk_cache(size=1 << 20)
        variable.setncatts(
            _described(measure)
            | {"cell_methods": _SUMMED, "grid_mapping": "crs"}
            | {"guessed_share": result.guessed_share[measure.key]}
        )
        for tile, members in tiles:
            south, left = (_TILE * nth for nth in divmod(tile, width))
            values = np.full((min(_TILE, height - south), min(_TILE, width - left)), np.nan)
            values[row[members] - south, column[members] - left] = grid.values[measure.key][members]
            variable[0, south : south + len(values), left : left + values.shape[1]] = values


def _from_the_west(grid: Grid) -> tuple[int, Any]:
    """Begin after the widest empty stretch, so that a sea across 180° runs on past it."""
    width, used = round(360 / grid.cell_deg), np.unique(grid.column)
    west = int(used[np.argmax(np.diff(used, prepend=used[-1] - width))])
    return west, (grid.column - west) % width


def _axis(file: Any, name: str, edges: Floats, standard_name: str, units: str, axis: str) -> None:
    file.createDimension(name, len(edges) - 1)
    bounds, variable = np.c_[edges[:-1], edges[1:]], file.createVariable(name, "f8", (name,))
    variable[:] = bounds.mean(axis=1).round(9)
    variable.setncatts(
        {"standard_name": standard_name, "units": units, "axis": axis, "bounds": f"{name}_bounds"}
    )
    file.createVariable(f"{name}_bounds", "f8", (name, "bounds"))[:] = bounds.round(9)


def _write_table(group: Any, rows: list[Subtotal], measures: list[Load]) -> None:
    group.createDimension("row", len(rows))
    for name in ("key", "name"):
        cells = np.array([getattr(row, name) for row in rows], object)
        group.createVariable(name, str, ("row",))[:] = cells
    group.createVariable("vessels", "i4", ("row",))[:] = [row.vessels for row in rows]
    for measure in measures:
        variable = group.createVariable(measure.key, "f8", ("row",))
        variable[:] = [row.totals[measure.key] for row in rows]
        variable.setncatts(_described(measure) | {"coordinates": "key name"})  # untranslated


def _described(measure: Load) -> dict[str, Any]:
    return {"long_name": measure.english_label, "units": _UDUNITS.get(measure.unit, measure.unit)}
