"""The classes of a grid's colours, crowded grids, and publishing from the command line."""

import gzip

import geopandas
import mapbox_vector_tile
import numpy as np
import pytest
import shapely
from click.testing import CliRunner
from shapely.geometry import shape

from ecomarpol.common.language import using_language
from ecomarpol.estimators.footprint.inventory.model import KEYS, Grid
from ecomarpol.gis_layers.layers.catalogue import Condition, Dataset, Field, Layer, Mark, Title
from ecomarpol.gis_layers.layers.mvt import Tile
from ecomarpol.gis_layers.layers.store import LayerStore
from ecomarpol.gis_layers.layers.tiles import TileSet
from ecomarpol.gis_layers.layers.wording import shown_layer
from ecomarpol.platform.cli.main import main
from ecomarpol.platform.reports import grid_map as inventory_map
from ecomarpol.platform.reports.grid_map import cell_classes, class_numbers
from support.three_ships import ais_table


@pytest.mark.parametrize(
    ("loads", "unit", "labels", "numbers"),
    [
        ([0.5, 40, 2e4], "kg", "≥ 10 t|1–10 t|100–1,000 kg|10–100 kg|1–10 kg|< 1 kg", [5, 3, 0]),
        ([15, 20, 60], "g", "≥ 50 g|20–50 g|< 20 g", [2, 1, 0]),
        ([0, 0.0004, 0.0015], "", "≥ 0.001|0.0005–0.001|< 0.0005|0", [3, 2, 0]),
        ([7], "kg", "> 0", [0]),
        ([0, 0], "kg", "0", [0, 0]),
    ],
)
def test_classes_are_round_and_hold_their_cells(loads, unit, labels, numbers):
    classes = cell_classes(np.array(loads, float), unit)
    assert [one.label for one in classes] == labels.split("|")
    assert class_numbers(np.array(loads), classes).tolist() == numbers
    assert len({one.colour for one in classes}) == len(classes)


def test_berth_with_most_of_the_load_stands_out_from_many_lanes():
    loads = np.r_[np.linspace(5, 60, 500), 50_000]
    numbers = class_numbers(loads, cell_classes(loads, "kg"))
    assert np.flatnonzero(numbers == 0).tolist() == [500]


def test_report_sums_a_crowded_grid_into_larger_cells(monkeypatch):
    monkeypatch.setattr(inventory_map, "MAX_DRAWN_CELLS", 4)
    row, column = np.divmod(np.arange(16), 4)
    grid = Grid(1, column + 200, row + 120, dict.fromkeys(KEYS, np.full(16, 5.0)))
    drawn = inventory_map.grid_map(grid)
    assert [one["properties"]["title"] for one in drawn.features] == ["CO₂: 20 kg"] * 4
    assert shape(drawn.features[0]["geometry"]).bounds == (20, 30, 22, 32)


def test_crowded_tile_has_no_holes_and_keeps_a_lone_peak(tmp_path):
    south, west = (side.ravel() / 100 for side in np.mgrid[:100, :100])
    loads = np.where(np.arange(10_000) == 4321, 5000, 1.0)
    cells = shapely.box(west, south, west + 0.01, south + 0.01)
    frame = geopandas.GeoDataFrame({"name": "", "load": loads}, geometry=cells, crs=4326)
    peak = Condition(fields=("load",), at_least=1000)
    style = (
        Mark(label="≥ 1,000.5 t", shape="cell", colour="#000000", where=peak),
        Mark(shape="cell", colour="#ffffff"),
    )
    title, store = Title(en="Grid", el="Πλέγμα"), LayerStore(tmp_path)
    layer = Layer(id="grid", title=title, group="inventories", dataset="grid", style=style)
    about = dict.fromkeys(["source", "licence", "date", "credit"], "")
    store.put(layer, Dataset(title=title, fields=[Field(name="load", label="")], **about), frame)

    packed = TileSet().gzipped("grid", Tile(5, 16, 15), store.view())
    strips = mapbox_vector_tile.decode(gzip.decompress(packed))["grid"]["features"]
    covered = shapely.union_all([shape(one["geometry"]) for one in strips])
    assert covered.equals(covered.envelope)
    # A degree of a tile of 11.25° and 4,096 steps, to within a pixel at each edge.
    assert covered.area**0.5 == pytest.approx(4096 / 11.25, abs=16)
    assert [one["properties"]["mark"] for one in strips].count(0) == 1
    with using_language("el"):
        assert shown_layer(layer).style[0].label == "≥ 1.000,5 t"


def test_command_publishes_and_checks_its_choices_first(tmp_path):
    def command(*options):
        fixed = [tmp_path / "ais.csv", "--out", tmp_path / "out.json", "--data-dir", tmp_path]
        return CliRunner().invoke(main, ["inventory", *map(str, fixed), "--cell", "0.1", *options])

    (tmp_path / "ais.csv").write_text(ais_table())
    for options in (["--private"], ["--publish", "spills"], ["--publish", "a", "--colour-by", "x"]):
        assert command(*options).exit_code == 2
    assert not (tmp_path / "out.json").exists()

    ran = command("--publish", "strait", "--private", "--colour-by", "nox_kg")
    assert (ran.exit_code, "By ship type" in ran.stdout) == (0, True)
    assert "for the administrator alone" in ran.stderr
    store = LayerStore(tmp_path)
    assert "strait" not in store.view()
    published = store.view(with_private=True)["strait"]
    assert (published.layer.title.en, published.count) == ("NOx, 1 Jun 2024", 3)
