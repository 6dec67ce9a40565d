import numpy as np
import pytest
import shapely

from ecomarpol.common.errors import InvalidInput
from ecomarpol.gis_layers.bundled import bundled_columns
from ecomarpol.gis_layers.geography import shapes


def test_crossings_are_counted_over_all_outlines(monkeypatch):
    # The regular star polygon {p/q} crosses itself p(q - 1) times: here 22.
    turns = 2 * np.pi * 3 * np.arange(11) / 11
    stars = [shapely.Polygon(np.c_[np.cos(turns), np.sin(turns)])] * 2
    monkeypatch.setattr(shapes, "MAX_CROSSINGS", 44)
    shapes.check_self_intersections(stars, field="polygons")
    monkeypatch.setattr(shapes, "MAX_CROSSINGS", 43)
    with pytest.raises(InvalidInput, match="43 times"):
        shapes.check_self_intersections(stars, field="polygons")


def test_real_outlines_are_far_from_the_limits(monkeypatch):
    monkeypatch.setattr(shapes, "MAX_CROSSINGS", shapes.MAX_CROSSINGS // 10)
    monkeypatch.setattr(shapes, "MAX_NEAR_PAIRS", shapes.MAX_NEAR_PAIRS // 10)
    outlines = bundled_columns("countries")["geometry"]
    assert shapely.get_num_coordinates(outlines).sum() > 10_000
    shapes.check_self_intersections(outlines, field="polygons")
