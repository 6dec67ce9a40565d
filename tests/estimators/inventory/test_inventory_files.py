import gzip
import tracemalloc

import pyais
import pytest

from ecomarpol.common import archives
from ecomarpol.common.errors import InvalidInput, TooLarge
from ecomarpol.estimators.footprint.inventory import splitting
from ecomarpol.estimators.footprint.inventory.build import build_inventory
from ecomarpol.estimators.footprint.inventory.model import MAX_FILES, InventoryOptions
from ecomarpol.gis_layers.tracks import traffic
from support.logs import (
    BASE,
    BASE_CSV,
    BASE_POINTS,
    MMSI,
    NOON_S,
    as_bytes,
    checksummed,
    gpx,
    northbound,
    report,
    timed_report,
    workbook,
    zipped,
)
from support.traffic import HEADER, TUG, assert_same, inventory_of, sailing, write_files

ROWS = [
    row
    for pair in zip(sailing(range(31)), sailing(range(31), mmsi=2, ship=TUG), strict=True)
    for row in pair
]
TABLE = [HEADER, *ROWS]
STATIC = pyais.encode_dict(
    {"type": 5, "mmsi": MMSI, "ship_type": 80, "to_bow": 150, "to_stern": 50}
    | {"to_port": 25, "to_starboard": 15, "shipname": "EXAMPLE", "imo": 9074729},
    sentence_type="VDM",
)


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    inventory = inventory_of(tmp_path_factory.mktemp("clean"), {"a.csv": TABLE})
    assert inventory.result.totals["distance_nm"] == pytest.approx(12)
    return inventory


@pytest.fixture
def small_blocks(monkeypatch):
    monkeypatch.setattr(traffic, "BLOCK_BYTES", 700)
    monkeypatch.setattr(traffic, "_BATCH_BYTES", 200)


SAVED = {
    "plain": TABLE,
    "no last line end": "\n".join(TABLE),
    "CR": "\r".join(TABLE),
    "gzip": gzip.compress(as_bytes(TABLE)),
    "ZIP": zipped({"b.csv": as_bytes([HEADER, *ROWS[9:]]), "a.csv": as_bytes(TABLE[:10])}),
    "UTF-16": "\r\n".join(TABLE).encode("utf-16"),
    "title and BOM": ["\ufeffTraffic", "", *TABLE],
    "Greek Excel": [row.replace(",", ";").replace(".", ",") for row in TABLE],
    "quoted": ['"' + row.replace(",", '","') + '"' for row in TABLE],
    "spaced": [row.replace(",", ", ") for row in TABLE],
    "joined files": [*TABLE[:30], "", HEADER, *TABLE[30:]],
    "backwards": [HEADER, *ROWS[::-1]],
    "XLSX": workbook([["Notes"]], [row.split(",") for row in TABLE]),
}


@pytest.mark.usefixtures("small_blocks")
@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_a_table_gives_the_same_however_it_is_saved_and_cut(tmp_path, clean, content):
    assert_same(inventory_of(tmp_path, {"a": content}), clean)


@pytest.mark.usefixtures("small_blocks")
@pytest.mark.parametrize("workers", [1, 2])
def test_the_shares_of_a_packed_file_hold_each_row_once(tmp_path, workers):
    (path,) = write_files(tmp_path, {"a.gz": SAVED["gzip"]})
    pieces = traffic.pieces_of(path, workers)
    blocks = [block for piece in pieces for block in traffic.read_piece(piece, None)]
    assert len(pieces) == workers < len(blocks)
    assert sum(len(block.recording.fixes["lon"]) for block in blocks) == len(ROWS)


@pytest.mark.usefixtures("small_blocks")
def test_rows_whose_cells_have_slipped_are_dropped_even_if_they_even_out(tmp_path):
    slipped = [f"{ROWS[40]},9", ROWS[41].rpartition(",")[0]]  # a short row is filled up
    rows = [*ROWS[:40], *slipped, "," + ROWS[0].partition(",")[2], *ROWS[42:]]
    dropped = inventory_of(tmp_path, {"a.csv": [HEADER, *rows]}).result.dropped
    assert dropped == {"wrong_cell_count": 1, "no_vessel": 1}


def pghp(minute):
    return checksummed(f"PGHP,1,2024,6,1,12,{minute},0,0,237,,,1,00")


FEEDS = {
    "tag blocks": [timed_report(minute) for minute in range(31)],
    "prefixes": [f"2024-06-01T12:{minute:02}:00Z {report(minute)}" for minute in range(31)],
    "PGHP": [line for minute in range(31) for line in (pghp(minute), report(minute))],
    "own GPS": [line for minute in range(31) for line in (northbound(minute), report(minute))],
}


@pytest.mark.parametrize("feed", FEEDS)
def test_nmea_with_its_static_messages_in_another_file(tmp_path, request, feed):
    if len(FEEDS[feed]) == 31:
        request.getfixturevalue("small_blocks")
    inventory = inventory_of(tmp_path, {"a.nm4": FEEDS[feed], "static.nm4": STATIC})
    (ship,) = inventory.vessels
    # 0.25 × 200 m × (40 m)²
    assert (ship.name, ship.ship_type, ship.size) == ("EXAMPLE", "oil_tanker", 80_000)
    assert ship.totals["distance_nm"] == pytest.approx(6)
    assert (inventory.result.first_utc, inventory.result.bad_files) == ("2024-06-01T12:00:00Z", [])


def american(day, **ship):
    return sailing(
        range(0, 60, 3), start_s=NOON_S + (day - 1) * 86_400, spelt="%m/%d/%Y %H:%M", **ship
    )


@pytest.mark.usefixtures("small_blocks")
@pytest.mark.parametrize(
    "files",
    [
        {"a.csv": [HEADER, *american(1), *american(13)]},
        {"a.csv": [HEADER, *american(1)], "b.csv": [HEADER, *american(13)]},
    ],
    ids=["a later block", "another file"],
)
def test_the_order_of_day_and_month_is_learnt_from(tmp_path, files):
    result = inventory_of(tmp_path, files).result
    assert (result.first_utc[:10], result.last_utc[:10]) == ("2024-06-01", "2024-06-13")


def test_dates_that_nothing_settles_are_read_day_first_with_a_warning(tmp_path):
    inventory = inventory_of(tmp_path, {"a.csv": [HEADER, *american(1)]})
    assert inventory.result.first_utc[:10] == "2024-01-06"
    assert any("a.csv can be read either way" in one for one in inventory.estimate.warnings)


OTHER_SHIP = [HEADER, *sailing(range(3000), mmsi=3, lat=20, lon=-40)]
BAD = {
    "empty": (b"", "is empty"),
    "picture": (b"\x89PNG\r\n" + bytes(100), "is a picture"),
    "cut gzip": (gzip.compress(as_bytes(OTHER_SHIP))[:-2000], "damaged or incomplete"),
    "no header": (ROWS, "without a header"),
    "no vessels": (BASE_CSV, "tells vessels apart"),
    "GPX": (gpx(BASE_POINTS), "GPX file, which names no vessels"),
    "own log": (BASE, "no AIS position"),
    "no times": ([report(0), report(1)], "logger must add one"),
    "no dates": ([HEADER, *sailing([0, 1], spelt="%H:%M:%S")], "no AIS position"),
    "rounded MMSI": ([HEADER, *sailing([0, 1], mmsi="2.37E+08")], "spreadsheet has rounded"),
}


def test_bad_files_are_reported_and_lose_nothing_else(tmp_path, clean):
    paths = write_files(tmp_path, {name: bad[0] for name, bad in BAD.items()} | {"a.csv": TABLE})
    inventory = build_inventory([*paths, tmp_path / "absent"], InventoryOptions(), workers=1)
    assert_same(inventory, clean)
    problems = {file.name: file.problem for file in inventory.result.bad_files}
    assert "No such file" in problems.pop("absent")
    assert problems.keys() == BAD.keys()
    for name, problem in problems.items():
        assert BAD[name][1] in problem


@pytest.mark.usefixtures("small_blocks")
def test_a_fault_in_a_later_block_leaves_out_the_whole_file(tmp_path, clean):
    broken = [*OTHER_SHIP[:40], '3,"2024', *OTHER_SHIP[40:60]]
    inventory = inventory_of(tmp_path, {"a.csv": TABLE, "b.csv": broken})
    assert_same(inventory, clean)
    assert "quotation mark" in inventory.result.bad_files[0].problem


def test_a_stray_file_in_a_zip_is_named(tmp_path, clean):
    inventory = inventory_of(tmp_path, {"a.zip": zipped({"a": as_bytes(TABLE), "READ.ME": "Hi"})})
    assert_same(inventory, clean)
    assert any("Left out: READ.ME is text" in one for one in inventory.estimate.warnings)


def test_a_feed_whose_reports_mostly_lack_a_time_is_named(tmp_path):
    lines = [*STATIC, timed_report(0), timed_report(1), *map(report, range(2, 5))]
    warnings = inventory_of(tmp_path, {"a.nm4": lines}).estimate.warnings
    assert any(one.startswith("a.nm4: Only 2 of its 5 reports") for one in warnings)


def test_a_run_with_nothing_to_count_says_why(tmp_path):
    with pytest.raises(InvalidInput, match=r"(?s)No vessel.*b is empty.*neither type nor length"):
        inventory_of(tmp_path, {"a": FEEDS["tag blocks"], "b": b""})


def test_a_table_without_a_header_takes_the_names_of_its_columns(tmp_path, clean):
    columns = "id,time,lat,lon,sog,ship_type,length,breadth"
    assert_same(inventory_of(tmp_path, {"a.csv": ROWS}, columns=columns), clean)


def test_the_limit_on_one_voyage_s_unpacked_size_does_not_apply(tmp_path, monkeypatch, clean):
    monkeypatch.setattr(archives, "MAX_UNPACKED_BYTES", 100)
    assert_same(inventory_of(tmp_path, {"a.zip": SAVED["ZIP"]}), clean)


def test_too_many_files_are_refused(tmp_path):
    with pytest.raises(TooLarge, match="10,000 files"):
        build_inventory([tmp_path / "a"] * (MAX_FILES + 1), InventoryOptions())


def test_memory_does_not_grow_with_one_packed_file(tmp_path, monkeypatch):
    monkeypatch.setattr(traffic, "BLOCK_BYTES", 400_000)
    monkeypatch.setattr(splitting, "PARTITION_POSITIONS", 5000)
    monkeypatch.setattr(splitting, "_PARTITIONS_PER_WORKER", 1)
    # These ships have no description, which spares their footprints.
    track = [f"{NOON_S + 10 * nth},35.{nth:06},20.1,0" for nth in range(5000)]

    def peak_bytes(vessels):
        rows = [f"{mmsi},{fix}" for fix in track for mmsi in range(10, 10 + vessels)]
        packed = gzip.compress(as_bytes(["mmsi,time,lat,lon,sog", *rows]), 1)
        paths = write_files(tmp_path, {"a.gz": packed, "b.csv": TABLE})
        tracemalloc.start()
        try:
            result = build_inventory(paths, InventoryOptions(), workers=1).result
            assert result.positions == len(rows) + len(ROWS)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    inventory_of(tmp_path, {"b.csv": TABLE})  # loads the coast and the ports
    # Holding the 120,000 more positions would take 3.8 MB, at 32 bytes each.
    assert peak_bytes(30) - peak_bytes(6) < 1.5e6
