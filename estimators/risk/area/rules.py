"""The MARPOL rules that are stricter in an area than on the open sea."""

from collections.abc import Iterator
from datetime import date

import shapely

from ecomarpol.common.language import N_, _
from ecomarpol.estimators.footprint.along_track.names import area_name
from ecomarpol.estimators.risk.area.results import AreaRule
from ecomarpol.gis_layers.geography.areas import regulated_areas
from ecomarpol.gis_layers.geography.vicinity import Vicinity

_RULES = {
    "sox": (
        N_("Sulphur (Annex VI)"),
        N_("Fuel with at most 0.1% sulphur, or an equivalent method"),
    ),
    "nox": (N_("NOx (Annex VI)"), N_("Tier III for ships built from the area's own date")),
    "annex_i": (
        N_("Oil (Annex I)"),
        N_("No oil from a tanker's cargo area; bilge water only at 15 ppm, with an automatic stop"),
    ),
    "annex_ii": (N_("Noxious liquids (Annex II)"), N_("No discharge")),
    "annex_iv": (
        N_("Sewage (Annex IV)"),
        N_("Passenger ships: only through a plant that removes nutrients"),
    ),
    "annex_v": (
        N_("Garbage (Annex V)"),
        N_("Food waste only if comminuted, and 12 nm or more from land"),
    ),
}


def rules_in(area: shapely.Geometry, day: date) -> Iterator[AreaRule]:
    regulated = regulated_areas()
    rows = Vicinity(area, 0).find(shapely.STRtree([one.limits for one in regulated]))[0]
    for one in (regulated[row] for row in sorted(rows)):
        for key, since in one.in_effect_from.items():
            rule, meaning = _RULES[key]
            if key == "annex_i" and "antarctic" in one.key:
                meaning = N_("No discharge of oil")
            yield AreaRule(
                area=area_name(one),
                rule=_(rule),
                meaning=_(meaning),
                in_effect_from=since.isoformat(),
                is_in_force=since <= day,
                is_approximate=one.is_approximate,
            )
