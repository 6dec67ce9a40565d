"""Expected shares are the reference cases, or read from the table of scope in docs/rules.md."""

import json
from pathlib import Path

import pytest

from ecomarpol.estimators.methods.carbon_scope import (
    RULES,
    UNKNOWN,
    Claims,
    next_rules_day,
    place_of,
    scope_of,
)
from ecomarpol.gis_layers.harbours.search import find_port

CASES = json.loads((Path(__file__).parents[2] / "reference/carbon-scope.json").read_text("utf-8"))


def place(code):
    if code == "?":
        return UNKNOWN
    port, _namesakes = find_port(code)
    return place_of(port.country, port.locode, port.lon, port.lat)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_reference_cases(case):
    given = case["input"]
    scope = scope_of(
        list(map(place, given["ports"])),
        given["date"],
        given["ship_type"],
        is_call=[code not in given.get("not_calls", []) for code in given["ports"]],
        gross_tonnage=given["gross_tonnage"],
    )
    assert case["expected"] == {
        rule: {name: [getattr(one, rule) for one in each] for name, each in scope._asdict().items()}
        for rule in RULES
    }


@pytest.mark.parametrize(
    ("ports", "day", "claims", "rule", "voyages", "stays"),
    [
        ("GRPIR GRPAS", "2030-12-31", {}, "ets", [0], [0, 0]),
        ("GRPIR GRPAS", "2031-01-01", {}, "ets", [1], [1, 1]),
        ("GRPIR GRPAS", "2030-01-01", {}, "fueleu", [1], [1, 1]),
        ("GRPIR GRPAS", "2026-01-01", {"ets_island": False}, "ets", [1], [1, 1]),
        ("GRHER GRPIR GRPAS", "2026-01-01", {}, "ets", [1, 0], [1, 1, 0]),
        ("GRPIR GRPAS ?", "2026-01-01", {}, "ets", [0, 1], [0, 0, 1]),
        ("GRJKH TRCES", "2026-01-01", {"ets_island": True}, "ets", [0.5], [1, 0]),
        ("? ?", "2026-01-01", {"fueleu_island": True}, "fueleu", [0], [0, 0]),
        ("HRSPU HRSUP", "2026-01-01", {}, "ets", [0], [0, 0]),
        ("HRSPU HRSUP", "2026-01-01", {}, "fueleu", [1], [1, 1]),
        ("CYLMS GRPIR", "2026-01-01", {}, "ets", [1], [1, 1]),
        ("CYLMS GRPIR", "2026-01-01", {"public_service": True}, "ets", [0], [0, 0]),
        ("CYFMG GRPIR", "2026-01-01", {}, "ets", [0.5], [0, 1]),
        ("PTLIS ESLPA", "2026-01-01", {}, "ets", [1], [1, 1]),
        ("MACAS ESLPA", "2026-01-01", {}, "fueleu", [0.5], [0, 1]),
        ("FRLEH GPPTP", "2026-01-01", {}, "ets", [0], [0, 0]),
        ("ESALG ESLPA", "2026-01-01", {"outermost": False}, "ets", [1], [1, 1]),
        ("ESSCT ESLPA", "2026-01-01", {}, "fueleu", [0.5], [1, 1]),
        ("ESSCT ESLPA", "2026-01-01", {"outermost": True}, "fueleu", [0], [0, 0]),
        ("GBLIV GBBEL", "2026-07-01", {}, "uk_ets", [0.5], [1, 1]),
        ("GBLIV GBBEL", "2026-06-30", {}, "uk_ets", [0], [0, 0]),
        ("GBABD GBLER", "2026-07-01", {}, "uk_ets", [0], [0, 0]),
        ("GBABD GBLER", "2026-07-01", {"scottish_ferry": False}, "uk_ets", [1], [1, 1]),
        ("GBABD GBTYN", "2026-07-01", {}, "uk_ets", [1], [1, 1]),
    ],
)
def test_special_cases_of_a_ferry(ports, day, claims, rule, voyages, stays):
    scope = scope_of(list(map(place, ports.split())), day, "ferry_ropax", claims=Claims(**claims))
    assert [[getattr(one, rule) for one in each] for each in scope] == [voyages, stays]


def test_the_rules_change_at_new_year_and_when_the_uk_begins():
    days = ["2025-03-01", "2026-01-01", "2026-07-01", "2027-01-01"]
    assert list(map(next_rules_day, days[:-1])) == days[1:]
