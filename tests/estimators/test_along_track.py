"""Phases and rules from place and date. Those expected are in docs/air-emissions.md."""

import numpy as np
import pytest

from ecomarpol.estimators import PHASES, leg_tables, voyage_footprint
from ecomarpol.estimators.footprint.places.phases import is_within
from ecomarpol.gis_layers.geography.geodesy import distance_nm

PIRAEUS, HERAKLION_ROADS = (23.645, 37.937), (25.15, 35.40)
OFF_CAPE_SPATHA, CRETAN_SEA = (23.74, 35.73), (25.0, 35.9)
ALEXANDRIA, BALTIC, OFF_NEW_YORK, ATLANTIC = (29.84, 31.17), (19.5, 56.5), (-72, 39.5), (-40, 30)


def sulphur_pct(estimate):
    air = estimate.result.air_emissions
    return 100 * air.sox_kg / air.fuel_kg / (2 * 0.97753)


@pytest.mark.parametrize(
    ("place", "ship_type", "phases"),
    [
        (PIRAEUS, "container", "berth anchor anchor manoeuvring manoeuvring manoeuvring"),
        (HERAKLION_ROADS, "container", "anchor anchor anchor manoeuvring manoeuvring sea"),
        (HERAKLION_ROADS, "oil_tanker", "berth anchor anchor manoeuvring manoeuvring sea"),
        (OFF_CAPE_SPATHA, "oil_tanker", "anchor anchor anchor manoeuvring manoeuvring sea"),
        (CRETAN_SEA, "container", "anchor anchor anchor sea sea sea"),
    ],
)
def test_phases_of_table_16(make_track, place, ship_type, phases):
    track = make_track(np.repeat([1, 1.1, 3, 3.1, 5, 5.1], 2), place=place)
    (table,) = leg_tables(track, {"ship_type": ship_type, "size": 5000})
    assert [PHASES[code].key for code in table.phase[::2]] == phases.split()


def test_a_long_leg_out_of_port_is_at_sea(make_track, ropax):
    track = make_track([15, 15], place=([25.15, 25.15], [35.35, 35.6]), step_s=3600)
    assert voyage_footprint(track, ropax).result.air_emissions.by_phase["sea"].hours == 1


def test_a_leg_across_180_degrees_is_not_placed_at_greenwich(make_track, ropax):
    (table,) = leg_tables(make_track([15, 15], place=([179.9, -179.9], 55)), ropax)
    assert not table.in_sox_eca.any()


@pytest.mark.parametrize(
    ("place", "day", "speed_kn", "pct"),
    [
        (CRETAN_SEA, "2019-12-31", 18, 2.6),
        (CRETAN_SEA, "2020-01-01", 18, 0.5),
        (CRETAN_SEA, "2025-04-30", 18, 0.5),
        (CRETAN_SEA, "2025-05-01", 18, 0.07),
        (ATLANTIC, "2026-01-01", 18, 0.5),
        (BALTIC, "2005-01-01", 18, 2.6),
        (BALTIC, "2012-01-01", 18, 0.5),
        (BALTIC, "2015-01-01", 18, 0.07),
        (PIRAEUS, "2009-12-31", 0, 2.6),
        (PIRAEUS, "2018-01-01", 0, 0.07),
        (PIRAEUS, "2018-01-01", 2, 2.6),
        (ALEXANDRIA, "2018-01-01", 0, 2.6),
    ],
)
def test_sulphur_follows_place_and_date(make_track, ropax, place, day, speed_kn, pct):
    track = make_track([speed_kn] * 2, place=place, start=day)
    estimate = voyage_footprint(track, ropax | {"main_fuel": "HFO", "aux_fuel": "HFO"})
    assert sulphur_pct(estimate) == pytest.approx(pct)
    assert bool(estimate.result.air_emissions.by_phase["berth"].hours) == (speed_kn == 0)


def test_a_rule_starts_in_mid_voyage(make_track, ropax):
    (table,) = leg_tables(make_track([18] * 5, start="2025-04-30T23:00"), ropax)
    assert table.in_sox_eca.tolist() == [False, False, True, True]


@pytest.mark.parametrize(
    ("place", "build_year", "aux_g_kwh"),
    [(BALTIC, 2021, 2.4), (BALTIC, 2020, 9.7), (OFF_NEW_YORK, 2016, 2.4), (CRETAN_SEA, 2024, 9.7)],
)
def test_tier_3_holds_for_new_ships_in_a_nox_eca(make_track, ropax, place, build_year, aux_g_kwh):
    track = make_track([18, 18], place=place)
    estimate = voyage_footprint(track, ropax | {"build_year": build_year})
    aux = estimate.result.air_emissions.by_engine["aux"]
    assert 1000 * aux.nox_kg / aux.energy_kwh == pytest.approx(aux_g_kwh)
    assert any("approximate" in text for text in estimate.warnings) == (place == OFF_NEW_YORK)


def test_an_undated_track_says_which_rules_it_got(make_track, ropax):
    estimate = voyage_footprint(make_track([18, 18], start=None), ropax)
    assert sulphur_pct(estimate) == pytest.approx(0.07)
    assert any("rules of 2026-07-01" in text for text in estimate.warnings)


def test_an_area_without_an_outline_is_owned_up_to(make_track, ropax):
    estimate = voyage_footprint(make_track([18, 18], place=(-10, 45), start="2029-01-01"), ropax)
    assert any("North-East Atlantic" in text for text in estimate.warnings)


@pytest.mark.parametrize("centre", [(24, 37), (179.99, -17), (15, 79)])
def test_few_look_ups_give_the_answer_of_one_for_each_point(centre):
    looked_up = []

    def to_centre_nm(lon, lat, limit_nm):
        looked_up.append(len(lon))
        nm = distance_nm(lon, lat, np.full_like(lon, centre[0]), np.full_like(lon, centre[1]))
        return np.where(nm <= limit_nm, nm, np.inf)

    turn = np.linspace(0, 20, 50_000)
    lon = (centre[0] + 0.2 * np.sin(turn) + 180) % 360 - 180
    lat = centre[1] + 0.2 * np.sin(1.7 * turn)
    found = is_within(5, to_centre_nm, lon, lat)
    assert sum(looked_up) < 5000
    assert 0 < found.sum() < len(found)
    assert (found == (to_centre_nm(lon, lat, 5) <= 5)).all()
