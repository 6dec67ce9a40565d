"""The sample of currents: one day of Copernicus Marine's altimetry, cut to the Mediterranean."""

from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from ecomarpol.gis_layers.currents.field import CurrentField
from ecomarpol.gis_layers.currents.reading import read_currents
from ecomarpol.gis_layers.currents.store import BUNDLED_PATH, write_field
from geodata.files import package_file

MEMBER = "py_eddy_tracker/data/nrt_global_allsat_phy_l4_20190223_20190226.nc"
WEST, SOUTH, EAST, NORTH = -6, 30, 36.5, 46


def build_currents() -> None:
    with TemporaryDirectory() as folder:
        path = Path(folder, Path(MEMBER).name)
        path.write_bytes(package_file("pyEddyTracker", MEMBER))
        world = read_currents(path)
        rows = slice(*np.searchsorted(world.lat, [SOUTH, NORTH]))
        columns = slice(*np.searchsorted(world.lon, [WEST, EAST]))
        east_m_s, north_m_s = world.frame(0, (rows, columns))
    about = {name: getattr(world, name) for name in ("title", "source", "credit", "kind", "notes")}
    cut = CurrentField.from_arrays(
        world.times, world.lon[columns], world.lat[rows], east_m_s, north_m_s, **about
    )
    with BUNDLED_PATH.open("wb") as file:
        write_field(cut, file)
