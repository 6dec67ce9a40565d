"""Invented AIS traffic."""

from datetime import UTC, datetime

import pytest

from ecomarpol.estimators.footprint.inventory.build import build_inventory
from ecomarpol.estimators.footprint.inventory.model import InventoryOptions
from support.logs import MMSI, NOON_S, as_bytes

HEADER = "MMSI,BaseDateTime,LAT,LON,SOG,VesselType,Length,Width"
TANKER, TUG = "80,200,40", "52,30,10"


def sailing(minutes, *, mmsi=MMSI, ship=TANKER, lon=24.02, lat=36.01, start_s=NOON_S, spelt=None):
    """Rows of a ship that sails north at 12 kn, which is 1/300° a minute."""
    spelt = spelt or "%Y-%m-%dT%H:%M:%S"
    return [
        f"{mmsi},{datetime.fromtimestamp(start_s + 60 * minute, UTC):{spelt}},"
        f"{lat + minute / 300:.6f},{lon},12.0,{ship}"
        for minute in minutes
    ]


def write_files(folder, contents):
    for name, content in contents.items():
        (folder / name).write_bytes(as_bytes(content))
    return [folder / name for name in contents]


def inventory_of(folder, contents, *, ships=None, **options):
    paths = write_files(folder, contents)
    register = write_files(folder, {"ships.csv": ships})[0] if ships else None
    return build_inventory(paths, InventoryOptions(**options), ships=register, workers=1)


def assert_same(one, other):
    """Sums in another order differ in their last digits."""
    assert one.result.totals == pytest.approx(other.result.totals, rel=1e-12)
    assert one.result.dropped == other.result.dropped
    assert [vessel.id for vessel in one.vessels] == [vessel.id for vessel in other.vessels]
    assert (one.grid.row.tolist(), one.grid.column.tolist()) == (
        other.grid.row.tolist(),
        other.grid.column.tolist(),
    )
    for key, values in one.grid.values.items():
        assert values == pytest.approx(other.grid.values[key], rel=1e-9)
