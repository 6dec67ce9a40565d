import numpy as np
import pytest
import shapely
from pyproj import Geod, Proj, Transformer
from scipy.spatial import KDTree

from ecomarpol.common.errors import InvalidInput
from ecomarpol.gis_layers.geography.coast import distance_to_land_nm
from ecomarpol.gis_layers.geography.land import is_on_land, land_index

POINT_NEMO = (-123.3933, -48.8767)


def planar_distance_m(centre, lon, lat):
    """Measure with GEOS on an azimuthal equidistant chart, true to a metre this near its centre."""
    x, y = centre
    chart = Proj(proj="aeqd", lon_0=x, lat_0=y, ellps="WGS84")
    boxes = [shapely.box(x - 2 + turn, y - 1, x + 2 + turn, y + 1) for turn in (-360, 0, 360)]
    polygons = shapely.segmentize(land_index().geometries[land_index().query(boxes)[1]], 0.01)
    polygons = shapely.transform(polygons, chart, interleaved=False)
    points = shapely.points(*chart(lon, lat))
    return shapely.STRtree(polygons).query_nearest(points, None, True, all_matches=False)[1]


@pytest.mark.parametrize(
    "centre",
    [(23.5, 37.9), (25.2, 37.1), (22, 60), (4.1, 52), (180, -16.8), (180, 65)],
    ids=["Saronic", "Cyclades", "Turku skerries", "Rotterdam", "Fiji 180°", "Chukotka 180°"],
)
def test_distance_is_within_50_m_of_a_planar_measurement(centre):
    lon, lat = (centre + np.random.default_rng(3).uniform(-0.3, 0.3, (4000, 2))).T
    expected_m = planar_distance_m(centre, lon, lat)
    error_m = distance_to_land_nm(lon, lat, limit_nm=60) * 1852 - expected_m
    assert error_m.min() > -1
    assert error_m.max() < 51


@pytest.mark.fuzz
def test_stored_index_misses_no_shore_anywhere():
    """No vertex of any polygon is nearer than the distance given, beyond the 50 m allowed."""
    lon, lat = np.random.default_rng(5).uniform((-180, -78), (180, 90), (4000, 2)).T
    lon, lat = lon[afloat := ~is_on_land(lon, lat)], lat[afloat]
    vertices = shapely.get_coordinates(land_index().geometries)[::4]
    to_xyz = Transformer.from_crs(4326, 4978, always_xy=True).transform
    tree = KDTree(np.transpose(to_xyz(*vertices.T, 0 * vertices[:, 0])), balanced_tree=False)
    nearest = vertices[tree.query(np.transpose(to_xyz(lon, lat, 0 * lon)))[1]]
    to_vertex_m = Geod(ellps="WGS84").inv(lon, lat, *nearest.T)[2]
    assert (distance_to_land_nm(lon, lat) * 1852 - to_vertex_m).max() < 51


def test_point_nemo_is_2688_km_from_land():
    # Lukatela's oceanic pole of inaccessibility, found in 1992 on another coastline.
    assert distance_to_land_nm(*POINT_NEMO) * 1.852 == pytest.approx([2688], abs=3)


@pytest.mark.parametrize("lon", [0, 77, 180])
def test_north_pole_is_as_far_as_the_tip_of_greenland(lon):
    # Kaffeklubben Island lies at 83°40' N: 6.33° of 111.66 km.
    assert distance_to_land_nm(lon, 90) * 1.852 == pytest.approx([707], abs=8)


def test_land_is_at_no_distance():
    assert distance_to_land_nm([23.73, 0], [37.98, -90]).tolist() == [0, 0]


@pytest.mark.parametrize(
    "box",
    [(19, 34, 29, 41), (176, -20, 184, -14), (-60, 82, -10, 90)],
    ids=["Greece", "across 180°", "up to the pole"],
)
@pytest.mark.parametrize("limit_nm", [3, 150])
def test_a_limit_only_hides_the_farther_points(box, limit_nm):
    lon, lat = np.random.default_rng(4).uniform(box[:2], box[2:], (1000, 2)).T
    unlimited_nm = distance_to_land_nm(lon, lat)
    expected_nm = np.where(unlimited_nm <= limit_nm, unlimited_nm, np.inf)
    assert distance_to_land_nm(lon, lat, limit_nm=limit_nm) == pytest.approx(expected_nm, abs=0.03)


def test_open_ocean_has_no_land_within_a_limit():
    assert distance_to_land_nm(*POINT_NEMO, limit_nm=12).tolist() == [np.inf]


def test_no_points_give_no_distances():
    assert distance_to_land_nm([], []).shape == (0,)


@pytest.mark.parametrize("limit_nm", [0, -1, np.nan])
def test_bad_limit_is_refused(limit_nm):
    with pytest.raises(InvalidInput, match="more than zero"):
        distance_to_land_nm(25, 36, limit_nm=limit_nm)
