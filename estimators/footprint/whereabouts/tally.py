"""A voyage's time and loads, summed by place."""

from collections.abc import Mapping, Sequence
from typing import Any, get_args

import numpy as np

from ecomarpol.common.arrays import Floats, Ints, Mask
from ecomarpol.common.language import _, in_readers_language, pgettext
from ecomarpol.estimators.footprint.along_track.names import area_name
from ecomarpol.estimators.footprint.whereabouts.approaches import Approaches
from ecomarpol.estimators.footprint.whereabouts.calls import PortCalls
from ecomarpol.estimators.footprint.whereabouts.outlines import Outlines, Spans
from ecomarpol.estimators.footprint.whereabouts.path import pieces
from ecomarpol.estimators.footprint.whereabouts.ports import NO_PORT, port_names, port_spans
from ecomarpol.estimators.footprint.whereabouts.results import (
    AreaShare,
    CoastBand,
    PortShare,
    Share,
    Whereabouts,
)
from ecomarpol.estimators.footprint.whereabouts.sites import counted_layers, sites_of
from ecomarpol.estimators.footprint.whereabouts.surroundings import (
    LIMITS_NM,
    Surroundings,
    sums_between,
)
from ecomarpol.gis_layers.geography.areas import RegulatedArea, regulated_areas
from ecomarpol.gis_layers.layers.store import bundled_layers
from ecomarpol.gis_layers.tracks.track import Track

_REGULATED_LAYERS = {"eca": "emission-control-areas", "special_area": "special-areas"}
_DURATION, _DISTANCE, _BERTH, _FIRST_LOAD = range(4)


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


class Tally:
    def __init__(self, track: Track, keys: Sequence[str], calls: PortCalls) -> None:
        self._track, self._keys, self._calls = track, keys, calls
        self._layers = [data.derived(sites_of) for data in counted_layers()]
        self._outlined = [
            (one, Outlines(one.areas), _Ledger()) for one in self._layers if one.area_names
        ]
        self._bands, self._ports, self._regulated = _Ledger(), _Ledger(), _Ledger()
        self._approaches = Approaches(self._layers)
        self._end_ports: list[int] = []

    def add(self, around: Surroundings, amounts: Mapping[str, Floats], at_berth: Mask) -> None:
        path, legs = around.path, around.legs
        edges, middles = pieces(path.end, around.coast.crossings(*LIMITS_NM))
        band = np.searchsorted(LIMITS_NM, around.coast.at(middles))
        ports = port_spans(path, at_berth)
        self._end_ports = [*(self._end_ports or ports.area)[:1], ports.area[-1]]
        entries = [
            (self._bands, Spans(band, edges[:-1], edges[1:])),
            (self._ports, ports),
            (self._regulated, around.regulated),
            *(
                (ledger, shapes.spans(path, around.boxes))
                for _sites, shapes, ledger in self._outlined
            ),
        ]
        columns = [legs.duration_s, legs.distance_nm, legs.duration_s * at_berth]
        columns += [amounts[key] for key in self._keys]
        ends = np.hstack([(spans.start, spans.end) for _ledger, spans in entries])
        sums = sums_between(columns, *ends)
        splits = np.cumsum([len(spans.area) for _ledger, spans in entries])
        for (ledger, spans), own in zip(entries, np.hsplit(sums, splits), strict=False):
            ledger.add(spans.area, around.time_s(spans.start), own)
        self._approaches.add(around)

    def result(self) -> Whereabouts:
        nothing = np.zeros(_FIRST_LOAD + len(self._keys))
        bands = [self._bands.sums.get(band, nothing) for band in range(len(LIMITS_NM) + 1)]
        calls = [row for row, sums in self._ports.sums.items() if self._is_call(row, sums)]
        passed = (sums for row, sums in self._ports.sums.items() if row not in calls)
        return Whereabouts(
            by_distance_to_land={
                key: Share(**self._share(sums))
                for key, sums in zip(get_args(CoastBand), bands, strict=True)
            },
            within_12_nm=Share(**self._share(bands[0] + bands[1])),
            ports=[self._port(row) for row in calls],
            outside_ports=Share(**self._share(sum(passed, nothing))),
            areas=self._areas(),
            closest_approaches=self._approaches.result(self._track),
        )

    def _is_call(self, row: int, sums: Floats) -> bool:
        """A port that the ship only sails past is none."""
        return row != NO_PORT and bool(sums[_BERTH] > 0 or row in self._end_ports)

    def _port(self, row: int) -> PortShare:
        name, name_el, locode = port_names()[row]
        name, berth_s = in_readers_language(name, name_el), self._ports.sums[row][_BERTH]
        return PortShare(name=name, locode=locode, berth_s=berth_s, **self._entry(self._ports, row))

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
