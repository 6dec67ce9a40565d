"""Produced is not released: the holding tanks, and the places where nothing may go out."""

import tomllib

import numpy as np
import pytest

from ecomarpol.estimators import ESTIMATORS, ship_types, voyage_footprint
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.footprint.inventory.gridding import by_cell
from ecomarpol.estimators.footprint.places.dry_land import warn_of_dry_land
from ecomarpol.estimators.footprint.places.nearest_land import reef_line_nm
from ecomarpol.gis_layers import read_track
from ecomarpol.sample_nmea import SAMPLES

# 24 persons make 85 L of sewage and 119 L of grey water an hour, and the engine 401.4 L a day.
CARGO = {"ship_type": "bulk_carrier", "size": 60000, "crew": 24, "main_kw": 10_000}
BILGE_L_H = (0.0247 * 10_000 + 154.4) / 24
HELD = ["bilge_water_l", "nitrogen_g", "phosphorus_g", "grey_water_l", "sewage_l"]
ATLANTIC, IONIAN, PIRAEUS = (-30, 30), (18.5, 36), (23.63, 37.943)


def sailed(track, ship, **options):
    tables = []
    return voyage_footprint(track, ship, on_legs=tables.append, **options).result, tables


@pytest.fixture(scope="module")
def ferry():
    sample = SAMPLES["ferry"]
    return read_track(sample.log_path), tomllib.loads(sample.ship_path.read_text("utf-8"))


@pytest.mark.parametrize("seed", range(12))
def test_produced_is_released_plus_kept_wherever_it_is_summed(make_track, seed):
    random = np.random.default_rng(seed)
    ship = {
        "ship_type": str(random.choice([kind.id for kind in ship_types()])),
        "size": random.uniform(200, 20_000),
        "sewage_treatment": str(random.choice(["none", "nutrient_removal_plant", "landed"])),
        "grey_water_in_port": str(random.choice(["held", "released"])),
        "galley_equipment": str(random.choice(["grinder", "none"])),
        "share_discharged": [None, 0.4][seed % 2],
        "oil_mg_l": [None, 5, 40][seed % 3],
    }
    way = np.r_[0, 0, 0, np.sort(random.random(37))]
    place = (PIRAEUS[0] + 1.4 * way, PIRAEUS[1] - 2.2 * way)
    speeds_kn = random.uniform(0, 20, 40) * (random.random(40) > 0.2) * (way > 0)
    track = make_track(speeds_kn, place=place, step_s=random.choice([60, 900, 3600, 9000], 39))
    result, (logged, gaps) = sailed(track, ship, fill_gaps=True)
    for part, table in ((result, logged), (result.filled_gaps, gaps)):
        assert list(part.produced) == list(part.kept) == HELD
        for key in HELD:
            assert min(part.totals[key], part.kept[key]) >= 0
            assert part.totals[key] + part.kept[key] == pytest.approx(part.produced[key])
            assert table.amounts[key].sum() == pytest.approx(part.totals[key])
        assert (1000 * table.amounts["paint_kg"] >= table.amounts["copper_g"]).all()
    where = result.whereabouts
    for key in (*HELD, "paint_kg"):
        assert result.ranges[key].low <= result.totals[key] <= result.ranges[key].high
        for shares in (where.by_distance_to_land.values(), [*where.ports, where.outside_ports]):
            assert sum(one.totals[key] for one in shares) == pytest.approx(result.totals[key])
    for stream in ("bilge_water", "sewage"):
        tank, key = result.marpol.streams[stream].holding, f"{stream}_l"
        assert (tank.produced_l, tank.released_l) == (result.produced[key], result.totals[key])
        assert tank.left_on_board_l <= tank.peak_held_l + 1e-6 <= tank.produced_l + 2e-6


def test_a_tank_is_emptied_evenly_over_its_period(make_track):
    # Two hours held, two in which all four hours' worth goes, and two that stay on board.
    track = make_track([0, 0, 10, 10, 10, 0, 0], place=ATLANTIC, step_s=3600)
    result, (table,) = sailed(track, CARGO)
    hours = np.array([0, 0, 2, 2, 0, 0])
    assert table.amounts["sewage_l"] == pytest.approx(85 * hours)
    assert table.amounts["bilge_water_l"] == pytest.approx(BILGE_L_H * hours)
    assert table.amounts["grey_water_l"] == pytest.approx([119] * 6)
    assert table.amounts["nitrogen_g"] == pytest.approx(4.4 + (16 + 1.7) * hours)
    assert result.kept["sewage_l"] == pytest.approx(170)
    half = voyage_footprint(track, CARGO | {"share_discharged": 0.5}).result
    assert half.totals["bilge_water_l"] == pytest.approx(2 * BILGE_L_H)


def test_a_period_that_runs_over_blocks_is_emptied_at_one_pace(make_track):
    # 65,500 s held, and then 4,500 s under way, of which only 36 lie in the first block.
    track = make_track([0] * 65_500 + [10] * 4501, place=ATLANTIC, step_s=1)
    released_l = np.concatenate([one.amounts["sewage_l"] for one in sailed(track, CARGO)[1]])
    assert not released_l[:65_500].any()
    assert released_l[65_500:] == pytest.approx(85 / 3600 * 70_000 / 4500)


def test_nothing_held_goes_out_in_port_nor_raw_sewage_within_12_nm(ferry):
    where = voyage_footprint(*ferry).result.whereabouts
    assert [[port.totals[key] for key in HELD] for port in where.ports] == [[0] * 5] * 2
    assert where.within_12_nm.totals["sewage_l"] == 0


def test_a_long_leg_releases_only_beyond_the_limit(make_track):
    # One leg due north from 2 nm off Crete. The first three cells lie within 12 nm of land.
    track = make_track([25, 25], place=(24.72, [35.46, 35.88]), step_s=3600)
    result, (table,) = sailed(track, CARGO)
    assert result.totals["sewage_l"] == pytest.approx(85)
    assert result.whereabouts.within_12_nm.totals["sewage_l"] == 0
    ((_cells, sums),) = by_cell(
        table.around.path, [table.legs.duration_s, table.columns["sewage_l"]], 0.05
    )
    assert (sums[:3, 1].sum(), sums[:, 1].sum()) == (0, pytest.approx(85))


@pytest.mark.parametrize(
    ("more", "grey_water_l", "sewage_l"),
    [
        ({}, 0, 0),
        ({"grey_water_in_port": "released"}, 119, 0),
        ({"sewage_treatment": "approved_plant"}, 0, 85),
    ],
)
def test_an_hour_at_berth(make_track, more, grey_water_l, sewage_l):
    track = make_track([0, 0, 0], place=PIRAEUS)
    totals = voyage_footprint(track, CARGO | more).result.totals
    assert (totals["grey_water_l"], totals["sewage_l"]) == pytest.approx((grey_water_l, sewage_l))
    alone = ESTIMATORS["grey-water"].run({"ship_group": "cargo", "crew": 24} | more, track).result
    assert alone.released_l == pytest.approx({"grey_water": grey_water_l, "sewage": sewage_l})


def test_unground_food_waste_stays_on_board_in_the_mediterranean(make_track):
    track = make_track([12] * 3, place=IONIAN)
    result = voyage_footprint(track, CARGO | {"galley_equipment": "none"}).result
    assert (result.totals["nitrogen_g"], result.kept["nitrogen_g"]) == pytest.approx((20.4, 1.7))


def test_bilge_water_over_the_limit_is_kept(make_track):
    track, ship = make_track([12] * 3, place=ATLANTIC), CARGO | {"oil_mg_l": 40}
    result = voyage_footprint(track, ship).result
    assert result.totals["bilge_oil_g"] == result.ranges["bilge_water_l"].high == 0
    assert result.kept["bilge_water_l"] == pytest.approx(BILGE_L_H)
    assert ESTIMATORS["bilge"].run({"ship": ship}, track).result == result.bilge


@pytest.mark.parametrize(("gross_tonnage", "hours"), [(9999, 1), (10_000, 0)])
def test_the_automatic_stop_is_needed_from_10_000_gt(make_track, gross_tonnage, hours):
    """MARPOL Annex I, regulation 14.2."""
    ship = CARGO | {"gross_tonnage": gross_tonnage, "bilge_equipment": "oil_filter_15ppm"}
    result = voyage_footprint(make_track([12] * 3, place=ATLANTIC), ship).result
    assert result.marpol.streams["bilge_water"].permitted_s == 3600 * hours
    assert result.totals["bilge_water_l"] == pytest.approx(BILGE_L_H * hours)


def test_no_raw_sewage_or_food_waste_inside_the_great_barrier_reef():
    route = {"from": "Townsville", "to": "Gladstone (AUGLT)", "speed_kn": 12}
    result = ESTIMATORS["route-footprint"].run({"ship": CARGO, "route": route}).result
    for stream in ("sewage", "food_waste", "food_waste_ground"):
        assert result.marpol.streams[stream].permitted_s == 0
    alone = ESTIMATORS["grey-water"].run({"ship": CARGO, "route": route}).result
    assert result.totals["sewage_l"] == alone.released_l["sewage"] == 0


def test_distance_is_measured_from_the_line_outside_the_reef(make_track):
    # The line follows 145° E at 12° S, where a degree of longitude is 58.8 nm.
    lon, lat = np.array([144.5, 145.1, 141.0]), np.array([-12.0, -12.0, -14.0])
    inside, outside, in_the_gulf = reef_line_nm(lon, lat)
    assert (inside, outside, in_the_gulf > 100) == (0, pytest.approx(5.88, abs=0.01), True)
    track = make_track([24, 24], place=([145, 145.4], -12), step_s=3600)
    sewage = voyage_footprint(track, CARGO).result.marpol.streams["sewage"]
    assert sewage.not_permitted_s == pytest.approx(3600 * 12 / (0.4 * 58.8), rel=0.01)


def test_a_track_over_dry_land_permits_nothing_and_says_so_first(make_track):
    track = make_track([12] * 3, place=([10, 10.1, 10.2], 25), start=None)  # in the Sahara
    estimate = voyage_footprint(track, CARGO | {"sewage_treatment": "approved_plant"})
    assert not any(one.permitted_s for one in estimate.result.marpol.streams.values())
    assert not any(estimate.result.totals[key] for key in HELD)
    assert "100% of the logged time the track lies over dry land" in estimate.warnings[0]


@pytest.mark.parametrize(
    ("lon", "lat", "said"),
    [
        ([36, 36.2], [18.5, 18.6], "swapped, it would lie at sea"),  # the Ionian Sea, in Sudan
        ([37.943, 35.345], [23.63, 25.14], "may be swapped"),  # Piraeus to Crete, in the Red Sea
        ([24.8, 24.8], [37, 34], "dry land"),  # across Crete
        ([9.15, 9.45, 9.68, 9.95, 10.14], [53.89, 54.16, 54.29, 54.36, 54.37], ""),  # Kiel Canal
        ([32.31, 32.32, 32.35, 32.56, 32.57], [31.25, 30.8, 30.45, 30.2, 29.95], ""),  # Suez
        ([9.35, 9.55, 9.75, 9.97], [53.8, 53.6, 53.555, 53.54], ""),  # up the Elbe
        ([22.955, 23.013], [37.957, 37.914], ""),  # Corinth Canal
        ([-79.92, -79.85, -79.68, -79.56], [9.3, 9.18, 9.1, 8.95], ""),  # Panama Canal
        ([4.4, 4.4], [51.27, 51.27], ""),  # in Antwerp's docks
    ],
)
def test_land_is_told_from_canals_rivers_and_harbours(make_track, lon, lat, said):
    notes = Notes("")
    warn_of_dry_land(make_track([8] * len(lon), place=(lon, lat)), notes)
    assert [said in warning for warning in notes.warnings] == [True] * bool(said)


def test_a_slow_hull_loses_no_less_paint_than_the_biocides_in_it(make_track):
    ship = {"ship_type": "yacht", "size": 10, "wetted_area_m2": 28}
    result = voyage_footprint(make_track([4] * 49), ship).result
    boosters = 0.2 * (0.238 + 0.449 + 0.153 + 0.441)
    assert 1000 * result.totals["paint_kg"] == pytest.approx(0.01 * 28 * (24.5 + 4.4 + boosters))
    for end in ("low", "high"):
        paint_kg, copper_g = (getattr(result.ranges[key], end) for key in ("paint_kg", "copper_g"))
        assert 1000 * paint_kg > copper_g
