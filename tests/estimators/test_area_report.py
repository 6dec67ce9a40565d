import math

import geopandas
import pytest
import shapely
from geographiclib.geodesic import Geodesic

from ecomarpol.common.errors import InvalidInput
from ecomarpol.estimators import ESTIMATORS
from ecomarpol.gis_layers.importing.drafts import read_draft, store_draft
from ecomarpol.gis_layers.importing.files import with_companions
from ecomarpol.gis_layers.importing.options import ImportOptions
from ecomarpol.gis_layers.layers.choice import using_layers
from ecomarpol.gis_layers.layers.store import LayerStore, bundled_layers
from ecomarpol.platform.reports.runs import report_of, run_estimator
from support.layers import put_areas

SQUARE = [[-30, 0], [-29, 0], [-29, 1], [-30, 1]]  # mid-Atlantic, where nothing is bundled


def report(**inputs):
    return ESTIMATORS["area-report"].run(inputs).result


@pytest.fixture
def store(tmp_path):
    store = LayerStore(tmp_path)
    with using_layers(store.view):
        yield store


def fill(store, layer_id, rows):
    standard = bundled_layers()[layer_id]
    points = [shapely.Point(row.pop("at")) for row in rows]
    frame = geopandas.GeoDataFrame(rows, geometry=points, crs=4326)
    store.put(
        standard.layer,
        standard.dataset,
        frame.reindex(columns=[*standard.dataset.columns, "geometry"]),
    )


def test_piraeus_has_its_spill_its_facilities_and_the_mediterranean_rules():
    result = report(port="Πειραιάς", radius_km=15)
    assert result.area_km2 == pytest.approx(math.pi * 15**2, rel=0.001)
    assert "Agia Zoni II" in [one.name for one in result.accidents.features if not one.distance_km]
    assert result.reception_facilities.inside > 0
    assert {rule.rule: rule.in_effect_from for rule in result.rules} == {
        "Sulphur (Annex VI)": "2025-05-01",
        "Oil (Annex I)": "1983-10-02",
        "Garbage (Annex V)": "2009-05-01",
    }


def test_distances_are_geodesic_and_reach_ends_where_asked(store):
    boxes = {
        "In": (-29.1, 0.4, -28, 0.6),
        "Near": (-29.6, 1.1, -29.4, 2),
        "Far": (-29.6, 1.2, -29.4, 2),
    }
    put_areas(store, "sites", {name: shapely.box(*box) for name, box in boxes.items()})
    found = report(polygon=SQUARE, near_km=20).protected_areas
    expected_km = Geodesic.WGS84.Inverse(1, -29.5, 1.1, -29.5)["s12"] / 1000
    assert (found.inside, found.near) == (1, 1)
    assert [one.distance_km for one in found.features] == pytest.approx([0, expected_km], abs=0.002)


def test_nearest_sites_are_named_only_when_none_is_within_reach(store):
    put_areas(
        store,
        "sites",
        {"Far": shapely.box(-29.6, 2, -29.4, 3), "Too far": shapely.box(-29.6, 3, -29.4, 4)},
    )
    (site,) = report(polygon=SQUARE).protected_areas_beyond
    expected_km = Geodesic.WGS84.Inverse(1, -29.5, 2, -29.5)["s12"] / 1000
    assert (site.name, site.distance_km) == ("Far", pytest.approx(expected_km, abs=0.01))
    assert report(polygon=SQUARE, near_km=120).protected_areas_beyond == []


def test_site_cut_at_180_is_one_small_area_and_is_found_once(store):
    halves = shapely.MultiPolygon([shapely.box(179.5, 0, 180, 1), shapely.box(-180, 0, -179.5, 1)])
    put_areas(store, "sites", {"Dateline": halves})
    result = report(site="dateline")
    assert result.area_km2 == pytest.approx(111.32 * 110.57, rel=0.001)  # a degree square
    assert result.protected_areas.inside == 1
    assert report(polygon=[[179.9, 0], [-179.9, 0], [-179.9, 1]]).protected_areas.inside == 1


def test_accidents_are_summed_by_year_and_an_unknown_quantity_is_not_zero(store):
    rows = [
        {"at": (-29.5, 0.5), "date": "2001-02-03", "spilled_t": 10.0},
        {"at": (-29.5, 1.05), "date": "2001-12-31", "spilled_t": 5.0},
        {"at": (-29.5, 0.5), "date": "2003-01-01"},
    ]
    fill(store, "accidents", rows)
    years = report(polygon=SQUARE).accidents_by_year
    assert [(y.year, y.inside, y.near, y.most_t, y.without_tonnes) for y in years] == [
        (2001, 1, 1, 15, 0),
        (2003, 1, 0, None, 1),
    ]


@pytest.mark.parametrize(
    ("layer_id", "headings", "cells", "tonnes", "volume_m3"),
    [
        ("own", "Tonnes", ["10", "2.5"], 12.5, None),
        ("own", "tonnes spilled", ["10", "2.5"], 12.5, None),
        ("own", "Ποσότητα (τόνοι)", ["10", "2.5"], 12.5, None),
        ("own", "Quantity", ["10", "2.5"], 12.5, None),
        ("own", "Deadweight (t),oil_kg", ["90000,500", "8000,250"], 0.75, None),
        ("own", "Spilled (litres)", ["500", "1500"], None, 2),
        ("own", "Spilled (bbl)", ["60", "40"], None, 15.8987),  # 42 US gallons each
        ("own", "Quantity,Unit", ["3,t", "500,L"], 3, 0.5),
        ("own", "Amount", ["3 tonnes", "500 litres"], 3, 0.5),
        ("accidents", "Quantity (litres)", ["500", "1500"], None, 2),
        ("accidents", "Quantity,Unit", ["3,t", "500,L"], 3, 0.5),
    ],
)
def test_imported_quantities_are_summed_as_tonnes_or_as_volume(
    store, tmp_path, layer_id, headings, cells, tonnes, volume_m3
):
    lines = [f"name,date,lon,lat,{headings}", *(f"A,2020-05-13,-29.5,0.5,{one}" for one in cells)]
    (path := tmp_path / "spills.csv").write_text("\n".join(lines), encoding="utf-8")
    options = ImportOptions(id=layer_id, role="accident" if layer_id == "own" else None)
    store_draft(store, read_draft(with_companions(path), options))
    run = run_estimator(ESTIMATORS["area-report"], {"polygon": SQUARE})
    (year,) = run.result.accidents_by_year
    assert (year.most_t, year.volume_m3) == pytest.approx((tonnes, volume_m3), abs=1e-4)
    (table,) = (one for one in report_of(run).tables if one.title == "By year and quantity")
    assert table.rows[0][-1] == 0  # with no quantity


def test_flagged_measurements_stay_out_of_the_range(store):
    values = [{"bap": 3.0}, {"bap": 7.0}, {"bap_flag": "not detected"}, {"bap_flag": "below limit"}]
    fill(store, "sediment-hydrocarbons", [{"at": (-29.5, 0.5)} | value for value in values])
    (one,) = report(polygon=SQUARE).substances
    assert (one.measured, one.lowest, one.highest, one.not_detected, one.below_limit) == (
        2,
        3,
        7,
        1,
        1,
    )


def test_site_known_by_its_centre_says_so():
    estimate = ESTIMATORS["area-report"].run({"site": "marine-parks:0"})
    assert "only by its centre" in estimate.warnings[0]


@pytest.mark.parametrize(
    ("inputs", "field"),
    [
        ({}, "port"),
        ({"port": "Nowhere at all"}, "port"),
        ({"site": "Nowhere at all"}, "site"),
        ({"site": "a"}, "site"),
        ({"port": "GRPIR", "polygon": SQUARE}, "port"),
        ({"polygon": [[0, 0], [1, 1], [2, 2]]}, "polygon"),
        ({"polygon": [[0, 0], [1, 91], [2, 2]]}, "polygon"),
        ({"polygon": [[0, 0], [90, 0], [90, 50]]}, "polygon"),
    ],
)
def test_refusal_names_its_field(inputs, field):
    with pytest.raises(InvalidInput) as refusal:
        report(**inputs)
    assert [error.field for error in refusal.value.errors] == [field]
