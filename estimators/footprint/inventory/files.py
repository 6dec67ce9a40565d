"""An inventory as a GeoPackage or as CF NetCDF: its grid, with its totals and notes beside it."""

from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from ecomarpol.common.arrays import Floats, blocks, groups
from ecomarpol.estimators.core.loads import Load
from ecomarpol.estimators.footprint.inventory.model import Grid, Inventory, Subtotal
from ecomarpol.gis_layers.geography.geodesy import WGS84
from ecomarpol.gis_layers.geopackage import write_table

Rows = list[dict[str, Any]]
TOTALS = ("by_ship_type", "by_month", "by_port", "by_protected_area", "by_basis")
_TILE = 128
_UDUNITS = {"m³": "m3", "nm": "nautical_mile", "": "1"}  # to UDUNITS, nm is a nanometre
_TITLE = "Loads from ships to air and sea, from AIS"  # untranslated
_COMMENT = (  # untranslated
    "Modelled, not observed. Each value is the sum in a cell over the whole period, not a flux. A "
    "missing value means no logged traffic. The attribute summary_json holds the totals, inputs, "
    "assumptions and warnings."
)
_SUMMED = "time: sum area: sum"  # untranslated


def tables_of(inventory: Inventory) -> dict[str, Rows]:
    """Return the tables that have rows, by name."""
    estimate, result = inventory.estimate, inventory.result
    about = result.model_dump(
        include={"format_version", "version", "register_name", "first_utc", "last_utc"}
        | {"positions", "vessels", "cells"}
    )
    tables: dict[str, Rows] = {
        "totals": [
            {
                "key": one.key,
                "label": one.label,
                "unit": one.unit,
                "total": result.totals[one.key],
                "guessed_share": result.guessed_share[one.key],
            }
            for one in result.measures
        ],
        "produced_and_kept": [
            {"key": key, "produced": made, "released": result.totals[key], "kept": result.kept[key]}
            for key, made in result.produced.items()
        ],
        **{name: [_flat(row) for row in getattr(result, name)] for name in TOTALS},
        "vessels": [_flat(vessel) for vessel in inventory.vessels],
        "left_out": [_flat(group) for group in result.left_out],
        "left_out_vessels": [_flat(vessel) for vessel in result.left_out_vessels],
        "files": [_flat(file) for file in result.files],
        "dropped": [{"reason": key, "count": count} for key, count in result.dropped.items()],
        "assumptions": [_flat(one) | {"value": str(one.value)} for one in estimate.assumptions],
        "coefficients": [{"name": k, "value": v} for k, v in result.options.coefficients.items()],
        "warnings": [{"warning": warning} for warning in estimate.warnings],
        "about": [about | result.options.model_dump(exclude={"coefficients"})],
    }
    return {name: rows for name, rows in tables.items() if rows}


def _flat(model: Any) -> dict[str, Any]:
    cells = dict(model)
    totals = cells.pop("totals", {})
    texts = {name: "\n".join(cell) for name, cell in cells.items() if isinstance(cell, list)}
    return cells | texts | totals


def write_geopackage(inventory: Inventory, path: Path | str) -> None:
    """Write the layer `grid`, of polygons, and a plain table for each kind of total."""
    import pandas
    from pyogrio.errors import DataLayerError, DataSourceError

    grid, bounds = inventory.grid, inventory.grid.bounds()
    Path(path).unlink(missing_ok=True)
    try:
        for block in blocks(len(grid)):
            cells = shapely.box(*(side[block] for side in bounds))
            values = {key: column[block] for key, column in grid.values.items()}
            write_table(Path(path), "grid", values, cells, append=block.start > 0)
        for name, rows in tables_of(inventory).items():
            table = pandas.DataFrame(rows)
            if "imo" in table:
                table["imo"] = table["imo"].astype("Int64")
            write_table(Path(path), name, table)
    except (DataLayerError, DataSourceError) as error:
        raise OSError(str(error)) from error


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
