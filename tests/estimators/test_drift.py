"""The drift on synthetic flows whose solutions are known. Distances are GeographicLib's."""

import json
import math

import geopandas
import numpy as np
import pytest
import shapely
from geographiclib.geodesic import Geodesic

from ecomarpol.common.errors import InvalidInput
from ecomarpol.estimators import ESTIMATORS
from ecomarpol.estimators.risk.drift import flow
from ecomarpol.gis_layers.currents.field import CurrentField
from ecomarpol.gis_layers.currents.store import CurrentStore
from ecomarpol.gis_layers.geography.land import is_on_land, land_index
from ecomarpol.gis_layers.layers.choice import using_layers
from ecomarpol.gis_layers.layers.store import LayerStore, bundled_layers
from ecomarpol.platform.reports.files import REPORT_FILES
from ecomarpol.platform.reports.runs import report_of, run_estimator

DRIFT = ESTIMATORS["drift"]
EQUATOR_M, MERIDIAN_M = 111_319.49, 110_574.27  # in a degree, at the equator
LON, LAT = np.linspace(-22, -18, 41), np.linspace(-2, 2, 41)  # the open Atlantic
PLAIN = {"lon": -20, "lat": 0, "duration_h": 24, "particles": 1, "diffusivity_m2_s": 0}


@pytest.fixture
def put(tmp_path):
    def put(east, north=0, *, lon=LON, lat=LAT, hours=(0,), id="synthetic"):
        times = np.datetime64("2024-05-01T00", "h") + np.array(hours)
        CurrentStore(tmp_path).put(CurrentField.from_arrays(times, lon, lat, east, north, id=id))

    with using_layers(LayerStore(tmp_path).view):
        yield put


def drift(**inputs):
    return DRIFT.run(PLAIN | inputs)


def end(result):
    return result.frames[-1].lon[0], result.frames[-1].lat[0]


def said(estimate, words):
    return any(words in one for one in estimate.warnings)


def put_layer(folder, layer_id, shapes, **changes):
    standard = bundled_layers()[layer_id]
    frame = geopandas.GeoDataFrame({"name": list(shapes)}, geometry=[*shapes.values()], crs=4326)
    frame = frame.reindex(columns=[*standard.dataset.columns, "geometry"])
    LayerStore(folder).put(standard.layer.model_copy(update=changes), standard.dataset, frame)


@pytest.mark.parametrize(("east", "north", "bearing"), [(0, 0.5, 0), (-0.5, 0, -90)])
def test_uniform_flow_carries_speed_times_time_at_high_latitude(put, east, north, bearing):
    put(east, north, lat=LAT + 55)
    result = drift(lat=55).result
    way = Geodesic.WGS84.Inverse(55, -20, *end(result)[::-1])
    assert way["s12"] == pytest.approx(43_200, abs=2)  # positions are rounded to a metre
    assert way["azi1"] == pytest.approx(bearing, abs=0.3)  # a parallel is no geodesic
    assert result.median_path_km == pytest.approx(43.2, rel=1e-5)


def test_solid_body_rotation_keeps_its_radius_and_period(put):
    turn_per_s = 2 * math.pi / (12 * 3600)
    lon, lat = np.linspace(-20.5, -19.5, 21), np.linspace(-0.5, 0.5, 21)
    put(
        -turn_per_s * lat[:, None] * MERIDIAN_M,
        turn_per_s * (lon + 20) * EQUATOR_M,
        lon=lon,
        lat=lat,
    )
    for frame in drift(lon=-19.9).result.frames:
        angle = turn_per_s * frame.hours * 3600
        found_m = ((frame.lon[0] + 20) * EQUATOR_M, frame.lat[0] * MERIDIAN_M)
        # A second-order scheme would be 400 m out after these two turns.
        assert found_m == pytest.approx((11_132 * math.cos(angle), 11_132 * math.sin(angle)), abs=3)


@pytest.mark.parametrize("particles", [1, 400])
def test_current_that_grows_with_time_gives_half_a_t_squared(put, particles):
    put(np.array([0, 0.5, 1])[:, None, None], hours=(0, 12, 24))
    estimate = drift(duration_h=48, particles=particles)
    assert (end(estimate.result)[0] + 20) * EQUATOR_M == pytest.approx(43_200, abs=2)
    assert (estimate.result.duration_h, estimate.result.is_cut_short) == (24, True)
    assert said(estimate, "run out at 2024-05-02 00:00")
    assert not said(estimate, "held steady")


def test_variance_grows_as_2kt_and_the_seed_fixes_it(put):
    put(0)
    inputs = {"particles": 500, "diffusivity_m2_s": 10, "duration_h": 6}
    clouds = [drift(**inputs, seed=seed).result.frames[-1] for seed in (0, 1, 2, 3, 3)]
    assert clouds[3] == clouds[4] != clouds[0]
    for name, degree_m in (("lon", EQUATOR_M), ("lat", MERIDIAN_M)):
        variance_m2 = np.var([getattr(one, name) for one in clouds[:4]]) * degree_m**2
        # Three standard errors, each √(2/2000).
        assert variance_m2 == pytest.approx(2 * 10 * 6 * 3600, rel=0.095)


def test_north_wind_pushes_south_at_three_percent(put):
    put(0)
    estimate = drift(wind_speed_m_s=10, wind_from_deg=0)
    assert end(estimate.result) == pytest.approx((-20, -0.3 * 86_400 / MERIDIAN_M), abs=1e-5)
    assert "windage_percent" in [one.name for one in estimate.assumptions]
    assert any("without weathering" in one.source for one in estimate.assumptions)
    assert said(estimate, "1 May 2024, are held steady")


def test_release_is_even_over_its_disc(put):
    put(0)
    first = drift(particles=500, radius_m=5000, duration_h=1).result.frames[0]
    radius_m = np.hypot((np.array(first.lon) + 20) * EQUATOR_M, np.array(first.lat) * MERIDIAN_M)
    assert radius_m.max() <= 5001
    assert (radius_m < 2500).mean() == pytest.approx(0.25, abs=0.06)


@pytest.mark.parametrize(("last_wet_lon", "edge_lon"), [(-19.5, -19.45), (-18, -17.95)])
def test_particles_stop_at_a_gap_in_open_water_and_at_the_edge(put, last_wet_lon, edge_lon):
    put(np.where(last_wet_lon + 0.01 > LON, 1, np.nan))
    estimate = drift(duration_h=72)
    assert estimate.result.share_out_of_data == 1
    assert 0 <= end(estimate.result)[0] - edge_lon <= 900 / EQUATOR_M
    assert said(estimate, "100% of the particles came to where the field has no currents")


def test_step_from_water_to_water_cannot_jump_a_headland(put):
    put(2, lon=LON + 43, lat=LAT + 38)
    lon, lat = 22.877, 37.935
    step_deg = 2 * 900 / (EQUATOR_M * math.cos(math.radians(lat)))
    assert not is_on_land([lon, lon + step_deg], [lat, lat]).any()
    line = shapely.LineString([(lon, lat), (lon + step_deg, lat)])
    land = shapely.union_all(land_index().geometries[land_index().query(line)])
    shore_lon = line.intersection(land).bounds[0]
    result = drift(lon=lon, lat=lat).result
    assert end(result) == pytest.approx((shore_lon, lat), abs=1e-5)
    shore_m = Geodesic.WGS84.Inverse(lat, lon, lat, shore_lon)["s12"]
    assert result.first_beached_h == pytest.approx(shore_m / 2 / 3600, rel=1e-4)
    assert [(one.kind, one.share) for one in result.reached] == [("coast", 1)]


def test_no_path_of_a_cloud_among_islands_crosses_land():
    inputs = {"particles": 200, "diffusivity_m2_s": 200, "radius_m": 5000}
    result = drift(lon=25.1, lat=37.1, **inputs).result
    points = np.array([[frame.lon, frame.lat] for frame in result.frames]).transpose(2, 0, 1)
    land = shapely.union_all(
        land_index().geometries[land_index().query(shapely.Point(25, 37).buffer(0.6))]
    )
    inland = shapely.clip_by_rect(land, 24.6, 36.7, 25.6, 37.5).buffer(-2e-5, quad_segs=1)
    shapely.prepare(inland)
    assert len(result.frames) == 97
    assert result.share_beached > 0.5
    assert not shapely.intersects(inland, shapely.linestrings(points)).any()


def test_currents_are_carried_across_the_gap_between_grid_and_shore(put):
    lon = LON + 55  # off Beirut, whose cape is at 35.47° E
    put(np.where(lon < 35.35, 0.5, np.nan), lon=lon, lat=LAT + 34)
    estimate = drift(lon=35.2, lat=33.895)
    assert estimate.result.share_beached == estimate.result.share_on_extended_currents == 1
    assert end(estimate.result)[0] == pytest.approx(35.47, abs=0.01)
    assert said(estimate, "stop short of the shore")


def test_coastal_cell_with_one_component_keeps_it(put):
    lon = LON + 55  # the cell at 35.4° E, off Beirut, has only its northward 0.1 m/s
    east = np.where(lon < 35.35, 0, np.nan)
    put(east, np.select([lon < 35.35, lon < 35.45], [0.5, 0.1], np.nan), lon=lon, lat=LAT + 34)
    estimate = drift(lon=35.4, lat=33.9, duration_h=1)
    assert estimate.result.median_path_km == pytest.approx(0.36, rel=1e-3)


@pytest.mark.parametrize("lon", [LON + 200, np.arange(0, 360.0), np.arange(-180, 180.0)])
def test_path_runs_on_across_180_and_is_cut_there_for_export(put, tmp_path, lon):
    put(1, lon=lon)
    put_layer(tmp_path, "protected-areas", {"Beyond": shapely.box(-179.8, -1, -179, 1)})
    run = run_estimator(DRIFT, PLAIN | {"lon": 179.9})
    assert end(run.result)[0] == pytest.approx(179.9 + 86_400 / EQUATOR_M, abs=1e-5)
    assert run.result.reached[0].first_h == pytest.approx(0.3 * EQUATOR_M / 3600, abs=0.01)
    features = json.loads(REPORT_FILES["geojson"].write(report_of(run)))["features"]
    shapes = {
        one["properties"]["feature"]: shapely.geometry.shape(one["geometry"]) for one in features
    }
    assert shapes["path"].length == pytest.approx(86_400 / EQUATOR_M, abs=1e-5)
    assert np.abs(shapely.get_coordinates(list(shapes.values()))).max() <= 180


def test_beaches_on_land_beyond_180(put):
    put(1, lon=LON + 200, lat=LAT - 17)
    result = drift(lon=179.97, lat=-16.73).result  # towards Taveuni
    lon, lat = end(result)
    assert lon > 180
    assert is_on_land([lon - 1e-4, lon + 1e-4], [lat, lat]).tolist() == [False, True]


def test_sites_are_listed_with_their_times_and_private_ones_are_not(put, tmp_path):
    put(1)
    areas = {
        "Around": shapely.box(-20.1, -1, -19.9, 1),
        "Thin": shapely.box(-19.5, -1, -19.4999, 1),
        "Aside": shapely.Polygon([(-20, 0.1), (-18, 0.1), (-18, -0.01)]),
    }
    put_layer(tmp_path, "protected-areas", areas)
    put_layer(
        tmp_path,
        "fish-farms",
        {"Near": shapely.Point(-19.7, 0.05), "Far": shapely.Point(-19.7, 0.19)},
    )
    put_layer(tmp_path, "natura-sites", {"Secret": shapely.box(-21, -1, -19, 1)}, is_private=True)
    result = drift(particles=3).result
    assert [(one.name, one.share) for one in result.reached] == [("Around", 1), ("Thin", 1)]
    assert [one.first_h for one in result.reached] == pytest.approx([0, EQUATOR_M / 7200], abs=0.01)
    (near,) = result.approaches
    assert (near.name, near.kind) == ("Near", "farm")
    assert near.distance_km == pytest.approx(0.05 * MERIDIAN_M / 1000, abs=0.03)
    assert near.hours == pytest.approx(0.3 * EQUATOR_M / 3600, abs=0.125)


def test_particle_at_rest_is_in_the_area_around_it(put, tmp_path):
    put(0)
    put_layer(tmp_path, "protected-areas", {"Around": shapely.box(-21, -1, -19, 1)})
    assert [one.first_h for one in drift().result.reached] == [0]


def test_field_of_the_right_dates_is_chosen_and_a_wrong_day_is_owned_up_to(put):
    put(0.1, lon=LON + 39, lat=LAT + 35, hours=(0, 24))
    place = {"lon": 19, "lat": 35}
    assert drift(**place, start_utc="2024-05-01T05:00+03:00").result.duration_h == 22
    other = drift(**place, start_utc="2025-01-13")
    assert other.result.field.id == "mediterranean-sample"
    assert said(other, "13 January 2025, but the currents are those of 23 February 2019")


def test_drift_ends_at_a_hole_in_time(put):
    put(0.1, hours=(0, 1, 2, 100, 101))
    assert drift().result.duration_h == 2


def test_release_on_a_quay_moves_to_the_water():
    estimate = drift(lon=23.65, lat=37.945, duration_h=1)
    release = estimate.result.release
    moved_m = Geodesic.WGS84.Inverse(37.945, 23.65, release.lat, release.lon)["s12"]
    assert 0 < release.moved_m == pytest.approx(moved_m, abs=1)
    assert not is_on_land(release.lon, release.lat)[0]


@pytest.mark.parametrize(
    ("inputs", "field", "words"),
    [
        ({"lon": 21.7, "lat": 39.5}, "lon", "on land"),
        ({"lon": -40}, "lon", "no currents at that position"),
        ({"field_id": "other"}, "field_id", "synthetic"),
        ({"start_utc": "2024-04-30"}, "start_utc", "runs from 2024-05-01 00:00"),
        ({"start_utc": "2024-05-02"}, "start_utc", "hole"),
        ({"start_utc": "05/01/2024"}, "start_utc", "ambiguous"),
        ({"particles": 10_000, "duration_h": 720}, "particles", "up to 1,000 particles"),
        ({"wind_speed_m_s": 5}, "wind_from_deg", "required"),
        ({"wind_from_deg": 5}, "wind_speed_m_s", "required"),
    ],
)
def test_refusal_names_its_field_and_cause(put, inputs, field, words):
    put(0.1, hours=(0, 1, 2, 100))
    with pytest.raises(InvalidInput, match=words) as raised:
        drift(**inputs)
    assert raised.value.errors[0].field == field


def test_fine_grid_takes_short_steps_within_the_limits(put, monkeypatch):
    put(0, lon=np.linspace(-20.1, -19.9, 101), lat=np.linspace(-0.1, 0.1, 101))
    assert drift(duration_h=1).result.step_s == 180  # cells of 221 m, in whole minutes at 1 m/s
    with pytest.raises(InvalidInput, match="up to 144 h"):
        drift(duration_h=145)
    monkeypatch.setattr(flow, "MAX_CELLS", 2000)
    with pytest.raises(InvalidInput, match="more than 2,000 cells"):
        drift(particles=50, radius_m=9000)


@pytest.mark.parametrize("suffix", ["csv", "gpkg"])
def test_example_downloads(suffix):
    report = report_of(run_estimator(DRIFT, DRIFT.example | {"particles": 5}))
    assert "Coast near Zakynthos" in [row[0] for row in report.tables[0].rows]
    assert REPORT_FILES[suffix].write(report)


@pytest.mark.parametrize(
    ("lon", "lat", "wind_m_s", "from_deg", "country", "name"),
    [(24.72, 37.70, 10, 0, "Greece", "Gyaros"), (27.25, 36.93, 12, 200, "Turkey", None)],
)
def test_coast_is_named_for_the_land_that_it_is_on(lon, lat, wind_m_s, from_deg, country, name):
    # Gyaros lies 4 nm south of the first release, and the Bodrum peninsula north of the second.
    wind = {"wind_speed_m_s": wind_m_s, "wind_from_deg": from_deg}
    reached = DRIFT.run({"lon": lon, "lat": lat} | wind).result.reached
    most = max((one for one in reached if one.kind == "coast"), key=lambda one: one.share)
    assert most.country == country
    assert most.name == name if name else "Kos" not in most.name
