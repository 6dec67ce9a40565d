"""Made-up ships, for the template and the page."""

from typing import Any

from ecomarpol.common.language import N_, repeated

MARKS = ("(illustrative)", "(ενδεικτικό)", "(ενδεικτικο)")
"""One of these ends the name of each."""

ROWS: list[dict[str, Any]] = [
    {
        "name": N_("Example ferry (illustrative)"),
        "ship_type": "ferry_ropax",
        "size": 18500,
        "distance_nm": 174,
        "eca_percent": 100,
        "speed_kn": 21,
        "trips": 30,
        "date": "2026-07-15",
        "berth_hours": 3,
        "build_year": 2011,
        "main_kw": 32000,
        "design_speed_kn": 25.5,
        "main_rpm": 600,
        "main_fuel": "MGO",
    },
    {
        "name": N_("Example feeder (illustrative)"),
        "ship_type": "container",
        "size": 1800,
        "distance_nm": 250,
        "eca_percent": 100,
        "trips": 8,
        "date": "2026-07-15",
        "berth_hours": 14,
        "build_year": 2019,
        "main_fuel": "LNG",
        "abatement": "shore_power",
    },
    {
        "name": N_("Example bulker (illustrative)"),
        "ship_type": "bulk_carrier",
        "size": 58000,
        "distance_nm": 3400,
        "eca_percent": 40,
        "speed_kn": 11.5,
        "berth_hours": 48,
        "build_year": 2014,
        "main_fuel": "HFO",
        "abatement": "scrubber_open",
    },
]
_NAMES = {row["name"] for row in ROWS}


def shown_name(name: str | None) -> str | None:
    """Translate the name of an example, and leave any other as it is."""
    return repeated(name) if name and name in _NAMES else name
