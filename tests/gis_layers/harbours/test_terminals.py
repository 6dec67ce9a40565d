"""Which listed places are terminals of one port."""

import csv
from pathlib import Path

import pytest
import shapely

from ecomarpol.gis_layers import ports
from ecomarpol.gis_layers.geography.land import land_in_box
from ecomarpol.gis_layers.harbours.search import find_port

EU_SCOPE = Path(__file__).parents[3] / "estimators/tables/eu_scope_ports.csv"


@pytest.fixture(scope="module")
def pairs():
    terminals = [find_port(one)[0] for one in ports().dropna(subset="part_of")["id"]]
    assert len(terminals) > 300
    return [(terminal, terminal.whole) for terminal in terminals]


@pytest.mark.parametrize("name", ["Keratsini", "GRDPA", "Πέραμα"])
def test_a_terminal_is_found_by_its_own_name_and_counts_under_its_port(name):
    terminal = find_port(name)[0]
    assert terminal.id != terminal.whole.id == "GRPIR"


@pytest.mark.parametrize(
    "code",
    ["GRPAO", "GRSAL", "GRAIO", "GREEU", "GRRIO", "GRANT", "USLGB", "USBOY", "ITPTC", "ESALG"],
)
def test_a_neighbouring_town_is_a_port_of_its_own(code):
    assert find_port(code)[0].whole.id == code


def test_terminals_neither_chain_nor_cross_a_border(pairs):
    for terminal, port in pairs:
        assert (port.part_of, port.country) == (None, terminal.country)


def test_no_port_joins_places_that_the_eu_treats_differently(pairs):
    with EU_SCOPE.open(encoding="utf-8") as file:
        rules = list(csv.DictReader(file))

    def holds(rule, port):
        if rule["west"]:
            box = shapely.box(*(float(rule[side]) for side in ("west", "south", "east", "north")))
            return rule["country"] == port.country and shapely.contains_xy(box, port.lon, port.lat)
        return rule["locode"] == port.locode

    for pair in pairs:
        one, other = ({(r["kind"], r["island"]) for r in rules if holds(r, port)} for port in pair)
        assert one == other, pair


def test_no_greek_port_joins_two_land_masses(pairs):
    for pair in (pair for pair in pairs if pair[0].country == "GR"):
        points = shapely.points([(port.lon, port.lat) for port in pair])
        around = shapely.MultiPoint(points).envelope.buffer(0.1)
        masses = shapely.get_parts(shapely.union_all(land_in_box(around)).intersection(around))
        masses = masses[shapely.area(masses) > 2e-5]  # 0.2 km²: not a rock
        assert len(set(shapely.distance(masses[:, None], points).argmin(axis=0))) == 1, pair
