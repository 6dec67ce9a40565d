"""Which port a place belongs to: by the site's own outlines where it has any, and else by ours."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import shapely

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.gis_layers.geography.ports import (
    NO_PORT,
    Port,
    cell_centres,
    distinct_cells,
    nearest_port_but,
    port_at,
    port_index,
    port_rows,
    port_with_quay,
)
from ecomarpol.gis_layers.harbours.own_areas import Kind, PortArea, given_areas, port_areas
from ecomarpol.gis_layers.layers.store import LayerData, current_layers

NO_AREA = -1


class PortExtents:
    """Ports are numbered by their rows in `ports()`, with the site's own after them.

    A terminal answers with the number of its whole port. Threads share one instance.
    """

    def __init__(self, areas: Sequence[PortArea]) -> None:
        self.areas = areas
        ports = list(dict.fromkeys(area.port for area in areas))
        self.own_ports = [port for port in ports if port.id not in port_rows()]
        self._whole = whole = port_index("whole_row")
        numbers = {port.id: port_rows().get(port.id) for port in ports}
        numbers |= {port.id: len(whole) + nth for nth, port in enumerate(self.own_ports)}
        self._port_of_area = np.array([*(numbers[area.port.id] for area in areas), NO_PORT])
        self._tree = shapely.STRtree([area.outline for area in areas])
        limits = [at for at, area in enumerate(areas) if area.kind == "limits"]
        self.limits = shapely.STRtree(self._tree.geometries[limits])
        outlined = self._port_of_area[limits]
        is_replaced = np.isin(whole, outlined) | np.isin(np.arange(len(whole)), outlined)
        self._replaced = frozenset(np.flatnonzero(is_replaced).tolist())

    def port(self, number: int) -> Port:
        count = len(self._whole)
        return port_at(number) if number < count else self.own_ports[number - count]

    def distance_nm(self, lon: Floats, lat: Floats, limit_nm: float) -> Floats:
        """Return the distance to the nearest listed point of a port that has no limits."""
        return nearest_port_but(self._replaced, lon, lat, limit_nm).distance_nm

    def area_at(self, lon: Floats, lat: Floats, *kinds: Kind) -> Ints:
        """Return the index in `areas` for each point, or `NO_AREA`.

        An earlier kind wins, then the nearer shape, and of outlines the smaller.
        """
        found = np.full(len(lon), NO_AREA)
        if not (self.areas and len(lon)):
            return found
        near = self._tree.query(shapely.box(lon.min(), lat.min(), lon.max(), lat.max())).tolist()
        near = [at for at in near if self.areas[at].kind in kinds]
        order, best = np.argsort(lon), np.full(len(lon), np.inf)
        rising = lon[order]
        for at in sorted(near, key=lambda at: (self.areas[at].outline.area, at)):
            area = self.areas[at]
            west, _south, east, _north = area.outline.bounds
            inside = order[np.searchsorted(rising, west) : np.searchsorted(rising, east, "right")]
            inside = inside[area.region.contains(lon[inside], lat[inside])]
            score = np.full(len(inside), float(kinds.index(area.kind)))
            if area.outline is not area.shape:
                score += shapely.distance(area.shape, shapely.points(lon[inside], lat[inside]))
            is_better = score < best[inside]
            found[inside[is_better]], best[inside[is_better]] = at, score[is_better]
        return found

    def quay_at(self, lon: Floats, lat: Floats) -> Ints:
        """Return the port whose bundled quays each point lies at, or `NO_PORT`."""
        cells, cell = distinct_cells(lon, lat)
        return self._numbers(self._quay_rows(cells))[cell]

    def port_under_way(self, lon: Floats, lat: Floats, reach_nm: float | Floats) -> Ints:
        """Return the port in whose limits each point lies, or else the nearest within reach."""
        near = nearest_port_but(self._replaced, lon, lat, float(np.max(reach_nm, initial=1e-9)))
        port = self._port_of_area[self.area_at(lon, lat, "limits")]
        listed = self._numbers(np.where(near.distance_nm <= reach_nm, near.row, NO_PORT))
        return np.where(port == NO_PORT, listed, port)

    def port_at_rest(self, lon: Floats, lat: Floats, reach_nm: float) -> tuple[Ints, Ints]:
        """Return the port of a ship that lies still at each point, and the index in `areas`."""
        area = self.area_at(lon, lat, "berth", "anchorage", "limits")
        cells, cell = distinct_cells(lon, lat)
        row = self._quay_rows(cells)
        if len(off := np.flatnonzero(row == NO_PORT)):
            row[off] = nearest_port_but(self._replaced, *cell_centres(cells[off]), reach_nm).row
        return np.where(area == NO_AREA, self._numbers(row)[cell], self._port_of_area[area]), area

    def _quay_rows(self, cells: Ints) -> Ints:
        row = port_with_quay(cells)
        return np.where(np.isin(row, list(self._replaced)), NO_PORT, row)

    def _numbers(self, row: Ints) -> Ints:
        return np.where(row == NO_PORT, NO_PORT, self._whole[row])


def current_extents() -> PortExtents:
    """Return the ports as the layers in use give them."""
    return _extents_of(tuple(current_layers().with_role("port_area")))


@lru_cache(maxsize=8)
def _extents_of(layers: tuple[LayerData, ...]) -> PortExtents:
    given = [area for data in layers for area in given_areas(data.frame, data.dataset.fields)]
    return PortExtents(list(port_areas(given)))
