"""Invented tracks at real quays, whose positions are recalled from charts."""

import csv
from contextlib import ExitStack

import numpy as np
import pytest
import shapely
from click.testing import CliRunner

from ecomarpol.estimators import (
    ESTIMATORS,
    PHASES,
    InventoryOptions,
    VoyageResult,
    build_inventory,
    leg_tables,
    voyage_footprint,
)
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.footprint.places.calls import PortCalls
from ecomarpol.estimators.footprint.routes.description import Route
from ecomarpol.estimators.footprint.routes.plan import route_track
from ecomarpol.gis_layers import using_data_folder
from ecomarpol.gis_layers.harbours.search import find_port, search_ports
from ecomarpol.platform.cli.main import main
from support.traffic import HEADER, TUG, write_files

SHIP = {"ship_type": "container", "size": 4000}
PIRAEUS, KERATSINI, PERAMA = (23.637, 37.942), (23.605, 37.957), (23.56, 37.96)
AEGINA, POROS, PIER_6 = (23.425, 37.746), (23.451, 37.5), (22.910, 40.637)
OPEN_SEA = (25.0, 35.9)


@pytest.fixture
def sail(make_track):
    """Lie at each place for so many seconds, and go straight between them at about 15 kn."""

    def make(*stops):
        places, steps_s, speeds_kn = [], [], []
        for place, still_s in stops:
            if places:
                nm = 60 * np.hypot(*np.subtract(place, places[-1]) * (0.79, 1))
                count = int(nm * 4) + 1
                places += np.linspace(places[-1], place, count + 1)[1:].tolist()
                steps_s += [round(nm / count * 240)] * count
                speeds_kn += [15] * (count - 1) + [0 if still_s else 15]
            else:
                places, speeds_kn = [place], [0 if still_s else 15]
            count = -(-still_s // 600)
            places += [place] * count
            steps_s += [still_s / max(count, 1)] * count
            speeds_kn += [0] * count
        return make_track(speeds_kn, place=np.transpose(places), step_s=steps_s)

    return make


def calls_of(track, ship=SHIP):
    calls = PortCalls(track)
    for table in leg_tables(track, ship):
        calls.add(table.legs, table.phase)
    return calls.result()


@pytest.fixture
def lying(make_track):
    """Give the phase of a ship that lies still for an hour, and the ports that it is in."""

    def at(place, ship=SHIP):
        track = make_track([0, 0, 0], place=place)
        (table,) = leg_tables(track, ship)
        shares = voyage_footprint(track, ship).result.whereabouts.ports
        return PHASES[table.phase[0]].key, *(port.id for port in shares if port.duration_s)

    return at


QUAYS = {
    "Thessaloniki, pier 6": (PIER_6, "GRSKG"),
    "Piraeus, container terminal": ((23.585, 37.955), "GRPIR"),
    "Paloukia, across from Perama": ((23.529, 37.963), "GRPAO"),
    "Maasvlakte 2": ((3.985, 51.955), "NLRTM"),
    "Port Elizabeth": ((-74.145, 40.675), "USEWR"),
    "Tuas": ((103.62, 1.25), "SGSIN"),
    "Valencia, Príncipe Felipe": ((-0.32, 39.43), "ESVLC"),
    "Antwerp, Deurganck dock": ((4.26, 51.295), "BEANR"),
    "Barcelona, Prat": ((2.145, 41.305), "ESBCN"),
    "Limassol, new port": ((33.015, 34.65), "CYLMS"),
}
ROADS = {
    "Thessaloniki": (22.90, 40.60),
    "Piraeus": (23.58, 37.92),
    "Valencia": (-0.27, 39.41),
    "Singapore, eastern": (103.92, 1.27),
    "New York, Bay Ridge": (-74.045, 40.655),
    "Cleveland, on a lake": (-81.72, 41.55),
    "a cove of Rineia": (25.225, 37.385),
    "Selinia, across from Piraeus": (23.535, 37.93),
}


@pytest.mark.parametrize(("place", "port"), QUAYS.values(), ids=QUAYS)
def test_a_ship_at_a_quay_is_at_berth_in_its_port(lying, place, port):
    assert lying(place) == ("berth", port)


@pytest.mark.parametrize("place", ROADS.values(), ids=ROADS)
def test_a_ship_in_the_roads_or_a_cove_is_at_anchor(lying, place):
    assert lying(place) == ("anchor",)


def sox_kg(track):
    return voyage_footprint(track, SHIP | {"aux_fuel": "VLSFO"}).result.totals["sox_kg"]


def test_the_eu_berth_limit_holds_at_a_far_quay_as_at_the_listed_point(make_track):
    far, listed = (
        sox_kg(make_track([0, 0], place=place, start="2024-03-01"))
        for place in (PIER_6, (22.933, 40.633))
    )
    assert far == pytest.approx(listed)


def test_shifting_between_terminals_is_one_call(sail):
    track = sail((PIRAEUS, 3600), (KERATSINI, 3600), (PERAMA, 3600))
    (call,) = calls_of(track)
    assert (call.port_id, call.country, call.berth_s) == ("GRPIR", "GR", 3 * 3600)
    (share,) = voyage_footprint(track, SHIP).result.whereabouts.ports
    assert (share.id, share.berth_s) == ("GRPIR", pytest.approx(3 * 3600))


def test_a_round_trip_makes_two_calls_at_one_port(sail):
    track = sail((PIRAEUS, 600), ((23.6, 37.8), 0), (PIRAEUS, 600))
    assert [call.port_id for call in calls_of(track)] == ["GRPIR", "GRPIR"]


@pytest.mark.parametrize(("still_s", "counts"), [(5, 0), (119, 0), (120, 1), (480, 1)])
def test_a_stop_of_two_minutes_is_a_call_in_every_list_or_in_none(sail, still_s, counts):
    track = sail((PIRAEUS, 600), (AEGINA, still_s), (POROS, 600))
    result = voyage_footprint(track, SHIP).result
    expected = ["GRPIR", *["GRAEG"] * counts, "GRPTR"]
    assert [call.port_id for call in calls_of(track)] == expected
    assert [port.id for port in result.whereabouts.ports] == expected
    assert [find_port(label)[0].id for label in result.calls] == expected


@pytest.mark.parametrize(("still_s", "share"), [(60, 1), (180, 0.5)])
def test_the_eu_scope_follows_the_same_calls(sail, still_s, share):
    # From Chios to Mytilene is all in scope; by way of Çeşme, each half is half in.
    track = sail(((26.14, 38.371), 0), ((26.298, 38.322), still_s), ((26.567, 39.1), 0))
    rules = voyage_footprint(track, SHIP).result.rules
    assert rules.scope_share == pytest.approx(share, abs=0.005)  # less 3 minutes' fuel at berth


@pytest.mark.parametrize(("north_nm", "expected"), [(2.9, ["GRHER"]), (3.1, [])])
def test_a_log_that_begins_within_3_nm_of_a_port_began_there(sail, north_nm, expected):
    # The World Port Index puts Heraklion at 35°21' N 25°09' E.
    track = sail(((25.15, 35.35 + north_nm / 60), 0), (OPEN_SEA, 0))
    assert [call.port_id for call in calls_of(track)] == expected


def test_a_call_has_its_arrival_and_departure(make_track):
    track = make_track([9, 9, 0, 0, 0, 9, 9], place=AEGINA, step_s=600)
    (call,) = calls_of(track)
    assert (call.arrival_utc, call.departure_utc) == (
        "2026-01-10T00:20:00Z",
        "2026-01-10T00:40:00Z",
    )
    assert [(stay.is_at_berth, stay.duration_s) for stay in call.stays] == [(True, 1200)]


def test_a_stay_over_several_blocks_of_legs_is_one(make_track):
    track = make_track(np.zeros(200_001), place=PIER_6, step_s=1)
    assert len(list(track.logged_legs())) > 1
    (call,) = calls_of(track)
    assert [stay.duration_s for stay in call.stays] == [200_000]
    (share,) = voyage_footprint(track, SHIP).result.whereabouts.ports
    assert share.duration_s == pytest.approx(200_000)


def test_a_route_makes_the_calls_that_its_track_does():
    route = {"ports": ["Keratsini", "Aegina", "Poros"], "speed_kn": 15, "berth_hours": 2}
    facts = ESTIMATORS["air-emissions"].run({"ship": SHIP, "route": route}).result.route
    assert [port.id for port in facts.ports] == ["GRKTS", "GRAEG", "GRPTR"]
    assert [(one.port_id, one.berth_s) for one in facts.port_calls] == [
        ("GRPIR", 0),
        ("GRAEG", 7200),
        ("GRPTR", 7200),
    ]
    track = route_track(Route.model_validate(route), None, Notes(""))
    for planned, found in zip(facts.port_calls, calls_of(track), strict=True):
        assert planned.model_dump(exclude={"stays"}) == found.model_dump(exclude={"stays"})


def test_a_result_from_before_ports_had_ids_still_loads(sail):
    stored = voyage_footprint(sail((PIRAEUS, 600)), SHIP).result.model_dump()
    del stored["whereabouts"]["ports"][0]["id"]
    assert VoyageResult.model_validate(stored).whereabouts.ports[0].name == "Piraeus"


def square(place, half_deg=0.003):
    return shapely.Point(place).buffer(half_deg, cap_style="square").wkt


@pytest.fixture
def with_areas(tmp_path):
    """Import rows by the command, and use the folder from then on."""

    def use(headings, *rows, options=("--id", "port-areas")):
        path = tmp_path / "areas.csv"
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([[*headings, "WKT"], *rows])
        folder = tmp_path / "site"
        arguments = ["layers", "import", str(path), *options, "--data-dir", str(folder)]
        done = CliRunner().invoke(main, arguments)
        assert done.exit_code == 0, done.output
        stack.enter_context(using_data_folder(folder))
        return done.output

    with ExitStack() as stack:
        yield use


ENGLISH, GREEK = ("Name", "Kind", "Port"), ("Όνομα", "Είδος", "Λιμάνι")


def test_limits_take_the_place_of_our_extent(with_areas, lying):
    roads = ROADS["Piraeus"]
    with_areas(ENGLISH, ("Outer", "limits", "Piraeus", square(roads)))
    assert lying(roads) == ("berth", "GRPIR")
    assert lying(PIRAEUS) == lying(KERATSINI) == ("anchor",)
    assert lying(AEGINA) == ("berth", "GRAEG")


@pytest.mark.parametrize("ship", [SHIP, {"ship_type": "oil_tanker", "size": 50_000}])
def test_an_anchorage_is_at_anchor_even_within_a_mile(with_areas, lying, make_track, ship):
    inner = (23.63, 37.935)
    assert lying(inner, ship) == ("berth", "GRPIR")
    with_areas(GREEK, ("Α1", "Αγκυροβόλιο", "Πειραιάς", square(inner)))
    assert lying(inner, ship) == ("anchor", "GRPIR")
    track = make_track([0, 0], place=inner)
    (call,) = calls_of(track, ship)
    assert (call.anchorage, call.berth, call.berth_s) == ("Α1", None, 0)
    areas = voyage_footprint(track, ship).result.whereabouts.areas
    assert {area.role for area in areas} == {"regulated_area"}


@pytest.mark.parametrize(
    "options", [("--id", "port-areas"), ("--id", "olp", "--role", "port_area")], ids=str
)
def test_the_nearest_berth_names_the_call(with_areas, sail, options):
    with_areas(
        GREEK,
        ("Ε1", "θέση πρόσδεσης", "", "POINT (23.637 37.9425)"),
        ("Ε2", "Προβλήτας", "", "POINT (23.637 37.9435)"),
        ("Ikonio", "berth", "Κερατσίνι", square(KERATSINI)),
        ("Channel", "fairway", "", square(PIRAEUS)),
        options=options,
    )
    (call,) = calls_of(sail((PIRAEUS, 600), (KERATSINI, 1200)))
    assert (call.port_id, call.berth) == ("GRPIR", "Ikonio")
    assert [stay.name for stay in call.stays] == ["Ε1", "Ikonio"]


@pytest.mark.parametrize(("country", "is_in_eu"), [("GR", True), ("TR", False)])
def test_a_port_of_the_users_own_has_its_countrys_rules(
    with_areas, lying, make_track, country, is_in_eu
):
    track = make_track([0, 0], place=OPEN_SEA, start="2024-03-01")
    with_areas([*ENGLISH, "Country"], ("", "", "Neo Limani", country, square(OPEN_SEA)))
    port_id = f"{country}-NEO-LIMANI"
    assert lying(OPEN_SEA) == ("berth", port_id)
    port = search_ports("neo lim")[0]
    assert {find_port(text)[0].id for text in (port_id, port.label, "Neo Limani")} == {port_id}
    assumed = {one.name for one in voyage_footprint(track, SHIP).assumptions}
    assert ("eu_berth_limit" in assumed) == is_in_eu


@pytest.mark.parametrize(("north_m", "expected"), [(180, "berth"), (220, "anchor")])
def test_a_berth_given_as_a_point_reaches_200_m(with_areas, lying, north_m, expected):
    with_areas(ENGLISH, ("Buoy", "berth", "Neo Limani", "POINT (25 35.9)"))
    assert lying((25, 35.9 + north_m / 111_000))[0] == expected


def test_anchoring_abroad_does_not_end_a_voyage_between_eu_ports(with_areas, sail):
    roads = (26.27, 38.35)
    with_areas(ENGLISH, ("Roads", "anchorage", "TRCES", square(roads)))
    track = sail(((26.14, 38.371), 600), (roads, 3600), ((26.567, 39.1), 600))
    assert [call.port_id for call in calls_of(track)] == ["GRJKH", "TRCES", "GRMJT"]
    assert voyage_footprint(track, SHIP).result.rules.scope_share == 1


def test_a_namesake_is_the_one_nearby(with_areas, lying):
    place = (23.535, 38.005)
    with_areas(ENGLISH, ("Jetty", "berth", "Ayios Nikolaos", f"POINT ({place[0]} {place[1]})"))
    assert lying(place) == ("berth", "GR-AYIOS-NIKOLAOS")


def test_an_import_names_the_kinds_that_it_cannot_use(with_areas):
    rows = ("A", "Δίαυλος", "", square(PIRAEUS)), ("B", "ράδα", "", square(PERAMA))
    assert "used: Δίαυλος." in " ".join(with_areas(("Όνομα", "Τύπος", "Λιμένας"), *rows).split())


@pytest.mark.parametrize("workers", [1, 2])
def test_an_inventorys_workers_know_the_users_ports(with_areas, tmp_path, workers):
    with_areas(ENGLISH, ("", "limits", "Neo Limani", square(OPEN_SEA)))
    rows = [f"237000001,2026-01-10T12:{minute}0:00,35.9,25.0,0,{TUG}" for minute in range(4)]
    paths = write_files(tmp_path, {"ais.csv": [HEADER, *rows]})
    (port,) = build_inventory(paths, InventoryOptions(), workers=workers).result.by_port
    assert (port.key, port.totals["ship_hours"]) == ("GR-NEO-LIMANI", pytest.approx(0.5))
