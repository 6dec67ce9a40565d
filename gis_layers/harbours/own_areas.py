"""The limits, berths and anchorages that a site's layers give, and the port of each."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Literal

import numpy as np
import shapely

from ecomarpol.common.text import heading_key, words_of
from ecomarpol.common.units import M_PER_NM
from ecomarpol.gis_layers.geography.geodesy import LONGEST_DEGREE_NM
from ecomarpol.gis_layers.geography.port_spelling import plain
from ecomarpol.gis_layers.geography.ports import Port, nearest_port, port_at, port_index, port_rows
from ecomarpol.gis_layers.geography.shapes import Region
from ecomarpol.gis_layers.harbours.names import port_key, ports_called
from ecomarpol.gis_layers.layers.catalogue import Field

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

Kind = Literal["limits", "berth", "anchorage"]

_REACH_M: dict[Kind, float] = {"limits": M_PER_NM, "berth": 200, "anchorage": 500}
"""Around a point or a line."""
_NAMED_PORT_NM = 30  # a namesake farther off is another port
_UNNAMED_PORT_NM = 10
_OWN_RANK = 5

# How the words for each begin, without case or accents. The first kind that fits is taken.
_KINDS: dict[Kind, str] = {
    "anchorage": "anchor|roads|achare|achbrt|αγκυροβ|ραδα",
    "berth": "berth|quay|pier|jett|wharf|dock|moor|terminal|θεσ|προσδεσ|παραβολ|προβλητ|κρηπιδ"
    "|αποβαθρ|προκυμαι|ντοκ|μωλ|μολο",
    "limits": "limit|bound|outline|port|harbo|hrbare|ορι[οα]|λιμ[αε]ν",
}
_HEADINGS = {
    "kind": ("kind", "type", "category", "ειδοσ", "τυποσ", "κατηγορια", "χρηση"),
    "port": ("port", "portname", "harbour", "harbor", "λιμανι", "λιμενασ", "λιμην"),
    "locode": ("locode", "unlocode", "portid"),
    "country": ("country", "countrycode", "χωρα"),
}


@dataclass(frozen=True, eq=False)
class GivenArea:
    """A row of a layer, as it was written."""

    kind: Kind | None
    """None if `word` is none of ours, such as a fairway."""
    word: str
    name: str
    port: str
    locode: str
    country: str
    shape: shapely.Geometry

    @cached_property
    def centre(self) -> tuple[float, float]:
        point = self.shape.point_on_surface()
        return point.x, point.y


@dataclass(frozen=True, eq=False)
class PortArea:
    kind: Kind
    name: str
    port: Port
    shape: shapely.Geometry
    """As drawn."""

    @cached_property
    def outline(self) -> shapely.Geometry:
        if shapely.get_dimensions(self.shape) == 2:
            return self.shape
        enclosed = shapely.build_area(self.shape)  # drawings often give an outline as a line
        if not enclosed.is_empty:
            return enclosed
        scale = np.array([np.cos(np.radians(self.shape.centroid.y)), 1])
        scale *= LONGEST_DEGREE_NM * M_PER_NM
        flat = shapely.transform(self.shape, lambda lon_lat: lon_lat * scale)
        return shapely.transform(flat.buffer(_REACH_M[self.kind]), lambda xy: xy / scale)

    @cached_property
    def region(self) -> Region:
        return Region(self.outline)


def given_areas(frame: "GeoDataFrame", fields: Sequence[Field]) -> list[GivenArea]:
    """Read a layer's rows. Without a kind, the name tells it, or else the shape."""
    headed = {heading_key(text): one.name for one in fields for text in (one.label, one.name)}
    columns = [next((headed[k] for k in keys if k in headed), "") for keys in _HEADINGS.values()]
    texts = [
        frame[column].astype("string").fillna("").str.strip() if column else [""] * len(frame)
        for column in ("name", *columns)
    ]
    areas = []
    for name, word, port, locode, country, shape in zip(*texts, frame.geometry, strict=True):
        usual: Kind = "limits" if shapely.get_dimensions(shape) == 2 else "berth"
        kind = _kind(word) if word else _kind(name) or usual
        code = locode.replace(" ", "").upper()
        areas.append(GivenArea(kind, word, name, port, code, country.upper(), shape))
    return areas


def _kind(text: str) -> Kind | None:
    words = " ".join(words_of(text))
    return next((kind for kind, stems in _KINDS.items() if re.search(rf"\b({stems})", words)), None)


def port_areas(given: Sequence[GivenArea]) -> Iterator[PortArea]:
    """Give each its port. Limits come first, since they may define the port of the rest."""
    limits: list[PortArea] = []
    own: dict[str, Port] = {}
    for area in sorted(given, key=lambda one: (one.kind != "limits", not (one.port or one.locode))):
        if area.kind is None:
            continue
        port = _own_port(area, own) or _known_port(area, limits) or _new_port(area, own)
        if area.kind == "limits":
            limits.append(PortArea(area.kind, area.name, port, area.shape))
            yield limits[-1]
        else:
            has_limits = any(one.port == port for one in limits)
            yield PortArea(area.kind, area.name, port if has_limits else port.whole, area.shape)


def _own_port(area: GivenArea, own: dict[str, Port]) -> Port | None:
    keys = {port_key(area.locode), port_key(area.port)}
    named = (port for port in own.values() if keys & {port_key(port.id), port_key(port.name)})
    return next((port for port in named if port.distance_nm(*area.centre) <= _NAMED_PORT_NM), None)


def _known_port(area: GivenArea, limits: list[PortArea]) -> Port | None:
    """Return the port that a row names or, if it names none, the one that it lies in or by."""
    for text in filter(None, (area.locode, area.port or area.name * (area.kind == "limits"))):
        near = {port: port.distance_nm(*area.centre) for port in ports_called(text)}
        if near and min(near.values()) <= _NAMED_PORT_NM:
            return min(near, key=lambda port: (port.id != text, near[port] // 5, port.rank))
    if area.port or area.locode:
        return None
    if area.kind == "limits":
        inside = np.flatnonzero(Region(area.shape).contains(*port_index("lon_lat").T))
        if len(inside):
            return port_at(int(inside[port_index("rank")[inside].argmin()])).whole
        return None
    if around := [one.port for one in limits if one.outline.intersects(area.shape)]:
        return around[0]
    (row,) = nearest_port(*area.centre, limit_nm=_UNNAMED_PORT_NM).row.tolist()
    return port_at(row).whole if row >= 0 else None


def _new_port(area: GivenArea, own: dict[str, Port]) -> Port:
    is_free_code = re.fullmatch("[A-Z]{2}[A-Z2-9]{3}", area.locode) and not ports_called(
        area.locode
    )
    locode = area.locode if is_free_code else None
    if re.fullmatch("[A-Z]{2}", area.country) or locode:
        country: str | None = (locode or area.country)[:2].replace("EL", "GR")
    else:
        country = port_at(int(nearest_port(*area.centre).row[0])).country
    name = area.port or area.name
    port_id = locode or plain(f"{country or ''} {name}").upper().replace(" ", "-")
    if has_twin := port_id in port_rows() or port_id in own:
        port_id += "-{1:.0f}-{0:.0f}".format(*np.abs(area.centre) * 100)
    own[port_id] = Port(
        port_id, name, None, locode, country, *area.centre, "", _OWN_RANK, has_twin=has_twin
    )
    return own[port_id]
