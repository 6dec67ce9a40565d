"""Regulated areas by the names that the reader knows."""

from functools import cache

from ecomarpol.common.language import current_language
from ecomarpol.gis_layers.bundled import bundled_columns
from ecomarpol.gis_layers.geography.areas import RegulatedArea


def area_name(area: RegulatedArea) -> str:
    return _greek_area_names()[area.name] if current_language() == "el" else area.name


@cache
def _greek_area_names() -> dict[str, str]:
    columns = bundled_columns("area_limits", "name", "name_el")
    return dict(zip(columns["name"], columns["name_el"], strict=True))
