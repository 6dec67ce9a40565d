import re

import pytest
from pydantic import ValidationError

from ecomarpol.gis_layers.bundled import bundled_frame
from ecomarpol.gis_layers.layers.catalogue import Catalogue, bundled_catalogue
from ecomarpol.gis_layers.layers.features import layer_features

CATALOGUE = bundled_catalogue()


@pytest.mark.parametrize("name", sorted({a.dataset for a in CATALOGUE.layers if not a.is_empty}))
def test_every_bundled_row_is_in_some_layer(name):
    frame, dataset = bundled_frame(name), CATALOGUE.datasets[name]
    layers = [layer for layer in CATALOGUE.layers if layer.dataset == name]
    shown = [set(layer_features(layer, dataset, frame).ids) for layer in layers]
    assert all(shown)
    assert set().union(*shown) == set(frame.index)


def test_every_title_has_its_greek():
    entries = [*CATALOGUE.groups, *CATALOGUE.layers, *CATALOGUE.datasets.values()]
    assert [entry for entry in entries if not re.search("[α-ω]{2}", entry.title.el)] == []


@pytest.mark.parametrize(
    "name", ["spills", "protected_areas", "hydrocarbons", "coastal_activities"]
)
def test_starter_data_is_called_a_selection_and_tells_position_and_source(name):
    dataset = CATALOGUE.datasets[name]
    assert dataset.is_selection
    assert {"position", "source"} <= {field.name for field in dataset.fields}


@pytest.mark.parametrize(
    ("section", "change", "message"),
    [
        ("layers", {"group": "nowhere"}, "group of spills must be one of"),
        ("layers", {"dataset": "nothing"}, "dataset of spills must be one of"),
        ("layers", {"id": "ports"}, "ports is taken"),
        ("layers", {"id": "basemap"}, "basemap is taken"),
        ("groups", {"parent": "international"}, "parent of inventories must be one of"),
    ],
    ids=["group", "dataset", "repeated id", "reserved id", "fourth level"],
)
def test_broken_reference_is_refused(section, change, message):
    entries = CATALOGUE.model_dump()
    entries[section][0].update(change)
    with pytest.raises(ValidationError, match=message):
        Catalogue.model_validate(entries)


def test_feature_without_a_mark_is_refused():
    spills = CATALOGUE.layers[0]
    only_the_largest = spills.model_copy(update={"style": spills.style[:1]})
    with pytest.raises(ValueError, match="no mark for Cavtat"):  # 270 t at most
        layer_features(only_the_largest, CATALOGUE.datasets["spills"], bundled_frame("spills"))


@pytest.mark.parametrize(
    ("layer_id", "pahs", "others"),
    [("sediment", 32, 3), ("particulate", 25, 7), ("water", 32, 1)],  # as in the original's guide
)
def test_hydrocarbon_layers_have_the_originals_fields_and_a_total(layer_id, pahs, others):
    dataset = CATALOGUE.datasets[f"{layer_id}-hydrocarbons"]
    assert sum(field.kind == "measurement" for field in dataset.fields) == pahs + others + 1
    assert {"bap", "bap_flag", "bap_limit"} <= set(dataset.columns)


def test_standard_layers_are_empty_and_say_how_to_fill_them():
    standard = [layer for layer in CATALOGUE.layers if layer.origin == "standard"]
    assert len(standard) == 17
    assert all(layer.is_empty and "/admin" in layer.hint for layer in standard)
