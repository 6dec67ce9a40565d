"""A load that is added by the manual's recipe appears everywhere, and in no older result."""

import csv
import json
import os
import shutil
import subprocess
import sys

import pytest

from support import manual
from support.manual import ROOT

pytestmark = pytest.mark.process

# The recipes: 0.01 g for each kg of distillate, and 0.1 g a day for each m² of the hull's 5,000.
NH3_PER_FUEL, ZINC_G_DAY = 0.01 / 1000, 500
KEYS, LABELS = ["nh3_kg", "anode_zinc_g"], ["Ammonia", "Zinc from anodes"]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The answers of a copy of the product that has one more table row and one more module."""
    folder = tmp_path_factory.mktemp("extended")
    copy = shutil.copytree(ROOT / "estimators", folder / "ecomarpol" / "estimators")
    for name in ("common", "gis_layers", "platform", "sample_nmea", "static", "translations"):
        (folder / "ecomarpol" / name).symlink_to(ROOT / name)
    row, module = (block.text for block in manual.fenced("docs/extending.md")[:2])
    with (copy / "tables" / "air_pollutants.csv").open("a", encoding="utf-8") as file:
        file.write(row)
    (copy / "footprint" / "discharges" / "anodes.py").write_text(module, encoding="utf-8")
    data_dir = shutil.copytree(ROOT / "tests" / "platform" / "data_folder_v1", folder / "data")
    paths = {"PYTHONPATH": os.pathsep.join([str(folder), str(ROOT / "tests")])}
    command = [sys.executable, "-m", "support.extended_site", data_dir]
    return json.loads(subprocess.check_output(command, env=os.environ | paths))


def assert_follows_the_recipe(totals, duration_s):
    expected = [totals["fuel_kg"] * NH3_PER_FUEL, ZINC_G_DAY * duration_s / 86_400]
    assert [totals[key] for key in KEYS] == pytest.approx(expected, rel=1e-5)
    assert min(expected) > 0


@pytest.mark.parametrize("kind", ["voyage", "route"])
def test_totals_and_places_have_them(site, kind):
    result = site[kind]["result"]
    assert_follows_the_recipe(result["totals"], result["track"]["covered_s"])
    places = result["whereabouts"]
    assert len(places["ports"]) == 2
    for share in (*places["ports"], *places["areas"], *places["by_distance_to_land"].values()):
        assert_follows_the_recipe(share["totals"], share["duration_s"])


def test_a_source_gets_its_range_and_lists_its_default(site):
    result, listed = site["voyage"]["result"], site["voyage"]["assumptions"]
    ends, total_g = result["ranges"]["anode_zinc_g"], result["totals"]["anode_zinc_g"]
    assert [ends["low"], ends["high"]] == pytest.approx([total_g / 2, total_g * 2])
    said = {one["name"]: (one["status"], one["source"]) for one in listed}
    for name in ("anode_g_m2_day", "nh3_g_kg.distillate"):
        assert said[name] == ("unconfirmed", "Made up as an example")


def test_legs_have_them(site):
    legs = list(csv.DictReader(site["voyage"]["legs"].lstrip("\ufeff").splitlines()))
    for leg in legs[::200]:
        totals = {key: float(leg[key]) for key in ("fuel_kg", *KEYS)}
        assert_follows_the_recipe(totals, float(leg["duration_s"]))
    assert set(KEYS) <= set(site["voyage"]["stretches"])


def test_fleet_rows_have_them(site):
    (row,) = site["fleet"]["result"]["rows"]
    assert_follows_the_recipe(row | row["discharges"], 86_400)  # 480 nm at 20 kn


def test_a_pollutants_factor_can_be_overridden(site):
    result = site["air"]["result"]
    for part in (result, result["by_engine"]["aux"], *result["route"]["stretches"]):
        assert part["nh3_kg"] == pytest.approx(part["fuel_kg"] * 3 / 1000)


def test_grids_have_them(site):
    inventory = site["inventory"]
    for key in KEYS:
        assert inventory["grid"][key] == pytest.approx(inventory["result"]["totals"][key])
        assert inventory["grid"][key] > 0
        assert key in inventory["netcdf"]


@pytest.mark.parametrize("kind", ["voyage", "route", "fleet", "inventory", "air"])
def test_every_report_shows_them(site, kind):
    wanted = LABELS[:1] if kind == "air" else LABELS
    for form, text in site[kind]["reports"].items():
        assert [label for label in wanted if label not in text] == [], form


@pytest.mark.parametrize("kind", ["voyage", "inventory"])
def test_a_result_stored_before_shows_only_the_loads_that_it_has(site, kind):
    for form, text in site["stored"][kind].items():
        assert "Black carbon" in text, form
        assert [label for label in (*LABELS, "Sacrificial") if label in text] == [], form
