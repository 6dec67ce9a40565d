import numpy as np
import pytest

from ecomarpol.estimators import voyage_footprint
from ecomarpol.estimators.footprint.marpol.permits import citation, terms
from ecomarpol.estimators.methods.marpol import RULES, special_from
from ecomarpol.gis_layers.geography.areas import regulated_areas

FERRY = {"ship_type": "ferry_ropax", "size": 20000}
CARGO = {"ship_type": "bulk_carrier", "size": 60000}
IONIAN, ATLANTIC, BALTIC = (18.5, 36), (-30, 30), (20, 56.3)  # each over 20 nm from land


def test_every_rule_has_words_and_the_map_has_the_same_dates():
    assert len({(citation(rule), terms(rule)) for rule in RULES if terms(rule)}) == 18
    for area in (area for area in regulated_areas() if area.kind == "special_area"):
        for annex in ("I", "IV", "V"):
            assert special_from(annex, area.key) == area.in_effect_from.get(
                f"annex_{annex.lower()}"
            )


def test_the_words_tell_more_than_from_at_least():
    words = {rule.id: terms(rule) for rule in RULES}
    assert words["IV-raw"].startswith("more than 12 nm from land, en route at 4 kn or more")
    assert words["V-raw-out"] == "at least 12 nm from land, en route"


def streams(track, ship):
    return voyage_footprint(track, ship).result.marpol.streams


@pytest.mark.parametrize(
    ("place", "ship", "stream", "rule_id", "is_permitted"),
    [
        (ATLANTIC, CARGO, "bilge_water", "I-15-out", True),
        (IONIAN, CARGO, "bilge_water", "I-15-in", True),
        (IONIAN, CARGO | {"coefficients": {"bilge_auto_stop": 0}}, "bilge_water", "I-15-in", False),
        (ATLANTIC, CARGO | {"oil_mg_l": 15}, "bilge_water", "I-15-out", True),
        (ATLANTIC, CARGO | {"oil_mg_l": 16}, "bilge_water", "I-15-out", False),
        (IONIAN, {"ship_type": "yacht", "size": 200}, "bilge_water", "I-15-small", True),
        ((0, -62), CARGO, "bilge_water", "I-15-ant", False),
        (IONIAN, FERRY, "sewage", "IV-raw", True),
        (BALTIC, CARGO, "sewage", "IV-raw", True),
        (BALTIC, FERRY | {"passenger_capacity": 12}, "sewage", "IV-raw", True),
        (BALTIC, FERRY | {"sewage_treatment": "approved_plant"}, "sewage", "IV-baltic-ban", False),
        (
            *(BALTIC, FERRY | {"sewage_treatment": "nutrient_removal_plant"}),
            *("sewage", "IV-baltic-plant", True),
        ),
        (ATLANTIC, CARGO, "food_waste", "V-raw-out", True),
        ((34, 43), CARGO, "food_waste", "V-raw-out", True),  # the Black Sea's is not in effect
        (IONIAN, CARGO, "food_waste", "V-raw-in", False),
        (IONIAN, CARGO, "food_waste_ground", "V-ground-in", True),
    ],
)
def test_the_rule_follows_the_sea_and_the_ship(
    make_track, place, ship, stream, rule_id, is_permitted
):
    (rule,) = streams(make_track([12, 12], place=place), ship)[stream].rules
    assert (rule.rule_id, rule.permitted_s) == (rule_id, 1800 * is_permitted)


def test_a_special_area_begins_on_its_day_even_within_a_leg(make_track):
    track = make_track([12, 12], place=(38.3, 20.5), start="2024-12-31T23:50")
    food = streams(track, CARGO)["food_waste"]
    assert (food.permitted_s, food.not_permitted_s) == pytest.approx((600, 1200))
    assert food.periods[0].end_utc == "2025-01-01T00:00:00Z"


def test_the_tank_holds_what_the_slow_hours_produce(make_track):
    # Only the third leg has 4 kn at both ends. 20 persons make 20 × 50 / 24 L an hour.
    ship = CARGO | {"crew": 20, "coefficients": {"volume_l_day.sewage": 50}}
    track = make_track([0, 3, 10, 10, 3, 0, 0], place=ATLANTIC, step_s=3600)
    sewage = streams(track, ship)["sewage"]
    hours = {"produced_l": 6, "released_l": 3, "left_on_board_l": 3, "peak_held_l": 3}
    assert dict(sewage.holding) == pytest.approx({k: h * 1000 / 24 for k, h in hours.items()})
    assert sewage.longest_hold_s == 3 * 3600


def test_a_stray_speed_does_not_empty_the_tank(make_track):
    track = make_track([0, 0, 2, 2, 0, 0], place=ATLANTIC, step_s=[3000, 1, 1, 1, 3000])
    bilge = streams(track, CARGO)["bilge_water"]
    assert (bilge.permitted_s, bilge.longest_hold_s) == (1, 6003)


def test_a_period_ends_at_a_gap_but_runs_on_from_block_to_block(make_track):
    steps_s = np.r_[np.ones(70_000), 5000, 60]
    periods = streams(make_track([12] * 70_003, place=ATLANTIC, step_s=steps_s), CARGO)["sewage"]
    assert [one.duration_s for one in periods.periods] == [70_000, 60]


@pytest.mark.parametrize(("crew", "is_warned"), [(20, False), (5000, True)])
def test_a_tank_that_cannot_be_emptied_in_time_is_warned_of(make_track, crew, is_warned):
    # 85 L a day each, for 3 h, against 0.00926 × 5 × 6 × 20 = 5.6 m³ in the permitted hour.
    ship = CARGO | {"crew": crew, "draught_m": 6, "breadth_m": 20}
    estimate = voyage_footprint(make_track([0, 0, 5, 5], place=ATLANTIC, step_s=3600), ship)
    assert any("MEPC.157(55)" in warning for warning in estimate.warnings) == is_warned


@pytest.mark.parametrize(("lat", "is_cautioned"), [(-59, False), (-61, True)])
def test_the_polar_code_is_named_beyond_60_degrees(make_track, lat, is_cautioned):
    marpol = voyage_footprint(make_track([12, 12], place=(0, lat)), CARGO).result.marpol
    assert any("Polar Code" in caution for caution in marpol.cautions) == is_cautioned


def test_only_the_100_longest_periods_are_listed(make_track):
    # Each spurt is a second longer than the last, and only its middle leg is fast at both ends.
    steps_s = [step for spurt in range(1, 102) for step in (60, 60 + spurt, 60)]
    track = make_track([0, 10, 10] * 101 + [0], place=ATLANTIC, step_s=steps_s)
    sewage = streams(track, CARGO)["sewage"]
    assert sewage.period_count == 101
    assert [one.duration_s for one in sewage.periods] == pytest.approx(list(range(62, 162)))
