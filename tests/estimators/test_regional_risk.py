import json
from pathlib import Path

import pytest

from ecomarpol.common.errors import InvalidInput
from ecomarpol.estimators import ESTIMATORS

REFERENCE = json.loads((Path(__file__).parents[1] / "reference/spill-cost.json").read_bytes())
CASES = [case for case in REFERENCE["cases"] if case["id"].startswith("regional_")]
EAST_MED = ["east_med_black_sea"]


def risk(**inputs):
    return ESTIMATORS["regional-risk"].run(inputs).result


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_reference_case(case):
    result = risk(**case["inputs"])
    computed = {name: getattr(result, name) for name in case["recomputed"]}
    assert computed == pytest.approx(case["recomputed"], rel=case["rel_tol_recomputed"])


def test_all_zones_by_default():
    result = risk()
    assert (len(result.zones), result.casualties, result.tows) == (31, 7561, 1729)  # Levantis
    assert result.outflow_t_per_year == pytest.approx(7561 / 53 * 12 * 6.334858)
    rates = {one.name: one.per_ship_year for one in result.world_by_ship_type}
    assert rates["tanker"] == pytest.approx(0.0198, abs=5e-5)


@pytest.mark.parametrize(
    ("query", "zone_ids"),
    [
        ({"sea": "Aegean"}, EAST_MED),
        ({"sea": " aegean SEA "}, EAST_MED),
        ({"sea": "Αιγαίο"}, EAST_MED),
        ({"sea": "Saronic Gulf"}, EAST_MED),
        ({"sea": "Mediterranean"}, [*EAST_MED, "west_med"]),
        ({"sea": "north sea"}, ["british_isles_north_sea"]),
        ({"sea": "Great Lakes"}, ["great_lakes"]),
        ({"lat": "37,94", "lon": "23,63"}, EAST_MED),
        ({"bbox": "19,34,30,41"}, EAST_MED),
        ({"bbox": "19,5; 34; 30,5; 41"}, EAST_MED),
        ({"bbox": [5, 36, 25, 40]}, [*EAST_MED, "west_med"]),
        ({"zone_id": "Baltic, cape-horn"}, ["baltic", "cape_horn"]),
    ],
)
def test_ways_to_choose_a_place(query, zone_ids):
    assert [zone.zone_id for zone in risk(**query).zones] == zone_ids


@pytest.mark.parametrize(
    ("period", "months"), [(2008, 12), ("2007 – 2009", 36), ("2010", 5), ("2009h2 to 2010", 11)]
)
def test_periods(period, months):
    assert risk(zone_id="baltic", period=period).years == pytest.approx(months / 12)


def test_no_tow_share_where_the_source_has_more_tows_than_casualties():
    assert risk(zone_id="west_africa", period="2006H1").tow_share is None


def test_type_and_cause_are_modelled_and_leave_the_observed_count_alone():
    result = risk(zone_id="baltic", ship_type="tanker", cause="collision")
    collisions = 512 / 53 * 12 * 909 / 6953 * 1465 / 6939
    assert (result.casualties, result.matching_per_year) == (512, pytest.approx(collisions))
    assert result.spills_per_year == pytest.approx(collisions * 0.0722374 * 0.22678, rel=1e-5)
    assert risk(zone_id="baltic", ship_type="container").spills_per_year is None


def test_a_zones_own_share_and_exposure():
    settings = {"gulf": {"tanker_share": "50 %", "ship_years": 6800}}
    result = risk(zone_id=["baltic", "gulf"], zone_settings=settings)
    baltic, gulf = result.zones
    assert baltic.outflow_t_per_year == pytest.approx(512 / 53 * 12 * 6.334858)
    assert gulf.outflow_t_per_year == pytest.approx(136 / 53 * 12 * 6.334858 * 0.5 / (909 / 6953))
    assert result.outflow_t_per_year == pytest.approx(
        baltic.outflow_t_per_year + gulf.outflow_t_per_year
    )
    assert (gulf.per_ship_year, result.per_ship_year) == (pytest.approx(136 / 6800), None)


def test_kappa_stays_when_the_ship_changes():
    hull = {"L": 230, "B": 40, "D": 20, "draught": 13, "tanks_along": 6, "tanks_across": 2}
    single, double = (
        risk(zone_id="baltic", ship=hull | {"double_side_m": gap, "double_bottom_m": gap})
        for gap in (0, 2)
    )
    assert single.kappa == double.kappa == pytest.approx(0.072237391)
    assert single.spills_per_year > 2 * double.spills_per_year


@pytest.mark.parametrize(
    ("inputs", "field"),
    [
        ({"sea": "Caspian"}, "sea"),
        ({"sea": "Sea of Tranquillity"}, "sea"),
        ({"sea": "Aegean", "zone_id": "baltic"}, "sea"),
        ({"lat": 40}, "lon"),
        ({"lat": 40.4, "lon": -3.7}, "lat"),
        ({"bbox": "19,41,30,34"}, "bbox"),
        ({"bbox": "0,20,5,25"}, "bbox"),
        ({"period": "2009-2012"}, "period"),
        ({"tanker_share": "1/0"}, "tanker_share"),
        ({"tanker_share": "1e300/1e-300"}, "tanker_share"),
        ({"collision_share": 0.9}, "collision_share"),
        ({"zone_settings": {"gulf": {"tankers": 1}}}, "zone_settings.gulf.tankers"),
        ({"zone_settings": {"gulf": 1}}, "zone_settings.gulf"),
        ({"casualties_2006_2009": 100, "tanker_share": 0}, "casualties_2006_2009"),
        ({"location_weights": {"offshore": 0.5}}, "location_weights"),
        ({"ship": {}}, "ship.preset"),
    ],
)
def test_refusal_names_its_field(inputs, field):
    with pytest.raises(InvalidInput) as refusal:
        risk(**inputs)
    assert refusal.value.errors[0].field == field


def test_the_clean_up_cost_follows_the_method():
    manual, usual = (
        risk(zone_id=EAST_MED, **more).cleanup_usd1999_per_year
        for more in ({"method": "manual"}, {"add_cleanup": True})
    )
    assert manual / usual == pytest.approx(1.89 / 0.92)  # Etkin's modifiers
