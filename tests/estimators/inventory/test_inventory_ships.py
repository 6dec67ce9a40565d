import pytest

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import using_language
from ecomarpol.estimators import voyage_footprint
from ecomarpol.estimators.footprint.inventory.ships import read_register
from ecomarpol.gis_layers import read_track
from support.logs import MMSI, workbook
from support.traffic import HEADER, TUG, inventory_of, sailing

TWO_SHIPS = {"a.csv": [HEADER, *sailing([0, 60]), *sailing([0, 60], mmsi=2, ship=TUG)]}
FERRY = {"ship_type": "ferry_ropax", "size": 25_000, "design_speed_kn": 22.5, "crew": 60}
REGISTERS = {
    "plain": ["mmsi,ship_type,size,design_speed_kn,crew", f"{MMSI},ferry_ropax,25000,22.5,60"],
    "Greek Excel": (
        "Νηολόγιο\r\n\r\nMMSI;Τύπος πλοίου;Μέγεθος (GT);Ταχύτητα σχεδίασης;Πλήρωμα\r\n"
        "237.000.001;Ferry (ro-pax);25.000;22,5;60\r\n"
    ).encode("cp1253"),
    "XLSX": workbook([["MMSI", *FERRY], [MMSI, *FERRY.values()]]),
}


@pytest.mark.parametrize("register", REGISTERS.values(), ids=REGISTERS)
def test_the_register_goes_before_ais_and_the_rest_is_the_guessed_share(tmp_path, register):
    result = inventory_of(tmp_path, TWO_SHIPS, ships=register).result
    ferry_kg, tug_kg = (
        voyage_footprint(read_track(tmp_path / "a.csv", vessel=mmsi), ship).result.totals["co2_kg"]
        for mmsi, ship in ((MMSI, FERRY), (2, {"ship_type": "tug", "size": 300}))
    )
    assert result.totals["co2_kg"] == pytest.approx(ferry_kg + tug_kg)
    assert result.guessed_share["co2_kg"] == pytest.approx(tug_kg / (ferry_kg + tug_kg))
    assert result.guessed_share["ship_hours"] == 0.5
    assert result.totals["tanker_years"] == 0


def test_a_ship_is_found_by_the_imo_number_that_it_sends(tmp_path):
    files = {"a.csv": [f"{HEADER},IMO", *(f"{row},IMO9074729" for row in sailing([0, 60]))]}
    inventory = inventory_of(tmp_path, files, ships=["IMO,type,size", "9074729,tug,400"])
    assert [(one.basis, one.size) for one in inventory.vessels] == [("register", 400)]
    assert not any(one.name.startswith("ais_") for one in inventory.estimate.assumptions)


def test_faulty_rows_of_the_register_are_named_and_their_ships_guessed(tmp_path):
    rows = ["mmsi,ship_type,size", f"{MMSI},oil_tanker,big", "2,tug,400", "2,tug,500", ",tug,400"]
    inventory = inventory_of(tmp_path, TWO_SHIPS, ships=rows)
    assert [(one.basis, one.size) for one in inventory.vessels] == [
        ("dimensions", 80_000),
        ("register", 400),
    ]
    faults = [one for one in inventory.estimate.warnings if one.startswith("ships.csv")]
    assert [one.partition(":")[0] for one in faults] == [
        "ships.csv, Row 2, size",
        "ships.csv, Row 4",
        "ships.csv, Row 5",
    ]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (["name,ship_type,size", "A,tug,400"], "needs a column mmsi or imo"),
        (["mmsi,name,ship_type", "2,A,tug"], "headings for size"),
        (["mmsi,ship_type,size", "2,raft,400"], "No row of ships.csv can be used"),
        (["mmsi,ship_type,size", "2.37E+08,tug,400"], "spreadsheet has rounded"),
    ],
)
def test_a_register_that_cannot_be_used_is_refused(tmp_path, rows, words):
    with pytest.raises(InvalidInput, match=words):
        inventory_of(tmp_path, TWO_SHIPS, ships=rows)


# AIS type, length and breadth, then factor × length × breadth² to three figures.
GUESSES = {
    "80,200,40": ("oil_tanker", 80_000, "dimensions"),
    "Tanker,118,": ("oil_tanker", 11_800, "dimensions"),  # 118 m / 5.9 is 20 m
    "80,118,2": ("oil_tanker", 11_800, "dimensions"),
    "70,100,20": ("general_cargo", 8400, "dimensions"),
    "70,200,30": ("bulk_carrier", 52_200, "dimensions"),
    "70,360,50": ("container", 13_500, "dimensions"),
    "60,40,10": ("ferry_pax", 440, "dimensions"),
    "60,100,20": ("ferry_ropax", 7600, "dimensions"),
    "60,300,40": ("cruise", 139_000, "dimensions"),
    "90,50,10": ("service_other", 600, "dimensions"),
    "52,0,0": ("tug", 290, "type"),  # 29 m by 10 m
}


def test_ships_are_guessed_from_type_and_dimensions(tmp_path):
    rows = [row for n, ship in enumerate(GUESSES, 1) for row in sailing([0, 6], mmsi=n, ship=ship)]
    fast = [row.replace(",12.0,", ",17.0,") for row in sailing([0, 6], mmsi=99, ship="70,200,30")]
    inventory = inventory_of(tmp_path, {"a.csv": [HEADER, *rows, *fast]})
    vessels = sorted(inventory.vessels, key=lambda one: int(one.id))
    guessed = [(one.ship_type, one.size, one.basis) for one in vessels]
    assert guessed == [*GUESSES.values(), ("container", 2700, "dimensions")]
    assert inventory.result.guessed_share["co2_kg"] == 1
    factor = next(one for one in inventory.estimate.assumptions if one.name == "ais_size_per_m3")
    assert (factor.value, factor.status) == ("By vessel: 0.015 to 0.29", "unconfirmed")


def test_dimensions_may_be_given_from_the_antenna(tmp_path):
    header = "mmsi,time,lat,lon,sog,ship_type,to_bow,to_stern,to_port,to_starboard"
    files = {"a.csv": [header, *sailing([0, 6], ship="80,150,50,25,15")]}
    assert inventory_of(tmp_path, files).vessels[0].size == 80_000


def test_vessels_left_out_are_counted_by_reason(tmp_path):
    rows = [
        *sailing([0, 30]),
        *sailing([0, 30], mmsi=992371001),
        *sailing([0], mmsi=2),
        *sailing([0, 120], mmsi=3),
        *sailing([0, 15, 30], mmsi=4, ship=",,"),
        *sailing([0, 30], mmsi=5, ship="36,14,4"),
        *sailing([0, 30], mmsi=6, ship="30,8,3"),
    ]
    result = inventory_of(tmp_path, {"a.csv": [HEADER, *rows]}).result
    assert result.totals["ship_hours"] == 0.5
    assert [
        (one.reason, one.vessels, one.positions, one.ship_hours) for one in result.left_out
    ] == [
        ("not_a_ship", 1, 2, 0),
        ("no_track", 2, 3, 0),
        ("no_description", 1, 3, 0.5),
        ("small_craft", 2, 4, 1),
    ]
    assert result.left_out_vessels[0].id == "4"


def test_the_workers_speak_the_language_of_the_run(tmp_path):
    with using_language("el"):
        result = inventory_of(tmp_path, TWO_SHIPS).result
    assert result.by_ship_type[1].name == "Ρυμουλκό"


@pytest.mark.parametrize("imo", ["IMO 9074729", "9074729.0", "9,074,729", "9.074.729", "9 074 729"])
def test_imo_number_as_a_spreadsheet_writes_it(tmp_path, imo):
    (path := tmp_path / "ships.csv").write_text(
        f"mmsi;imo;ship_type;size\n237000002;{imo};oil_tanker;50000\n"
    )
    assert list(read_register(path).ships) == ["id:237000002", "imo:9074729"]
