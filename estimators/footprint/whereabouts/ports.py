"""Which port a ship is in."""

from functools import cache

import numpy as np

from ecomarpol.common.arrays import Floats, Mask, run_starts
from ecomarpol.estimators.footprint.air.phases import PORT_NM, TANKER_PORT_NM
from ecomarpol.estimators.footprint.whereabouts.distances import Profile
from ecomarpol.estimators.footprint.whereabouts.outlines import Spans
from ecomarpol.estimators.footprint.whereabouts.path import Path, pieces
from ecomarpol.gis_layers.bundled import bundled_columns
from ecomarpol.gis_layers.geography.ports import nearest_port

NO_PORT = -1
_HORIZON_NM = TANKER_PORT_NM + 1


@cache
def port_names() -> tuple[tuple[str, str | None, str | None], ...]:
    """Return the name, the Greek name and the UN/LOCODE of each bundled port."""
    columns = bundled_columns("ports", "name", "name_el", "locode")
    return tuple(zip(columns["name"], columns["name_el"], columns["locode"], strict=True))


def port_spans(path: Path, at_berth: Mask) -> Spans:
    """Share the whole path out between the rows of the ports and `NO_PORT`.

    A ship is in the nearest port within `PORT_NM` of it, or at berth, as a tanker can be farther.
    """
    profile = Profile.measure(path, _port_nm, [PORT_NM])
    near = profile.positions[profile.distance_nm <= PORT_NM]  # the nearest port may change here
    berths = run_starts(at_berth).astype(float)
    edges, middles = pieces(path.end, profile.crossings(PORT_NM), near, berths)
    is_in = (profile.at(middles) <= PORT_NM) | at_berth[np.ceil(middles).astype(int) - 1]
    row = np.full(len(middles), NO_PORT)
    row[is_in] = nearest_port(*path.place(middles[is_in]), limit_nm=_HORIZON_NM).row
    starts = run_starts(row)
    return Spans(row[starts], edges[starts], edges[np.r_[starts[1:], len(row)]])


def _port_nm(lon: Floats, lat: Floats) -> Floats:
    return np.minimum(nearest_port(lon, lat, limit_nm=_HORIZON_NM).distance_nm, _HORIZON_NM)
