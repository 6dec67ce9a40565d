import gzip

import numpy as np
import pandas
import pytest
import shapely

from ecomarpol.common.errors import TooLarge
from ecomarpol.estimators import QUANTITIES, voyage_footprint
from ecomarpol.estimators.footprint.inventory import gridding
from ecomarpol.estimators.footprint.inventory.build import build_inventory
from ecomarpol.estimators.footprint.inventory.model import InventoryOptions
from ecomarpol.gis_layers import read_track
from ecomarpol.gis_layers.layers.choice import using_layers
from ecomarpol.gis_layers.layers.store import LayerStore
from support.layers import put_areas
from support.logs import MMSI, NOON_S, as_bytes, timed_report
from support.traffic import HEADER, TANKER, TUG, inventory_of, sailing


def hours_by_cell(inventory):
    west, south, _east, _north = inventory.grid.bounds()
    return dict(
        zip(zip(west, south, strict=True), inventory.grid.values["ship_hours"], strict=True)
    )


def one_leg(start, end):
    rows = [
        f"{MMSI},{NOON_S + s},{lat},{lon},12,{TANKER}"
        for s, (lon, lat) in ((0, start), (3600, end))
    ]
    return {"leg.csv": [HEADER, *rows]}


def assert_grid_is_the_sum_of_the_footprints(inventory, paths):
    alone = [
        voyage_footprint(
            read_track(paths, vessel=one.id), {"ship_type": one.ship_type, "size": one.size}
        ).result.totals
        for one in inventory.vessels
    ]
    for key in (quantity.key for quantity in QUANTITIES):
        expected = pytest.approx(sum(totals[key] for totals in alone), rel=1e-9)
        assert inventory.grid.values[key].sum() == expected
        assert inventory.result.totals[key] == expected
        for table in (inventory.result.by_month, inventory.result.by_ship_type):
            assert sum(row.totals[key] for row in table) == expected


@pytest.mark.parametrize("at_once", [50_000, 1])
def test_a_leg_is_shared_among_the_cells_that_it_crosses(tmp_path, monkeypatch, at_once):
    # It meets 24.1° E after 1/4 of its length, 36.1° N after 1/2, and 24.2° E after 7/8.
    monkeypatch.setattr(gridding, "_CROSSINGS_AT_ONCE", at_once)
    inventory = inventory_of(tmp_path, one_leg((24.06, 36.05), (24.22, 36.15)), cell_deg=0.1)
    assert hours_by_cell(inventory) == pytest.approx(
        {(24.0, 36.0): 1 / 4, (24.1, 36.0): 1 / 4, (24.1, 36.1): 3 / 8, (24.2, 36.1): 1 / 8}
    )
    assert inventory.grid.values["co2_kg"] / inventory.result.totals["co2_kg"] == pytest.approx(
        [1 / 4, 1 / 4, 3 / 8, 1 / 8]
    )


@pytest.mark.parametrize("way", [1, -1], ids=["east", "west"])
def test_a_leg_across_180_stays_in_the_two_cells_beside_it(tmp_path, way):
    ends = [(179.96, -1.05), (-179.88, -1.05)][::way]
    assert hours_by_cell(inventory_of(tmp_path, one_leg(*ends), cell_deg=0.5)) == pytest.approx(
        {(179.5, -1.5): 1 / 4, (-180, -1.5): 3 / 4}
    )


def test_a_ship_on_a_line_is_in_the_cell_north_east_of_it(tmp_path):
    inventory = inventory_of(tmp_path, one_leg((24.15, 36.05), (24.15, 36.05)))
    assert hours_by_cell(inventory) == pytest.approx({(24.15, 36.05): 1})


def test_a_gap_adds_to_no_cell(tmp_path):
    inventory = inventory_of(tmp_path, {"a.csv": [HEADER, *sailing([0, 6, 120, 126])]})
    assert hours_by_cell(inventory) == pytest.approx({(24, 36): 0.1, (24, 36.4): 0.1})


def test_a_leg_is_shared_between_months(tmp_path):
    new_year_s = 1_735_689_600
    rows = sailing([-15, 45], start_s=new_year_s) + sailing([-60, 0], start_s=new_year_s, mmsi=2)
    months = inventory_of(tmp_path, {"a.csv": [HEADER, *rows]}).result.by_month
    assert [(one.key, one.vessels, one.totals["ship_hours"]) for one in months] == [
        ("2024-12", 2, pytest.approx(1.25)),
        ("2025-01", 1, pytest.approx(0.75)),
    ]


def test_a_vessel_spread_over_files_that_overlap_is_counted_once(tmp_path):
    base = {"lon": 24, "lat": 37.5}
    files = {
        "late.nm4": [timed_report(minute) for minute in range(18, 31)],
        "early.csv": [HEADER, *sailing(range(11), **base), *sailing(range(7), mmsi=2, ship=TUG)],
        "middle.gz": gzip.compress(as_bytes([HEADER, *sailing(range(10, 21), **base)])),
    }
    inventory = inventory_of(tmp_path, files)
    assert inventory.result.dropped == {"duplicate": 4}
    assert [(one.id, one.totals["distance_nm"]) for one in inventory.vessels] == [
        (str(MMSI), pytest.approx(6)),
        ("2", pytest.approx(1.2)),
    ]
    assert_grid_is_the_sum_of_the_footprints(inventory, [tmp_path / name for name in files])


def test_a_track_longer_than_a_block_of_legs(tmp_path):
    seconds = np.arange(70_000)
    rows = [f"{MMSI},{NOON_S + s},{34 + s / 360_000:.6f},20.01,0.6,{TANKER}" for s in seconds]
    inventory = inventory_of(tmp_path, {"a.csv": [HEADER, *rows]}, cell_deg=0.1)
    assert hours_by_cell(inventory) == pytest.approx({(20, 34): 10, (20, 34.1): 33_999 / 3600})


def test_tanker_years_give_the_expected_outflow(tmp_path):
    rows = [*sailing([0, 60]), *sailing([0, 60], mmsi=2, ship=TUG, lon=25.02)]
    inventory = inventory_of(tmp_path, {"a.csv": [HEADER, *rows]}, cell_deg=1)
    years, values = 1 / 8766, inventory.grid.values
    # The world's rates, kappa, and the reference tanker's outflow, as docs/inventory.md has them.
    tonnes = years * 0.07224 * (0.00419 * 1620.0 + 0.00433 * 1507.8)
    spills = years * 0.07224 * (0.00419 * 0.22678 + 0.00433 * 0.21666)
    assert values["tanker_years"] == pytest.approx([years, 0])
    assert values["expected_outflow_t"] == pytest.approx([tonnes, 0], rel=2e-3)
    assert values["expected_spills"] == pytest.approx([spills, 0], rel=2e-3)
    kappa = next(one for one in inventory.estimate.assumptions if one.name == "kappa")
    assert kappa.status == "unconfirmed"


def test_stored_protected_areas_of_one_name_are_summed_apart(tmp_path):
    store = LayerStore(tmp_path / "data")
    # The ship reaches 36.11° N after half an hour, and 36.06° N after a quarter, but for
    # the slight growth of a degree northwards.
    boxes = [shapely.box(24, 35, 25, north) for north in (36.11, 36.06)]
    put_areas(store, "reefs", {1: boxes[0], "1": boxes[1]})  # both are stored as the text 1
    with using_layers(store.view):
        inventory = inventory_of(tmp_path, {"a.csv": [HEADER, *sailing([0, 60])]})
    assert [
        (one.layer, one.vessels, one.totals["ship_hours"])
        for one in inventory.result.by_protected_area
    ] == [("reefs", 1, pytest.approx(0.5, 1e-4)), ("reefs", 1, pytest.approx(0.25, 1e-4))]


def test_too_many_cells_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(gridding, "MAX_CELLS", 4)
    with pytest.raises(TooLarge, match="more than 4 cells"):
        inventory_of(tmp_path, {"a.csv": [HEADER, *sailing([0, 60])]})


def test_syros(real_data):
    path = real_data / "nmea" / "syros-ais.csv"
    inventory = build_inventory([path], InventoryOptions(cell_deg=0.01), workers=1)
    result = inventory.result
    # Of its ten vessels, eight have the types 36 and 37.
    assert [(one.reason, one.vessels) for one in result.left_out] == [("small_craft", 8)]
    assert [one.key for one in result.by_ship_type] == ["oil_tanker", "general_cargo"]
    assert [one.key for one in result.by_basis] == ["type"]  # the file has no dimensions
    assert result.by_port[0].key == "GRJSY"
    assert_grid_is_the_sum_of_the_footprints(inventory, path)


def test_new_york_harbour(real_data):
    path = real_data / "nmea" / "nyharbor-marinecadastre.csv"
    inventory = build_inventory([path], InventoryOptions(cell_deg=0.005), workers=1)
    result, table = inventory.result, pandas.read_csv(path, parse_dates=["BaseDateTime"])
    assert result.positions == len(table)
    assert result.vessels + len(result.left_out_vessels) == table["MMSI"].nunique() == 295
    # The file spans one hour, so no vessel has a gap.
    times = table[table["VesselType"].between(80, 89)].groupby("MMSI")["BaseDateTime"]
    tanker_s = (times.max() - times.min()).sum().total_seconds()
    assert result.totals["tanker_years"] * 8766 * 3600 == pytest.approx(tanker_s)
    for key, total in result.totals.items():
        assert inventory.grid.values[key].sum() == pytest.approx(total, rel=1e-9)
    ferry = next(one for one in inventory.vessels if one.id == "367000140")
    # 0.19 × 94 m × (21 m)²
    assert (ferry.name, ferry.ship_type, ferry.size) == ("SAMUEL I NEWHOUSE", "ferry_ropax", 7880)
    alone = voyage_footprint(
        read_track(path, vessel=ferry.id), ferry.model_dump(include={"ship_type", "size"})
    )
    assert alone.result.totals.items() <= ferry.totals.items()


def test_coefficients_reach_every_vessel_and_only_an_unused_one_is_named(tmp_path):
    files = {"a.csv": [HEADER, *sailing([0, 60]), *sailing([0, 60], mmsi=237000002, ship=TUG)]}
    own = {f"co2_t_per_t.{fuel}": 2 for fuel in ("VLSFO", "MGO")} | {"egr_fuel_multiplier": 1.1}
    inventory = inventory_of(tmp_path, files, coefficients=own)
    assert len(inventory.vessels) == 2
    for totals in (inventory.result.totals, *(one.totals for one in inventory.vessels)):
        assert totals["co2_kg"] == pytest.approx(2 * totals["fuel_kg"])
    assert [text for text in inventory.estimate.warnings if "play no part" in text] == [
        "These coefficients play no part in this estimate: egr_fuel_multiplier."
    ]


def test_what_was_produced_is_released_or_kept(tmp_path):
    # An hour at 12 kn within 12 nm of land, where raw sewage must be held.
    result = inventory_of(tmp_path, one_leg((24.0, 37.5), (24.2, 37.6))).result
    assert result.totals["sewage_l"] == 0 < result.kept["sewage_l"]
    assert {key: result.totals[key] + result.kept[key] for key in result.kept} == pytest.approx(
        result.produced
    )
