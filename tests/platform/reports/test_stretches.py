import numpy as np
import pytest
import shapely

from ecomarpol.estimators import voyage_footprint
from ecomarpol.gis_layers import Track
from ecomarpol.gis_layers.tracks.track import LegKind
from ecomarpol.platform.reports.stretches import (
    LOGGED_STRETCHES,
    MAX_DRAWN_GAPS,
    MAX_VERTICES,
    Stretches,
)
from support.logs import NOON_S
from support.voyages import FERRY


def track_of(lon, lat, gaps=()):
    leg_kind = np.zeros(len(lon) - 1, np.int8)
    leg_kind[list(gaps)] = LegKind.GAP
    time_s = NOON_S + np.r_[0.0, np.cumsum(np.where(leg_kind, 7200, 1))]
    return Track(time_s, np.asarray(lon), np.asarray(lat), np.full(len(lon), 12.0), leg_kind)


def drawn(track):
    stretches = Stretches(track)
    for legs in track.logged_legs():
        stretches.add_legs(legs)
    return stretches.as_json()


def test_rates_times_durations_give_the_totals():
    track = track_of(np.linspace(20, 21, 10_000), np.full(10_000, 35.0), gaps=[4000])
    stretches = Stretches(track)
    totals = voyage_footprint(track, FERRY, on_legs=stretches.add_table).result.totals
    columns = stretches.as_json()
    hours = np.subtract(columns["end_s"], columns["start_s"]) / 3600
    for key, rates in columns["per_hour"].items():
        total = np.nansum(np.array(rates, float) * hours)
        assert total == pytest.approx(totals[key], rel=1e-4)  # rates carry five digits
    assert hours[columns["is_gap"]].tolist() == [2]


def test_long_noisy_broken_track_stays_small_and_near_its_path():
    count = 400_000
    angle = np.linspace(0, 6, count)
    noise = np.random.default_rng(1).normal(0, 1e-4, (2, count))
    track = track_of(
        20 + np.cos(angle) + noise[0], 35 + np.sin(angle) + noise[1], range(5, count, 90)
    )
    columns = drawn(track)
    points = np.concatenate(columns["lines"])
    assert len(columns["lines"]) <= LOGGED_STRETCHES + 2 * MAX_DRAWN_GAPS
    assert len(points) <= MAX_VERTICES
    assert sum(columns["is_gap"]) >= MAX_DRAWN_GAPS
    circle = shapely.points(20 + np.cos(angle[::997]), 35 + np.sin(angle[::997]))
    assert shapely.distance(shapely.linestrings(points), circle).max() < 1e-3


def test_line_runs_on_across_180():
    lines = drawn(track_of([179.9999, -179.9999], [1.0, 1.0]))["lines"]
    assert lines == [[[179.9999, 1], [180.0001, 1]]]


def test_ship_at_rest_and_track_of_gaps_only_can_be_drawn():
    assert drawn(track_of([24.0] * 3, [37.0] * 3))["lines"] == [[[24, 37], [24, 37]]] * 2
    assert drawn(track_of([24.0, 24.1], [37.0, 37.0], gaps=[0]))["speed_kn"] == [None]
