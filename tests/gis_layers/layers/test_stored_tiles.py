"""Tiles of users' layers, which may hold anything and be large."""

import gc
import gzip
import weakref

import geopandas
import mapbox_vector_tile
import numpy as np
import pytest
import shapely
from shapely.geometry import shape

from ecomarpol.gis_layers.layers import tiles as tile_module
from ecomarpol.gis_layers.layers.filters import EVERYTHING, Query
from ecomarpol.gis_layers.layers.mvt import Tile, encode
from ecomarpol.gis_layers.layers.store import LayerStore
from ecomarpol.gis_layers.layers.tiles import TileSet
from support.survey import STYLE, put_frame, put_survey, survey

WORLD = Tile(0, 0, 0)


@pytest.fixture
def store(tmp_path):
    return LayerStore(tmp_path)


def decode(encoded):
    (layer,) = mapbox_vector_tile.decode(encoded, default_options={"y_coord_down": True}).values()
    return layer["features"]


def features(store, layer_id, tile=WORLD, query=EVERYTHING):
    return decode(gzip.decompress(TileSet().gzipped(layer_id, tile, store.view(), query)))


def frame_of(shapes, names=None):
    names = [str(number) for number in range(len(shapes))] if names is None else names
    return geopandas.GeoDataFrame({"name": names}, geometry=list(shapes), crs=4326)


def test_another_decoder_reads_back_what_was_encoded():
    shapes = shapely.from_wkt(
        [
            "MULTIPOLYGON (((0 0, 9 0, 9 9, 0 0), (5 1, 8 4, 8 1, 5 1)), ((0 5, 3 8, 0 8, 0 5)))",
            "POINT (-3 4100)",
            "MULTILINESTRING ((1 1, 2 5, 0 0), (7 7, 3 3))",
            "MULTIPOINT (5 7, 3 2)",
        ]
    )
    told = {"text": "1", "yes": True, "whole": 1, "real": 1.0, "below": -(2**40)}
    read = decode(encode({"a": [{"geometry": one, "properties": told} for one in shapes]}))
    assert [shape(one["geometry"]) for one in read] == list(shapes)
    assert all(repr(one["properties"]) == repr(told) for one in read)


def test_every_geometry_takes_the_mark_of_its_kind(store):
    put_survey(store)
    found = features(store, "survey")
    assert sorted((f["id"], f["geometry"]["type"], f["properties"]["mark"]) for f in found) == [
        (1, "Point", 0), (2, "Point", 0), (3, "Point", 0), (4, "LineString", 1), (5, "Polygon", 2),
        (6, "MultiLineString", 1), (6, "Point", 0), (7, "MultiPoint", 0),
    ]  # fmt: skip
    nameless = next(one["properties"] for one in found if one["id"] == 3)
    assert nameless == {
        "date": "2020-02-29", "count": 3, "is_open": True, "seen": "2020-01-01T08:30:00Z",
        "code": "1", "mark": 0,
    }  # fmt: skip


def test_rows_without_a_mark_a_name_or_a_place_break_nothing(store):
    frame = survey().assign(name=None, min_zoom="high")
    frame.loc[0, "geometry"] = None
    put_frame(store, "odd", frame, style=STYLE[:1])
    assert {one["id"] for one in features(store, "odd")} == {2, 3, 4, 5, 6, 7}


def test_filter_reaches_the_tile(store):
    put_survey(store)
    assert [f["id"] for f in features(store, "survey", query=Query(cql_text="code = '1'"))] == [
        2,
        3,
    ]


def test_shapes_smaller_than_a_pixel_stay_in_sight(store):
    small = [shapely.box(23, 38, 23.001, 38.001), shapely.LineString([(5, 5), (5.001, 5)])]
    put_frame(store, "small", frame_of(small))
    area, line = (shape(one["geometry"]) for one in features(store, "small"))
    assert (area.area, area.exterior.is_ccw, line.length) == (64, True, 8)  # 8 steps to a pixel


def test_crowd_is_thinned_and_a_lone_point_stays(store):
    crowd = np.random.default_rng(1).uniform((20, 35), (28, 40), (12_000, 2))
    put_frame(store, "crowd", frame_of(shapely.points([*crowd, (-60, -30)])))
    far = features(store, "crowd")
    assert len(far) < 500
    assert "12000" in [one["properties"]["name"] for one in far]
    # Tile 8/145/99 spans these degrees, by the XYZ grid's formulas.
    inside = (crowd > (23.907, 36.598)).all(axis=1) & (crowd < (25.312, 37.718)).all(axis=1)
    near = {one["id"] - 1 for one in features(store, "crowd", Tile(8, 145, 99))}
    assert near >= set(np.flatnonzero(inside)) != set()


def test_long_texts_cannot_swell_a_tile(store):
    places = np.random.default_rng(1).uniform(-80, 80, (600, 2))
    put_frame(store, "wordy", frame_of(shapely.points(places), [f"{n:5000}" for n in range(600)]))
    assert 200_000 < len(gzip.decompress(TileSet().gzipped("wordy", WORLD, store.view()))) <= 10**6


def test_cache_lets_go_of_a_replaced_layer(store):
    tiles, old = TileSet(), weakref.ref(put_survey(store))
    before = tiles.gzipped("survey", WORLD, store.view(), Query(cql_text="count > 0"))
    put_frame(store, "survey", survey()[:1])
    gc.collect()
    assert old() is None
    assert tiles.gzipped("survey", WORLD, store.view(), Query(cql_text="count > 0")) != before


def test_cache_forgets_the_oldest_tile_when_full(store, monkeypatch):
    made = []
    monkeypatch.setattr(
        tile_module, "_layer_tile", lambda _, tile, __: made.append(tile.x) or noise
    )
    noise, tiles = np.random.default_rng(1).bytes(10_000), TileSet(cache_bytes=25_000)
    for x in (0, 1, 0, 2, 0, 1):
        tiles.gzipped("spills", Tile(2, x, 0))
    assert made == [0, 1, 2, 1]
