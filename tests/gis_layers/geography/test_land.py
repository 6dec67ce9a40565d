import numpy as np
import pytest
import shapely
from pyproj import Geod

from ecomarpol.gis_layers.bundled import DATA_DIR
from ecomarpol.gis_layers.geography import land
from ecomarpol.gis_layers.geography.landfall import has_land

PLACES = {
    "Athens": (23.73, 37.98, True),
    "Delos, 3 km²": (25.27, 37.395, True),
    "Santorini's caldera": (25.4, 36.44, False),
    "Lake Superior": (-87.5, 47.6, False),
    "a corner of four cells in Thessaly": (22, 40, True),
    "Chukotka at 180° E": (180, 67, True),
    "Chukotka at 180° W": (-180, 67, True),
    "the equator at 180°": (180, 0, False),
    "South Pole": (0, -90, True),
    "North Pole": (0, 90, False),
}


@pytest.mark.parametrize(("lon", "lat", "expected"), PLACES.values(), ids=PLACES)
def test_known_places(lon, lat, expected):
    assert land.is_on_land(lon, lat).tolist() == [expected]


@pytest.mark.parametrize(
    ("lon", "lat", "published_km2"),
    [(24.9, 35.2, 8336), (25.48, 37.07, 430), (14.0, 37.5, 25_426), (-19.0, 65.0, 101_826)],
    ids=["Crete", "Naxos", "Sicily", "Iceland"],
)
def test_islands_have_their_published_areas(lon, lat, published_km2):
    # Main islands alone, as encyclopaedias list them; those differ among themselves by 1 to 2 %.
    index = land.land_index()
    pieces = index.geometries[index.query(shapely.box(lon - 6, lat - 2, lon + 6, lat + 2))]
    parts = shapely.get_parts(shapely.union_all(pieces))
    (island,) = parts[shapely.contains_xy(parts, lon, lat)]
    area_m2, _ = Geod(ellps="WGS84").geometry_area_perimeter(island)
    assert abs(area_m2) / 1e6 == pytest.approx(published_km2, rel=0.025)


@pytest.mark.parametrize("box", [(19, 34, 29, 42), (-180, -90, 180, 90)], ids=["Greece", "world"])
def test_look_up_by_the_stored_index_agrees_with_a_search_of_all_polygons(box):
    lon, lat = np.random.default_rng(2).uniform(box[:2], box[2:], (10_000, 2)).T
    points = shapely.STRtree(shapely.points(lon, lat))
    _, hits = points.query(land.land_index().geometries, predicate="intersects")
    assert np.flatnonzero(land.is_on_land(lon, lat)).tolist() == np.unique(hits).tolist()


@pytest.mark.parametrize("resolution", ["coarse", "medium", "detailed"])
def test_land_covers_29_percent_of_the_earth(resolution):
    def to_equal_area(lon_lat):
        return np.column_stack([lon_lat[:, 0] / 360, np.sin(np.radians(lon_lat[:, 1])) / 2])

    polygons = shapely.transform(land.land_index(resolution).geometries, to_equal_area)
    assert shapely.area(polygons).sum() == pytest.approx(0.29, abs=0.005)


def test_bundle_is_under_20_mb():
    assert sum(file.stat().st_size for file in DATA_DIR.iterdir()) < 20_000_000


def test_stored_index_puts_each_polygon_in_the_cell_that_holds_it():
    first, stop = land.coast_index().cell_polygons.T
    in_order = np.argsort(first)
    cell = np.repeat(in_order, (stop - first)[in_order])
    bounds = shapely.bounds(land.land_index().geometries)
    assert np.abs(bounds - np.tile(np.column_stack(land.centre_of(cell)), 2)).max() <= 1


@pytest.mark.parametrize("box", [(22, 36, 26, 38), (178.5, -17, 180, -16), (-30, -40, -29, -39)])
def test_land_in_a_box_is_what_a_search_of_all_polygons_finds(box):
    index, box = land.land_index(), shapely.box(*box)
    expected = index.geometries[index.query(box)]
    assert sorted(shapely.to_wkb(land.land_in_box(box))) == sorted(shapely.to_wkb(expected))


def test_index_of_another_format_is_refused(tmp_path, monkeypatch):
    np.savez(path := tmp_path / "index.npz", format_version=land.FORMAT_VERSION + 1)
    monkeypatch.setattr(land, "INDEX_PATH", path)
    with pytest.raises(RuntimeError, match="out of date"):
        land.coast_index.__wrapped__()


def test_boxes_find_land_past_180_degrees():
    # Taveuni, in Fiji, lies astride 180° at 16.8° S. Ten degrees north of it is open sea.
    west, south = np.array([179.9, 180.02, -180.1, 180.02]), np.array([-16.9] * 3 + [-6.9])
    assert has_land(west, south, west + 0.05, south + 0.1).tolist() == [True] * 3 + [False]
