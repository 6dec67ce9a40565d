"""A voyage's time and loads, summed by place."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, get_args

import numpy as np
from pydantic import Field

from ecomarpol.common.arrays import Floats, Ints, Mask, run_starts
from ecomarpol.common.language import _, pgettext
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.footprint.places.calls import PortCalls
from ecomarpol.estimators.footprint.places.outlines import Outlines, Spans
from ecomarpol.estimators.footprint.places.path import pieces
from ecomarpol.estimators.footprint.places.rules import area_name
from ecomarpol.estimators.footprint.places.sites import (
    Approach,
    Approaches,
    counted_layers,
    sites_of,
)
from ecomarpol.estimators.footprint.places.surroundings import (
    LIMITS_NM,
    PORT_HORIZON_NM,
    Surroundings,
    Uneven,
    sums_between,
)
from ecomarpol.estimators.methods.air_emissions import PORT_NM
from ecomarpol.gis_layers.geography.areas import RegulatedArea, regulated_areas
from ecomarpol.gis_layers.geography.ports import Port
from ecomarpol.gis_layers.layers.store import bundled_layers
from ecomarpol.gis_layers.tracks.track import Track

_REGULATED_LAYERS = {"eca": "emission-control-areas", "special_area": "special-areas"}
_DURATION, _DISTANCE, _BERTH, _FIRST_LOAD = range(4)

CoastBand = Literal["within_3_nm", "from_3_to_12_nm", "beyond_12_nm"]


class Share(Result):
    """A part of the logged voyage."""

    duration_s: float
    distance_nm: float
    totals: dict[str, float]


class AreaShare(Share):
    name: str
    number: int = Field(0, description="Tells apart the areas of one layer, whatever their names")
    layer: str
    layer_title: str
    role: str = Field(description="Of the layer, such as `protected_area` or `regulated_area`")
    first_utc: str
    note: str = ""


class PortShare(Share):
    id: str | None = Field(None, description="The port's; null in older results")
    name: str
    locode: str | None
    first_utc: str
    berth_s: float


class PlaceShares(Result):
    by_distance_to_land: dict[CoastBand, Share] = Field(
        description="From the coast, not the legal baseline. The three add up to the totals"
    )
    within_12_nm: Share = Field(description="The first two of `by_distance_to_land` together")
    ports: list[PortShare] = Field(description="With `outside_ports`, they add up to the totals")
    outside_ports: Share
    areas: list[AreaShare] = Field(description="In the order entered. They may overlap")
    closest_approaches: list[Approach] = Field(
        description="To the protected areas within 25 nm that are known only by their centre"
    )


class _Ledger:
    """Sums for the places of one kind that were entered, in that order."""

    def __init__(self) -> None:
        self.sums: dict[int, Floats] = {}
        self.first_s: dict[int, float] = {}

    def add(self, place: Ints, start_s: Floats, sums: Floats) -> None:
        places, first, member = np.unique(place, return_index=True, return_inverse=True)
        by_place = np.array([np.bincount(member, column, len(places)) for column in sums]).T
        for at in np.argsort(start_s[first], kind="stable").tolist():
            number = int(places[at])
            self.sums[number] = self.sums.get(number, 0) + by_place[at]
            self.first_s.setdefault(number, float(start_s[first[at]]))


class PlaceTotals:
    """Give it each block of legs after `calls` has had that block."""

    def __init__(self, track: Track, keys: Sequence[str], calls: PortCalls) -> None:
        self._track, self._keys, self._calls = track, keys, calls
        self._layers = [data.derived(sites_of) for data in counted_layers()]
        self._outlined = [
            (one, Outlines(one.areas), _Ledger()) for one in self._layers if one.area_names
        ]
        self._bands, self._ports, self._regulated = _Ledger(), _Ledger(), _Ledger()
        self._approaches = Approaches(self._layers)

    def add(
        self, around: Surroundings, amounts: Mapping[str, Floats | Uneven], at_berth: Mask
    ) -> None:
        path, legs = around.path, around.legs
        edges, middles = pieces(path.end, around.coast.crossings(*LIMITS_NM))
        band = np.searchsorted(LIMITS_NM, around.coast.at(middles))
        entries = [
            (self._bands, Spans(band, edges[:-1], edges[1:])),
            (self._ports, self._port_spans(around)),
            (self._regulated, around.regulated),
            *(
                (ledger, shapes.spans(path, around.boxes))
                for _sites, shapes, ledger in self._outlined
            ),
        ]
        columns: list[Floats | Uneven] = [
            legs.duration_s,
            legs.distance_nm,
            legs.duration_s * at_berth,
        ]
        columns += [amounts[key] for key in self._keys]
        ends = np.hstack([(spans.start, spans.end) for _ledger, spans in entries])
        sums = sums_between(columns, *ends)
        splits = np.cumsum([len(spans.area) for _ledger, spans in entries])
        for (ledger, spans), own in zip(entries, np.hsplit(sums, splits), strict=False):
            ledger.add(spans.area, around.time_s(spans.start), own)
        self._approaches.add(around)

    def result(self) -> PlaceShares:
        nothing = np.zeros(_FIRST_LOAD + len(self._keys))
        bands = [self._bands.sums.get(band, nothing) for band in range(len(LIMITS_NM) + 1)]
        calls = self._calls.ports()  # a port that the ship only sails past is none
        passed = (sums for row, sums in self._ports.sums.items() if row not in calls)
        return PlaceShares(
            by_distance_to_land={
                key: Share(**self._share(sums))
                for key, sums in zip(get_args(CoastBand), bands, strict=True)
            },
            within_12_nm=Share(**self._share(bands[0] + bands[1])),
            ports=[self._port(number, *call) for number, call in calls.items()],
            outside_ports=Share(**self._share(sum(passed, nothing))),
            areas=self._areas(),
            closest_approaches=self._approaches.result(self._track),
        )

    def _port_spans(self, around: Surroundings) -> Spans:
        """Share the whole path out between the ports and `NO_PORT`.

        At rest a ship is in the port of its stop. Under way it is in the port whose limits it is
        inside, or else in the nearest within `PORT_NM`.
        """
        path, legs, ports = around.path, around.legs, self._calls.extents
        profile, inside = around.ports, around.port_limits
        near = profile.positions[profile.distance_nm <= PORT_NM]  # the nearest may change here
        *stop_s, stop_port = self._calls.stops_since(legs.start_s[0])
        middle_s = legs.start_s + legs.duration_s / 2
        stops = np.searchsorted(middle_s, np.column_stack(stop_s).ravel()).astype(float)
        cuts = [profile.crossings(PORT_NM), near, stops, inside.start, inside.end]
        edges, middles = pieces(path.end, *cuts)
        reach_nm = np.where(profile.at(middles) <= PORT_NM, PORT_HORIZON_NM, 0)
        port = ports.port_under_way(*path.place(middles), reach_nm)
        passed = np.searchsorted(stops, middles)
        port[passed % 2 == 1] = stop_port[passed[passed % 2 == 1] // 2]
        starts = run_starts(port)
        return Spans(port[starts], edges[starts], edges[np.r_[starts[1:], len(port)]])

    def _port(self, number: int, port: Port, call_s: float) -> PortShare:
        """A log may begin or end near a port that it never enters."""
        sums = self._ports.sums.get(number, np.zeros(_FIRST_LOAD + len(self._keys)))
        return PortShare(
            id=port.id,
            name=port.shown_name,
            locode=port.locode,
            first_utc=self._track.time_text(round(self._ports.first_s.get(number, call_s))),
            berth_s=sums[_BERTH],
            **self._share(sums),
        )

    def _areas(self) -> list[AreaShare]:
        found = [
            (ledger, number, sites.area_names[number].text, sites.layer, "")
            for sites, _shapes, ledger in self._outlined
            for number in ledger.sums
        ]
        for number, first_s in self._regulated.first_s.items():
            area = regulated_areas()[number]
            layer = bundled_layers()[_REGULATED_LAYERS[area.kind]].layer
            note = self._note(area, first_s)
            found.append((self._regulated, number, area_name(area), layer, note))
        return [
            AreaShare(
                name=name,
                number=number,
                layer=layer.id,
                layer_title=layer.title.text,
                role=layer.role,
                note=note,
                **self._entry(ledger, number),
            )
            for ledger, number, name, layer, note in sorted(
                found, key=lambda one: one[0].first_s[one[1]]
            )
        ]

    def _note(self, area: RegulatedArea, first_s: float) -> str:
        since = min(area.in_effect_from.values())
        is_early = self._track.is_dated and self._track.time_text(first_s) < str(since)
        notes = [
            _("in force only from {since}", since=since) * is_early,
            pgettext("outline", "approximate") * area.is_approximate,
        ]
        return ", ".join(filter(None, notes))

    def _entry(self, ledger: _Ledger, number: int) -> dict[str, Any]:
        first_utc = self._track.time_text(round(ledger.first_s[number]))
        return {"first_utc": first_utc, **self._share(ledger.sums[number])}

    def _share(self, sums: Floats) -> dict[str, Any]:
        totals = dict(zip(self._keys, sums[_FIRST_LOAD:].tolist(), strict=True))
        return {"duration_s": sums[_DURATION], "distance_nm": sums[_DISTANCE], "totals": totals}
