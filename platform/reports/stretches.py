"""A track cut into few enough stretches for a browser to draw. Totals never come from these."""

from collections import defaultdict
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from ecomarpol.common.arrays import Floats, Ints, Mask
from ecomarpol.common.language import N_, _
from ecomarpol.common.units import S_PER_H
from ecomarpol.estimators import LOADS, PHASES, LegTable
from ecomarpol.estimators.footprint.marpol.permits import STREAMS, Permits, citation, terms
from ecomarpol.estimators.methods.marpol import RULES
from ecomarpol.gis_layers.tracks.track import LegKind, Legs, Track

LOGGED_STRETCHES = 800
MAX_DRAWN_GAPS = 1000
MAX_VERTICES = 20_000
_MAX_CANDIDATES = 200_000
_FINEST_DEG = 2e-5  # about 2 m
VERDICTS = (
    {"label": N_("permitted"), "colour": "#009e73"},
    {"label": N_("permitted, near limit"), "colour": "#86d6b8"},
    {"label": N_("permitted for a part"), "colour": "#e69f00"},
    {"label": N_("not permitted"), "colour": "#3d4852"},
)
_CLEAR, _MARGINAL, _PARTLY, _NOT_PERMITTED = range(len(VERDICTS))


class Stretches:
    """Runs of legs that cover equal logged time. Each drawn gap is a stretch of its own."""

    def __init__(self, track: Track) -> None:
        self._track = track
        self._edges = _edges(track)
        self._sums: dict[str, Floats] = defaultdict(lambda: np.zeros(len(self._edges) - 1))
        self._has_footprint = False
        shape = (len(self._edges) - 1, len(VERDICTS), len(RULES))
        self._judged_s: dict[str, Floats] = defaultdict(lambda: np.zeros(shape))

    def add_legs(self, legs: Legs) -> None:
        self._add(legs, {"covered_s": legs.duration_s, "distance_nm": legs.distance_nm})

    def add_table(self, table: LegTable) -> None:
        if table.is_filled_gap:
            return
        self._has_footprint = True
        self.add_legs(table.legs)
        self._add(table.legs, dict(table.amounts))
        self._add_permits(table.legs, table.permits)
        self._add(
            table.legs,
            {
                phase.key: table.legs.duration_s * (table.phase == code)
                for code, phase in enumerate(PHASES)
            },
        )

    def _add_permits(self, legs: Legs, permits: Permits) -> None:
        leg, piece, share = permits.by_leg()
        stretch = np.searchsorted(self._edges, legs.index[leg], side="right") - 1
        for key in permits.shown:
            judged = permits.streams[key]
            verdict = np.select(
                [judged.is_marginal, judged.is_permitted], [_MARGINAL, _CLEAR], _NOT_PERMITTED
            )
            cells = (stretch, verdict[piece], judged.rule[piece])
            np.add.at(self._judged_s[key], cells, share * legs.duration_s[leg])

    def _add(self, legs: Legs, columns: dict[str, Floats]) -> None:
        stretch = np.searchsorted(self._edges, legs.index, side="right") - 1
        for name, values in columns.items():
            self._sums[name] += np.bincount(stretch, values, len(self._edges) - 1)

    def as_json(self) -> dict[str, Any]:
        """Return columns with one element for each stretch; null where it has no logged time."""
        track, sums = self._track, self._sums
        is_logged = sums["covered_s"] > 0
        hours = np.where(is_logged, sums["covered_s"] / S_PER_H, np.nan)
        columns = {
            "is_dated": track.is_dated,
            "start_s": track.time_s[self._edges[:-1]].round(3).tolist(),
            "end_s": track.time_s[self._edges[1:]].round(3).tolist(),
            "is_gap": (~is_logged).tolist(),
            "lines": _lines(track, self._edges),
            "speed_kn": _rounded(sums["distance_nm"] / hours),
        }
        if not self._has_footprint:
            return columns
        longest = np.argmax([sums[phase.key] for phase in PHASES], axis=0)
        return columns | {
            "phases": [{"key": phase.key, "label": _(phase.label)} for phase in PHASES],
            "phase": _codes(longest, is_logged),
            "per_hour": {one.key: _rounded(sums[one.key] / hours) for one in LOADS},
            "marpol": {
                "verdicts": [one | {"label": _(one["label"])} for one in VERDICTS],
                "rules": [{"citation": citation(one), "terms": terms(one)} for one in RULES],
                "streams": [
                    {"key": key, "label": _(STREAMS[key]), **_judged(seconds, is_logged)}
                    for key, seconds in self._judged_s.items()
                ],
            },
        }


def _judged(seconds: Floats, is_logged: Mask) -> dict[str, Any]:
    """Call a stretch permitted only if all of it is, and cite the rule that held longest."""
    has = seconds.sum(axis=2) > 0
    is_barred, is_ever_permitted = has[:, _NOT_PERMITTED], has[:, _CLEAR] | has[:, _MARGINAL]
    verdict = np.select(
        [is_barred & is_ever_permitted, is_barred, has[:, _MARGINAL]],
        [_PARTLY, _NOT_PERMITTED, _MARGINAL],
        _CLEAR,
    )
    rule = seconds.sum(axis=1).argmax(axis=1)
    return {"verdict": _codes(verdict, is_logged), "rule": _codes(rule, is_logged)}


def _codes(codes: Ints, is_logged: Mask) -> list[int | None]:
    return np.where(is_logged, codes.astype(object), np.array(None)).tolist()


def _edges(track: Track) -> Ints:
    """Return the fixes at which stretches meet, the first and last included."""
    is_logged = track.leg_kind == LegKind.LOGGED
    covered_s = np.cumsum(np.diff(track.time_s) * is_logged)
    marks_s = np.linspace(0, covered_s[-1], LOGGED_STRETCHES, endpoint=False)[1:]
    marked = np.searchsorted(covered_s, marks_s)
    gaps = np.flatnonzero(~is_logged)
    if len(gaps) > MAX_DRAWN_GAPS:
        gaps = gaps[np.argsort(track.time_s[gaps] - track.time_s[gaps + 1])[:MAX_DRAWN_GAPS]]
    return np.unique(np.concatenate([[0, len(track) - 1], marked + 1, gaps, gaps + 1]))


def _lines(track: Track, edges: Ints) -> list[list[list[float]]]:
    """Simplify each stretch's path. Longitudes run on past 180°, so that no line jumps."""
    step = -(-len(track) // _MAX_CANDIDATES)
    kept = np.union1d(np.arange(0, len(track), step), edges)
    points = np.column_stack([np.unwrap(track.lon[kept], period=360), track.lat[kept]])
    at = np.searchsorted(kept, edges)
    lines = [shapely.linestrings(points[a : b + 1]) for a, b in pairwise(at)]
    tolerance_deg = _FINEST_DEG
    while True:
        lines = shapely.simplify(lines, tolerance_deg, preserve_topology=False)
        if shapely.get_num_coordinates(lines).sum() <= MAX_VERTICES:
            break
        tolerance_deg *= 2
    ends = np.stack([points[at[:-1]], points[at[1:]]], axis=1)
    paths = map(shapely.get_coordinates, lines)
    return [
        (path if len(path) > 1 else bare).round(5).tolist()
        for path, bare in zip(paths, ends, strict=True)
    ]


def _rounded(values: Floats) -> list[float | None]:
    return [None if np.isnan(value) else float(f"{value:.5g}") for value in values]
