"""Invented tracks and areas. Shares are checked by geometry, or against dense sampling."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import shapely
from pyproj import Geod

from ecomarpol.common.errors import InvalidInput
from ecomarpol.estimators import ESTIMATORS, QUANTITIES, VoyageResult, voyage_footprint
from ecomarpol.gis_layers import read_track
from ecomarpol.gis_layers.geography.coast import distance_to_land_nm
from ecomarpol.gis_layers.layers.choice import using_layers
from ecomarpol.gis_layers.layers.store import LayerStore
from ecomarpol.sample_nmea import SAMPLES
from support.layers import put_areas

SHIP = {"ship_type": "ferry_ropax", "size": 20000, "abatement": ["scrubber_open"]}
WGS84 = Geod(ellps="WGS84")


@pytest.fixture
def store(tmp_path):
    store = LayerStore(tmp_path)
    with using_layers(store.view):
        yield store


def own_areas(track):
    areas = voyage_footprint(track, SHIP).result.whereabouts.areas
    return {area.name: area for area in areas if area.layer == "own"}


def seconds(track):
    return {name: area.duration_s for name, area in own_areas(track).items()}


@pytest.fixture(scope="module")
def ferry():
    track = read_track(SAMPLES["ferry"].log_path)
    return track, voyage_footprint(track, SHIP).result


def test_partitions_add_up_to_the_totals(ferry):
    _, result = ferry
    where = result.whereabouts
    assert [port.locode for port in where.ports] == ["GRPIR", "GRHER"]
    assert list(result.totals) == [one.key for one in QUANTITIES]
    for parts in (where.by_distance_to_land.values(), [*where.ports, where.outside_ports]):
        assert sum(one.duration_s for one in parts) == pytest.approx(result.track.covered_s)
        assert sum(one.distance_nm for one in parts) == pytest.approx(result.track.distance_nm)
        sums = {key: sum(one.totals[key] for one in parts) for key in result.totals}
        assert sums == pytest.approx(result.totals, rel=1e-9)
    berth_s = 3600 * result.air_emissions.by_phase["berth"].hours
    assert sum(port.berth_s for port in where.ports) == pytest.approx(berth_s)


@pytest.mark.parametrize("every", [1, 40], ids=["as logged", "few fixes"])
def test_distance_bands_match_dense_sampling(ferry, make_track, every):
    time_s, lon, lat = (one[::every] for one in (ferry[0].time_s, ferry[0].lon, ferry[0].lat))
    steps_s = np.minimum(np.diff(time_s), 3600)
    track = make_track([15] * len(lon), place=(lon, lat), step_s=steps_s)
    moments_s = np.arange(track.time_s[0] + 2, track.time_s[-1], 4)
    places = (np.interp(moments_s, track.time_s, one) for one in (lon, lat))
    distance_nm = distance_to_land_nm(*places, limit_nm=15)
    result = voyage_footprint(track, SHIP).result
    # Each of some twenty crossings may be a sample off.
    bands = [one.duration_s for one in result.whereabouts.by_distance_to_land.values()]
    assert bands == pytest.approx(4 * np.bincount(np.searchsorted([3, 12], distance_nm)), abs=40)
    sewage = result.marpol.streams["sewage"]
    assert sewage.permitted_s == pytest.approx(bands[2])
    marginal_s = 4 * ((distance_nm > 12) & (distance_nm <= 13)).sum()
    assert sewage.marginal_s == pytest.approx(marginal_s, rel=0.05)


def test_a_long_leg_across_a_small_site_counts_its_share(store, make_track):
    holed = shapely.box(18, 36.2, 19, 36.28) - shapely.box(18.4, 36.21, 18.6, 36.27)
    areas = {"small": shapely.box(18.499, 36.1, 18.501, 36.103), "holed": holed}
    put_areas(store, "own", areas | {"beside": shapely.box(18.6, 36, 18.7, 36.3)})
    track = make_track([18, 18], place=(18.5, [36, 36.3]), step_s=3600)
    found, totals = own_areas(track), voyage_footprint(track, SHIP).result.totals
    assert list(found) == ["small", "holed"]
    assert found["small"].first_utc == "2026-01-10T00:20:00Z"
    assert found["small"].totals == pytest.approx({k: v / 100 for k, v in totals.items()}, rel=1e-3)
    assert found["holed"].duration_s == pytest.approx(240, rel=1e-3)


@pytest.mark.parametrize("lon", [[179.9, -179.9], [-179.9, 179.9], [179.9, 180, -179.9]])
def test_across_180(store, make_track, lon):
    west, east = shapely.box(179.95, -1, 180, 1), shapely.box(-180, -1, -179.98, 1)
    areas = {"split": west | east, "runs on": shapely.box(179.95, -1, 180.02, 1)}
    put_areas(store, "own", areas | {"Greenwich": shapely.box(-1, -1, 1, 1)})
    track = make_track([12] * len(lon), place=(lon, 0), step_s=3600 / (len(lon) - 1))
    assert seconds(track) == pytest.approx({"split": 1260, "runs on": 1260})


def test_random_areas_match_shapelys_own_clipping(store, make_track):
    random = np.random.default_rng(1)
    lon, lat = np.cumsum(random.normal(0, 0.01, (2, 1500)), axis=1) + np.array([[-30], [30]])
    steps_s = random.choice([10, 60, 4000], 1499, p=[0.6, 0.38, 0.02])
    centres = shapely.points(lon[::50], lat[::50] + 0.02)
    discs = shapely.buffer(centres, random.uniform(0.01, 0.1, 30))
    areas = dict(enumerate(discs - shapely.buffer(centres, 0.008)))
    put_areas(store, "own", {str(name): area for name, area in areas.items()})
    points = np.column_stack([lon, lat])
    legs = shapely.linestrings(np.stack([points[:-1], points[1:]], axis=1))
    s_per_degree = steps_s * (steps_s < 3600) / shapely.length(legs)
    expected = {str(k): shapely.length(legs & area) @ s_per_degree for k, area in areas.items()}
    track = make_track([10] * 1500, place=(lon, lat), step_s=steps_s)
    assert seconds(track) == pytest.approx({k: s for k, s in expected.items() if s}, rel=1e-6)


def test_vertices_edges_and_odd_shapes(store, make_track):
    box = shapely.box(-30.01, 30.02, -29.99, 30.04)
    areas = {
        "through two corners": shapely.Point(-30, 30.05).buffer(0.01, quad_segs=1),
        "along an edge": shapely.box(-30, 30.02, -29, 30.05),
        "touching": shapely.Polygon([(-30, 30.03), (-29, 30), (-29, 31)]),
        "overlapping parts": shapely.MultiPolygon([box, shapely.box(-31, 30.03, -29, 30.06)]),
        "collection": shapely.GeometryCollection([box, shapely.Point(0, 0)]),
        None: box,
        "no geometry": None,
    }
    put_areas(store, "own", areas)
    track = make_track([6] * 3, place=(-30, [30, 30.04, 30.1]), step_s=[400, 600])
    assert seconds(track) == pytest.approx(
        {"through two corners": 200, "along an edge": 300, "overlapping parts": 400}
        | {"collection": 200, "Unnamed area 6": 200}
    )


def test_any_stored_polygons_count_but_not_statistical_regions(store, make_track):
    around = {"all": shapely.box(18, 35, 19, 37)}
    put_areas(store, "farms", around, role="farm")
    put_areas(store, "regions", around, role="other", group="statistics")
    put_areas(store, "secret", around, is_private=True)
    track = make_track([0, 0], place=(18.5, 36), start="2024-06-01")
    areas = voyage_footprint(track, SHIP).result.whereabouts.areas
    assert {area.layer: area.note for area in areas} == {
        "farms": "",
        "emission-control-areas": "in force only from 2025-05-01",
        "special-areas": "",
    }


def test_closest_approach_may_lie_between_fixes(store, make_track):
    centres = {"abeam": (-29.95, 30.1), "ahead": (-30, 30.4), "far": (-29, 30)}
    put_areas(store, "own", {name: shapely.Point(at) for name, at in centres.items()})
    track = make_track([18, 18], place=(-30, [30, 30.3]), step_s=3600)
    abeam, ahead = voyage_footprint(track, SHIP).result.whereabouts.closest_approaches
    assert abeam.distance_nm == pytest.approx(WGS84.inv(-30, 30.1, -29.95, 30.1)[2] / 1852, 1e-4)
    assert abeam.time_utc == "2026-01-10T00:20:00Z"
    assert ahead.distance_nm == pytest.approx(WGS84.inv(-30, 30.3, -30, 30.4)[2] / 1852, 1e-4)


def test_a_port_that_is_sailed_past_is_no_call(make_track):
    track = make_track([12] * 3, place=([23.55, 23.63, 23.55], [37.9, 37.94, 37.88]))
    where = voyage_footprint(track, SHIP).result.whereabouts
    assert "GRPIR" not in [port.locode for port in where.ports]


def test_threads_share_a_layer_without_preparing_it(store, make_track):
    put_areas(store, "own", {"half": shapely.box(18, 36.05, 19, 37)})
    track = make_track([12, 12], place=(18.5, [36, 36.1]))

    def run(_):
        with using_layers(store.view):
            return seconds(track)["half"]

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(run, range(8))) == pytest.approx([900] * 8)
    assert not shapely.is_prepared(store.view()["own"].frame.geometry.to_numpy()).any()


def test_a_log_of_gaps_alone_is_nowhere(make_track):
    result = voyage_footprint(make_track([9, 9], step_s=9000), SHIP, fill_gaps=True).result
    assert (result.whereabouts.areas, result.whereabouts.outside_ports.duration_s) == ([], 0)
    assert result.marpol.streams["sewage"].holding.peak_held_l == 0


def test_a_result_stored_without_places_still_opens(ferry):
    stored = ferry[1].model_dump(mode="json", exclude={"whereabouts", "marpol"})
    assert VoyageResult.model_validate(stored).marpol is None


def test_a_route_has_the_whole_footprint_and_the_air_estimators_exhaust():
    inputs = {"ship": SHIP, "route": {"ports": ["GRPIR", "GRHER"], "berth_hours": 2}}
    inputs["coefficients"] = {"en_route_kn": 20}
    result = ESTIMATORS["route-footprint"].run(inputs).result
    air = ESTIMATORS["air-emissions"].run(inputs).result
    assert result.totals["co2_kg"] == pytest.approx(air.co2_kg)
    calls = [(port.name, port.berth_s) for port in result.whereabouts.ports]
    assert calls == [("Piraeus", 0), ("Heraklion", pytest.approx(7200))]
    assert result.speed_kn < 20
    assert result.marpol.streams["bilge_water"].permitted_s == 0
    with pytest.raises(InvalidInput, match="Give the ports"):
        ESTIMATORS["route-footprint"].run({"ship": SHIP, "route": {"distance_nm": 100}})
