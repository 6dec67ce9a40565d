"""Expected values are a result's own fuel by phase, times the legal shares and factors."""

import pytest

from ecomarpol.estimators import ESTIMATORS, voyage_footprint
from ecomarpol.platform.reports.presenters._fleet_tables import flat_table
from ecomarpol.platform.reports.runs import report_of, run_estimator

MGO = {"main_fuel": "MGO", "aux_fuel": "MGO"}
TANKER = {"ship_type": "oil_tanker", "size": 110_000, **MGO}
FERRY = {"ship_type": "ferry_ropax", "size": 30_000, **MGO}
BOXSHIP = {"ship_type": "container", "size": 14_000, **MGO}
CO2, MJ_KG = 3.206, 42.7
CO2E = CO2 + 28 * 0.00005 + 265 * 0.00018


def on_route(ship, start, end, day="2026-08-01", via=(), estimator="air-emissions", **more):
    route = {"from": start, "via": list(via), "to": end, "departure_date": day, "speed_kn": 12}
    result = ESTIMATORS[estimator].run({"ship": ship, "route": route | more}).result
    return getattr(result, "air_emissions", result), result.rules


def as_log(ship, start, end, day="2026-08-01", via=(), **more):
    return on_route(ship, start, end, day, via, "route-footprint", **more)


def in_fleet(ship, start, end, day="2026-08-01", **more):
    row = ship | {"from": start, "to": end, "date": day, "speed_kn": 12} | more
    result = ESTIMATORS["fleet"].run({"rows": [row]}).result
    return result.totals, result.rows[0].rules


def counted_kg(air, voyage, stay):
    berth_kg = air.by_phase["berth"].fuel_kg
    return voyage * (air.fuel_kg - berth_kg) + stay * berth_kg


def allowances_t(figures):
    return figures.allowances_t if figures else 0


def tables(run):
    return {block.title: block for block in report_of(run).blocks if block.kind == "table"}


each_way = pytest.mark.parametrize("sail", [on_route, as_log, in_fleet])


@each_way
@pytest.mark.parametrize(
    ("ship", "ports", "ets", "fueleu", "uk_ets", "exemptions"),
    [
        (TANKER, "EGALY GRPIR", (0.5, 1), (0.5, 1), (0, 0), ""),
        (TANKER, "GRPIR EGALY", (0.5, 0), (0.5, 0), (0, 0), ""),
        (TANKER, "NOBGO NOOSL", (1, 1), (0, 0), (0, 0), ""),
        (TANKER, "ESALG ESLPA", (0, 0), (0.5, 1), (0, 0), "outermost"),
        (TANKER, "NLRTM GBSOU", (0.5, 0), (0.5, 0), (0, 1), ""),
        (FERRY, "GRPIR GRHER", (1, 1), (1, 1), (0, 0), ""),
        (FERRY, "GRPIR GRPAS", (0, 0), (0, 0), (0, 0), "ets_island fueleu_island"),
        (FERRY, "GRADL GRPIR", (0, 0), (0, 1), (0, 0), "ets_island fueleu_island"),
        (
            FERRY | {"ets_island_exemption": False},
            "GRPIR GRPAS",
            (1, 1),
            (0, 0),
            (0, 0),
            "fueleu_island",
        ),
        (
            FERRY | {"ets_island_exemption": "yes"},
            "GRIGO GRCFU",
            (0, 0),
            (1, 1),
            (0, 0),
            "ets_island",
        ),
    ],
)
def test_each_voyage_and_stay_takes_its_own_share(
    sail, ship, ports, ets, fueleu, uk_ets, exemptions
):
    air, rules = sail(ship, *ports.split(), berth_hours=72)
    assert allowances_t(rules.ets) == pytest.approx(CO2E * counted_kg(air, *ets) / 1000)
    assert allowances_t(rules.uk_ets) == pytest.approx(CO2E * counted_kg(air, *uk_ets) / 1000)
    energy_mj = rules.fueleu.energy_mj if rules.fueleu else 0
    assert energy_mj == pytest.approx(MJ_KG * counted_kg(air, *fueleu))
    assert {one.name for one in rules.exemptions} == {f"{n}_exemption" for n in exemptions.split()}


@each_way
@pytest.mark.parametrize(("ports", "stay"), [("EGALY GRPIR", 1), ("GRPIR EGALY", 0)])
def test_shore_power_counts_only_in_the_eu(sail, ports, stay):
    air, rules = sail(TANKER | {"abatement": ["shore_power"]}, *ports.split(), berth_hours=72)
    energy_mj = MJ_KG * counted_kg(air, 0.5, stay) + 3.6 * air.shore_kwh * stay
    assert air.shore_kwh > 0
    assert rules.fueleu.energy_mj == pytest.approx(energy_mj)


@pytest.mark.parametrize("sail", [on_route, as_log])
def test_a_container_ship_makes_no_call_at_a_transhipment_port(sail):
    air, rules = sail(BOXSHIP, "SAJED", "GRPIR", via=["EGPSE"], berth_hours=10)
    # Of two equal stays, one is part of a voyage that counts half.
    assert rules.ets.allowances_t == pytest.approx(CO2E * counted_kg(air, 0.5, 0.75) / 1000)
    assert {one.name for one in rules.exemptions} == {"transhipment_exemption"}
    ship = BOXSHIP | {"transhipment_exemption": "no"}
    last_hop = sail(ship, "EGPSE", "GRPIR", berth_hours=10)[1].ets.allowances_t
    waived = sail(ship, "SAJED", "GRPIR", via=["EGPSE"], berth_hours=10)[1]
    assert waived.ets.allowances_t == pytest.approx(last_hop)


@pytest.mark.parametrize(
    ("ports", "words"),
    [
        ("GRPIR GRHER", ""),
        ("GRPIR GRCHQ", ""),
        ("GRIGO GRCFU", "Corfu is on a small"),
        ("CYLMS GRPIR", "contract"),
    ],
)
def test_a_ferry_is_cautioned_only_where_it_may_be_exempt(ports, words):
    cautions = on_route(FERRY, *ports.split())[1].cautions
    assert [words in text for text in cautions] == [True] * bool(words)


def test_a_fleet_joins_a_ships_rows_at_a_transhipment_port():
    way = BOXSHIP | {"name": "Alfa", "berth_hours": 10}
    rows = [way | {"from": "SAJED", "to": "EGPSE"}, way | {"from": "EGPSE", "to": "GRPIR"}]
    result = ESTIMATORS["fleet"].run({"rows": rows}).result
    due_t = CO2E * counted_kg(result.totals, 0.5, 0.75) / 1000
    assert result.carbon.ets_allowances_t == pytest.approx(due_t)


def test_a_log_is_rated_year_by_year(make_track):
    # At a steady speed, 1 hour of 2025 and 3 of 2026; New Year falls within a leg.
    track = make_track([12] * 7, start="2025-12-31T23:00", step_s=2400)
    result = voyage_footprint(track, TANKER).result
    old, new = result.rules.years
    fuel_t = result.air_emissions.fuel_kg / 1000
    assert (old.year, old.ets.allowances_t) == (2025, pytest.approx(0.7 * CO2 * fuel_t / 4))
    assert (new.year, new.ets.allowances_t) == (2026, pytest.approx(CO2E * fuel_t * 3 / 4))


def test_a_distance_is_cut_at_new_year_on_a_route_and_in_a_fleet():
    way = {"distance_nm": 12 * 96, "speed_kn": 12, "manoeuvring_hours": 0, "date": "2025-12-31"}
    air = ESTIMATORS["air-emissions"].run({"ship": TANKER, "route": way}).result
    fleet = ESTIMATORS["fleet"].run({"rows": [TANKER | way]}).result
    expected = [0.7 * CO2 * counted_kg(air, 0.25, 0), CO2E * counted_kg(air, 0.75, 1)]
    for years in (
        air.rules.years,
        fleet.rows[0].rules.years,
        [one.rules for one in fleet.ship_years],
    ):
        assert [1000 * one.ets.allowances_t for one in years] == pytest.approx(expected)


@each_way
def test_the_uk_ets_begins_in_mid_year(sail):
    air, rules = sail(TANKER, "NLRTM", "GBSOU", "2026-06-29", berth_hours=100)
    berth = air.by_phase["berth"]
    july_kg = berth.fuel_kg * (air.hours - 48) / berth.hours
    assert rules.uk_ets.allowances_t == pytest.approx(CO2E * july_kg / 1000)


@pytest.mark.parametrize(
    ("abatement", "burnt"), [([], {"VLSFO", "MGO"}), (["shore_power"], {"VLSFO"})]
)
def test_a_distance_has_the_eu_limit_on_sulphur_at_berth(abatement, burnt):
    ship = TANKER | {"main_fuel": "VLSFO", "aux_fuel": "VLSFO", "abatement": abatement}
    way = {"distance_nm": 500, "berth_hours": 24}
    route = ESTIMATORS["air-emissions"].run({"ship": ship, "route": way}).result
    for air in (route, ESTIMATORS["fleet"].run({"rows": [ship | way]}).result.totals):
        assert air.fuel_by_type_kg.keys() == burnt
        berth_kg = air.by_phase["berth"].fuel_kg * ("MGO" in burnt)
        assert air.fuel_by_type_kg.get("MGO", 0) == pytest.approx(berth_kg)


def test_a_fleet_rates_each_ships_year():
    way = TANKER | {"distance_nm": 1000, "date": "2026-03-01"}
    rows = [
        way | {"name": "Alfa", "imo": 9398682, "speed_kn": 10, "trips": 9},
        way | {"name": "Renamed", "imo": 9398682, "speed_kn": 14},
        way | {"name": " alfa"},
        way | {"name": "Alfa", "imo": 9398682, "date": "2027-03-01"},
        way | {"name": "One", "mmsi": "241000001"},
        way | {"name": "Two", "mmsi": "241000001"},
        way,
        way,
    ]
    run = run_estimator(ESTIMATORS["fleet"], {"rows": rows, "allowance_price_eur": 80})
    result = run.result
    assert [one.rows for one in result.ship_years] == [[1, 2, 3], [4], [5, 6], [7], [8]]
    fuel_kg = sum(row.fuel_kg for row in result.rows[:3])
    attained = 1000 * CO2 * fuel_kg / (110_000 * 11 * 1000)
    assert result.ship_years[0].rules.cii.attained == pytest.approx(attained)
    assert result.carbon.ets_cost_eur == pytest.approx(80 * CO2E * result.totals.fuel_kg / 1000)
    cii = tables(run)["IMO CII"]
    assert (len(cii.rows), cii.rows[0][:3]) == (5, ["Alfa", "2026", 11])
    assert [row[-3] for row in flat_table(result).rows[:3]] == pytest.approx([attained] * 3)
    assert ESTIMATORS["fleet"].run({"rows": rows}).result.carbon.ets_cost_eur is None


def test_a_fleets_table_takes_the_exemptions(tmp_path):
    table = tmp_path / "fleet.csv"
    table.write_text(
        "ship_type,size,distance_nm,ets_island_exemption,public_service_exemption\n"
        "ferry_ropax,30000,90,TRUE,\nferry_ropax,30000,90,no,\nferry_ropax,30000,90,,yes\n"
    )
    run = run_estimator(ESTIMATORS["fleet"], {}, table=table)
    assert [bool(row.rules.ets) for row in run.result.rows] == [False, True, False]
    assert "Exempt: Ferry to a small island" in tables(run)["Scope and cautions"].rows[0][0]


def test_a_comparison_shows_every_rule_for_both_scenarios():
    route = {"from": "GRPIR", "to": "GRHER", "speed_kn": 18}
    inputs = {"ship": FERRY, "route": route, "compare": {"main_fuel": "METHANOL"}}
    found = tables(run_estimator(ESTIMATORS["air-emissions"], inputs))
    rows = {row[0]: row[1:3] for row in found["Side by side"].rows}
    first, second = rows["FuelEU penalty, indicative (€)"]
    assert 0 < first < second  # fossil methanol has 103 g/MJ, and gas oil 91
    assert {"FuelEU Maritime (A: as entered)", "FuelEU Maritime (B: changed)"} <= found.keys()


def test_eu_compliance_agrees_with_a_route():
    air, rules = on_route(TANKER, "NOBGO", "NLRTM", berth_hours=24)
    year = {"year": 2026, "fuel_t": {"MGO": air.fuel_kg / 1000}}
    shares = {name: getattr(rules, name) for name in ("scope_share", "fueleu_scope_share")}
    result = ESTIMATORS["eu-compliance"].run(year | shares).result
    assert result.ets_allowances_t == pytest.approx(rules.ets.allowances_t)
    assert result.fueleu_penalty_eur == pytest.approx(rules.fueleu.penalty_eur)
    exempt = year | {"ship": FERRY | {"ets_island_exemption": "yes"}}
    assert ESTIMATORS["eu-compliance"].run(exempt).result.ets_allowances_t == 0
