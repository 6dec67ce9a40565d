import pytest

from ecomarpol.estimators.risk.area_report import Nearby
from ecomarpol.gis_layers.layers.catalogue import bundled_catalogue
from ecomarpol.platform.reports.presenters.area_report import _value


@pytest.mark.parametrize(
    ("ends", "words"),
    [
        ({"spilled_high_t": 0.0}, "up to 0"),
        ({"spilled_high_t": 7.0}, "up to 7"),
        ({"spilled_low_t": 0.0}, "at least 0"),
    ],
)
def test_a_range_with_one_end_says_which(ends, words):
    # The words are those of the map's pop-up: rangeText in static/js/map/field-text.js.
    spills = bundled_catalogue().datasets["spills"]
    quantity = next(field for field in spills.fields if field.name == "spilled_low_t")
    spill = Nearby(
        layer="spills", id=1, name="A", distance_km=0, is_point=True, lon=0, lat=0, properties=ends
    )
    assert _value(spill, quantity, spills) == words
