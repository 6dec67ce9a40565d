"""Which casualty zones a query means."""

from ecomarpol.common.errors import InvalidInput, refusal
from ecomarpol.common.language import _, ngettext, parted, spellings
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.risk.regional.casualties import ZONES
from ecomarpol.estimators.risk.regions.seas import zones_of_sea
from ecomarpol.estimators.risk.regions.zone_inputs import RegionalRiskInputs
from ecomarpol.gis_layers.geography.zones import REACH_KM, zone_at, zones_in_box

_MOST_NAMED = 3


def selected_zones(inputs: RegionalRiskInputs, notes: Notes) -> list[str]:
    """Return the zones' ids, in the table's order."""
    if (inputs.lat is None) != (inputs.lon is None):
        missing = "lat" if inputs.lat is None else "lon"
        raise refusal(missing, _("Is required: a point needs both lat and lon."))
    ways = [way for way in ("zone_id", "sea", "lat", "bbox") if getattr(inputs, way) is not None]
    if len(ways) > 1:
        message = _("Choose the place in one way only; {name} is given too.", name=ways[0])
        raise refusal(ways[1], message)
    place, found = "", inputs.zone_id or list(ZONES)
    if inputs.sea is not None:
        name, found = zones_of_sea(inputs.sea)
        place = (
            ""
            if any(name in spellings(one) for one in ZONES.values())
            else _("“{name}”", name=name)
        )
    elif inputs.lat is not None and inputs.lon is not None:
        if not (zone_id := zone_at(inputs.lon, inputs.lat)):
            raise InvalidInput(
                _(
                    "No zone lies within {reach_km} km of latitude {lat:g}, longitude {lon:g}. "
                    "Choose a point at sea; the Caspian has no zone.",
                    reach_km=REACH_KM,
                    lat=inputs.lat,
                    lon=inputs.lon,
                ),
                field="lat",
            )
        place, found = _("The point"), [zone_id]
    elif inputs.bbox is not None:
        place, found = _("The box"), zones_in_box(*inputs.bbox)
        if not found:
            raise InvalidInput(_("The box holds no water of any zone."), field="bbox")
        if inputs.bbox[0] > inputs.bbox[2]:
            notes.warn(_("West is greater than east, so the box is taken to cross 180°."))
    zone_ids = [zone_id for zone_id in ZONES if zone_id in found]
    if place:
        notes.warn(
            ngettext(
                "{place} falls in {zones}. The figures are those of the whole zone: the counts "
                "have no positions.",
                "{place} falls in {zones}. The figures are those of the whole zones: the counts "
                "have no positions.",
                len(zone_ids),
                place=place,
                zones=selection_name(zone_ids),
            )
        )
    return zone_ids


def selection_name(zone_ids: list[str]) -> str:
    if len(zone_ids) <= _MOST_NAMED:
        return parted(_(ZONES[zone_id]) for zone_id in zone_ids)
    if len(zone_ids) == len(ZONES):
        return _("all {count} zones", count=len(zone_ids))
    return _("{count} zones", count=len(zone_ids))
