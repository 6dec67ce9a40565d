"""Finding the port that someone means, among the bundled ones and a site's own."""

from functools import lru_cache

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.gis_layers.geography.port_spelling import plain
from ecomarpol.gis_layers.geography.ports import Port, port_rows
from ecomarpol.gis_layers.harbours.extents import current_extents
from ecomarpol.gis_layers.harbours.names import LONGEST_QUERY as LONGEST_QUERY
from ecomarpol.gis_layers.harbours.names import is_port_name, port_key, ports_called, similar_ports

_SAME_PORT_NM = 10
_MAX_OFFERED = 5
_LAST_MAIN_RANK = 5
_LAST_HARBOUR_RANK = 6  # beyond it, places that only UN/LOCODE lists


def search_ports(query: str, limit: int = 10) -> list[Port]:
    """Return the best matches: the site's own, whole names and codes, and then the similar."""
    if not (key := port_key(query)):
        return []
    own = [
        port
        for port in current_extents().own_ports
        if any(f" {key}" in f" {one}" for one in _keys(port))
    ]
    return list(dict.fromkeys(own + ports_called(query) + similar_ports(key, limit)))[:limit]


def find_port(text: str) -> tuple[Port, tuple[Port, ...]]:
    """Return the port that is meant, and other harbours that share the name.

    Raises `InvalidInput` if there is no such port, or none stands out among several.
    """
    own = [port for port in current_extents().own_ports if port_key(text) in _keys(port)]
    if not own or text.strip() in port_rows():
        return _find_bundled(text)
    best = next((port for port in own if text.strip() == port.id), own[0])
    others = [port for port in own + ports_called(text) if port != best]
    return best, () if text.strip() in (best.id, best.label) else tuple(others)


def _keys(port: Port) -> list[str]:
    return [port_key(one) for one in (port.id, port.name, port.label)]


@lru_cache(maxsize=4096)
def _find_bundled(text: str) -> tuple[Port, tuple[Port, ...]]:
    key, shown, found = port_key(text), text[:LONGEST_QUERY], ports_called(text)
    if not found:
        offer = _listed(similar_ports(key, 3)) if key else ""
        hint = (
            _("Did you mean {ports}?", ports=offer)
            if offer
            else _("Give its name or its UN/LOCODE.")
        )
        raise InvalidInput(_('No port is called "{text}".', text=shown) + f" {hint}")
    best, *others = [port for port in found if text.strip() in port.labels] or found
    rivals = [port for port in others if best.distance_nm(port.lon, port.lat) > _SAME_PORT_NM]
    if text.replace(" ", "") in (best.id, best.locode):
        return best, ()
    rivals = [port for port in rivals if not (port.has_twin and port.name == best.name)]
    if rivals and (best.rank > _LAST_MAIN_RANK or rivals[0].rank <= best.rank):
        raise InvalidInput(
            _(
                '"{text}" could be {ports}. Give one of these.',
                text=shown,
                ports=_listed([best, *rivals]),
            )
        )
    name = key if is_port_name(key) else key.removesuffix(f" {str(best.country).lower()}")
    if best.rank > _LAST_MAIN_RANK and is_port_name(name):
        rivals = [port for port in similar_ports(name, 20) if name in plain(port.name).split()]
        rivals = [port for port in rivals if best.distance_nm(port.lon, port.lat) > _SAME_PORT_NM]
        if name != key:  # a country was given, so any namesake there may be the one
            return best, tuple(port for port in rivals if port.country == best.country)
    return best, tuple(port for port in rivals if port.rank <= _LAST_HARBOUR_RANK)


def _listed(ports: list[Port]) -> str:
    return f" {_('or')} ".join(port.label for port in ports[:_MAX_OFFERED])
