"""Which land each bit of shore belongs to: its land mass, country, island and ports."""

import geopandas
import numpy as np
import pandas as pd
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from ecomarpol.common.arrays import Floats, Ints, groups, run_starts
from ecomarpol.gis_layers.bundled import bundled_frame
from ecomarpol.gis_layers.geography import land
from ecomarpol.gis_layers.geography.geodesy import to_cartesian_m
from ecomarpol.gis_layers.geography.shores import NONE, SHORES_PATH
from geodata.files import source_table
from geodata.names import natural_earth_countries

KM_PER_DEG = 111.2
SMALLEST_DIVIDED_KM2 = 30  # a border that touches a smaller island is only drawn roughly
SMALLEST_WITH_PORT_KM2 = 1  # a rock off a harbour may be nearer to its listed position
LARGEST_ISLAND_KM2 = 2_500_000
PORT_FROM_LAND_DEG = 0.03  # many positions are to the nearest minute
FARTHEST_COUNTRY_M = 100_000
CLEARLY_NEARER = 2.5


def land_masses() -> tuple[Ints, Floats]:
    """Return the land mass of each piece that the grid cut, and each mass's area [km²]."""
    polygons = land.land_index().geometries
    bounds = shapely.bounds(polygons)
    cut = np.flatnonzero((bounds % land.CELL_DEG == 0).any(axis=1))
    western = np.flatnonzero(bounds[:, 0] == -180)
    turned = shapely.transform(polygons[western], lambda xy: np.add(xy, (360, 0)))
    pieces = np.r_[polygons[cut], turned]
    pairs = np.r_[cut, western][shapely.STRtree(pieces).query(pieces, "intersects")]
    links = coo_array((np.ones(pairs.shape[1]), tuple(pairs)), shape=(len(polygons),) * 2)
    mass = connected_components(links, directed=False)[1]
    shrink = np.cos(np.radians(bounds[:, 1::2].mean(axis=1)))
    return mass, np.bincount(mass, shapely.area(polygons) * shrink * KM_PER_DEG**2).astype(float)


def masses_at(lon_lat: Floats, mass: Ints, area_km2: Floats) -> Ints:
    """Return the land of each listed place, or `NONE` where its position does not tell."""
    points, tree = shapely.points(lon_lat), land.land_index()
    port, piece = tree.query(points, "dwithin", PORT_FROM_LAND_DEG)
    is_large = area_km2[mass[piece]] >= SMALLEST_WITH_PORT_KM2
    port, piece = port[is_large], piece[is_large]
    away_deg = shapely.distance(points[port], tree.geometries[piece])
    found = np.full(len(points), NONE)
    for row, near in groups(port):
        rivals = mass[piece[near[away_deg[near] <= CLEARLY_NEARER * away_deg[near].min()]]]
        if len(set(rivals)) == 1:
            found[row] = rivals[0]
    return found


def _containing(countries: geopandas.GeoDataFrame, lon_lat: Floats) -> Ints:
    found, (lon, lat) = np.full(len(lon_lat), NONE), lon_lat.T.copy()
    for row, shape in enumerate(countries.geometry):
        west, south, east, north = shape.bounds
        near = np.flatnonzero((lon >= west) & (lon <= east) & (lat >= south) & (lat <= north))
        shapely.prepare(shape)
        found[near[shapely.contains_xy(shape, lon[near], lat[near])]] = row
    return found


def _vertex_countries(
    countries: geopandas.GeoDataFrame,
    lon_lat: Floats,
    mass: Ints,
    divided: set[int],
    by_ports: dict[int, int],
) -> Ints:
    """Return each vertex's country and, for an islet that may be another's, that one too."""
    outlines = shapely.segmentize(countries.geometry.to_numpy(), 0.02)
    corners, owner = shapely.get_coordinates(outlines, return_index=True)
    inside = _containing(countries, lon_lat)
    # An island that the outlines lack, but whose port tells its country, counts as a neighbour.
    has_port = np.isin(mass, [*by_ports.keys() - set(mass[inside != NONE].tolist())])
    owner = np.r_[owner, [by_ports[one] for one in mass[has_port].tolist()]]
    tree = KDTree(to_cartesian_m(*np.r_[corners, lon_lat[has_port]].T))
    points_m, found = to_cartesian_m(*lon_lat.T), np.full((len(mass), 2), NONE)
    for one, own in groups(mass):
        known = inside[own]
        if one in divided:
            known[known < 0] = owner[tree.query(points_m[own[known < 0]])[1]]
            found[own, 0] = known
        elif (known >= 0).any():
            found[own, 0] = np.bincount(known[known >= 0]).argmax()
        elif one in by_ports:
            found[own, 0] = by_ports[one]
        else:
            middle_m = points_m[own].mean(axis=0)
            away_m, corner = tree.query(middle_m)
            if away_m <= FARTHEST_COUNTRY_M:
                rivals = owner[tree.query_ball_point(middle_m, CLEARLY_NEARER * away_m)]
                found[own] = owner[corner], next(iter(rivals[rivals != owner[corner]]), NONE)
    return found


def build_shores() -> None:
    outlines, tree = land.outlines("detailed"), land.land_index()
    mass, area_km2 = land_masses()
    countries, ports = natural_earth_countries(), bundled_frame("ports")
    rows = {code: row for row, code in reversed(list(enumerate(countries["ISO_A2_EH"])))}
    port_mass = masses_at(shapely.get_coordinates(ports.geometry), mass, area_km2)
    port_country = ports["country"].map(rows).fillna(NONE).to_numpy(int)
    by_ports = {
        one: port_country[own[0]]
        for one, own in groups(port_mass)
        if len(set(port_country[own])) == 1 and port_country[own[0]] != NONE
    }
    crossed = mass[tree.query(bundled_frame("borders").geometry, "intersects")[1]]
    country = _vertex_countries(
        countries,
        outlines.steps / land.STEPS_PER_DEGREE,
        np.repeat(mass, np.diff(outlines.ring_offsets[outlines.polygon_offsets])),
        set(crossed[area_km2[crossed] >= SMALLEST_DIVIDED_KM2].tolist()),
        by_ports,
    )
    runs = run_starts(country[:, 0] * 1000 + country[:, 1])

    islands = pd.concat(map(source_table, ("island_names", "natural_earth_islands")))
    island_mass = mass[tree.nearest(shapely.points(islands[["lon", "lat"]].to_numpy()))]
    assert area_km2[island_mass].max() <= LARGEST_ISLAND_KM2, "an island joins the mainland"
    island_mass, first = np.unique(island_mass, return_index=True)  # the first table wins
    has_land = port_mass != NONE
    np.savez_compressed(
        SHORES_PATH,
        mass_steps=np.diff(mass, prepend=0).astype("<i4"),
        run_vertex=runs.astype("<i4"),
        run_countries=country[runs].astype("<i2"),
        country_codes=countries["ISO_A2_EH"].to_numpy(str),
        country_names=countries[["NAME_EN", "NAME_EL"]].to_numpy(str),
        island_mass=island_mass,
        island_km2=area_km2[island_mass].round(),
        island_names=islands[["name_en", "name_el"]].to_numpy(str)[first],
        port_count=len(ports),
        port_row=np.flatnonzero(has_land).astype("<i4"),
        port_mass=port_mass[has_land].astype("<i4"),
    )
