"""From one vessel's raw fixes to legs that can be summed, less spikes and spoofed positions."""

import numpy as np

from ecomarpol.common.arrays import Floats, Ints, Mask, blocks
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.common.units import M_PER_NM, S_PER_H
from ecomarpol.gis_layers.geography.geodesy import LONGEST_DEGREE_NM, WGS84, distance_nm
from ecomarpol.gis_layers.tracks.recording import Columns, Notes, keep_rows, length
from ecomarpol.gis_layers.tracks.track import LegKind

_COARSE_SILENCE_S = 600
MAX_SPEED_KN = 60.0
SLACK_NM = 0.1
_LOOK_BACK_RUNS = 8
_MAX_JUMPS = 500_000
_TRUST_FACTOR = 10
"""How many times more fixes it takes to outweigh a stretch that there is reason to believe."""


def is_position(fixes: Columns) -> Mask:
    """Tell real positions from empty ones, 0/0, and the 91/181 that AIS sends for none."""
    is_real = np.empty(length(fixes), bool)
    for block in blocks(len(is_real)):
        lon, lat = fixes["lon"][block], fixes["lat"][block]
        is_real[block] = (np.abs(lon) <= 180) & (np.abs(lat) <= 90) & ((lon != 0) | (lat != 0))
    return is_real


def drop_spare_coarse_fixes(fixes: Columns, notes: Notes) -> None:
    """Keep long-range AIS reports, which round to 185 m and whole knots, only in silences."""
    if "is_coarse" not in fixes or not (is_coarse := fixes.pop("is_coarse")).any():
        return
    time_s = fixes["time_s"]
    exact_s = np.sort(time_s[~is_coarse & is_position(fixes) & ~np.isnan(time_s)])
    if len(exact_s) >= 2:
        first, stop = (
            np.searchsorted(exact_s, time_s + side * _COARSE_SILENCE_S) for side in (-1, 1)
        )
        is_spare = is_coarse & (stop > first)
        notes.unused["other_sources"] += int(np.count_nonzero(is_spare))
        keep_rows(fixes, ~is_spare)


def put_in_order(fixes: Columns, notes: Notes) -> None:
    """Leave the fixes that have a position and a time, in rising time; of repeats, the first."""
    notes.drop("void", fixes, ~is_position(fixes))
    notes.drop("no_time", fixes, np.isnan(fixes["time_s"]))
    np.round(fixes["time_s"], 3, out=fixes["time_s"])  # so that every spelling of a time is equal
    if (fixes["time_s"][1:] < fixes["time_s"][:-1]).any():
        keep_rows(fixes, np.argsort(fixes["time_s"], kind="stable"))
    is_repeat = np.zeros(length(fixes), bool)
    is_repeat[1:] = fixes["time_s"][1:] == fixes["time_s"][:-1]
    notes.drop("duplicate", fixes, is_repeat)


def classify_legs(fixes: Columns, max_gap_s: float, notes: Notes) -> Ints:
    """Drop the fixes that the ship cannot have made, and return each remaining leg's kind."""
    jumps = impossible_legs(fixes["time_s"], fixes["lon"], fixes["lat"])
    unknown: Ints = np.empty(0, np.intp)
    if len(jumps):
        unknown = _drop_unreachable(fixes, jumps, notes)
        jumps = impossible_legs(fixes["time_s"], fixes["lon"], fixes["lat"])
    kinds = (np.diff(fixes["time_s"]) > max_gap_s) * np.int8(LegKind.GAP)
    kinds[unknown] = LegKind.GAP
    kinds[jumps] = LegKind.JUMP
    if len(jumps):
        notes.dropped["jump"] += len(jumps)
        notes.warn(
            _(
                "The position jumps faster than {kn:g} kn and does not come back ({count:,}×). "
                "The jump is not counted, but the fixes on both sides are: check the map for "
                "spoofing, or for two ships with one identifier.",
                kn=MAX_SPEED_KN,
                count=len(jumps),
            )
        )
    return kinds


def _drop_unreachable(fixes: Columns, jumps: Ints, notes: Notes) -> Ints:
    """Return the legs that bridge a displaced stretch. A single spike leaves no such doubt."""
    sizes, is_kept = believed_runs(fixes["time_s"], fixes["lon"], fixes["lat"], jumps)
    is_displaced = ~is_kept & (sizes > 1)
    notes.dropped["spike"] += int(np.count_nonzero(~is_kept & (sizes == 1)))
    keep_rows(fixes, np.repeat(is_kept, sizes))
    if displaced := int(sizes[is_displaced].sum()):
        jump_count = int(np.count_nonzero(is_displaced[:-1] | is_displaced[1:]))
        notes.dropped.update(displaced=displaced, jump=jump_count)
        notes.warn(
            _(
                "{fixes:,} fixes lie where the ship cannot have been ({jumps:,} jumps), as GPS "
                "spoofing causes. They were dropped, and that time counts as unknown.",
                fixes=displaced,
                jumps=jump_count,
            )
        )
    bridges = np.cumsum(sizes * is_kept)[is_displaced] - 1
    return bridges[(bridges >= 0) & (bridges < length(fixes) - 1)]


def impossible_legs(time_s: Floats, lon: Floats, lat: Floats) -> Ints:
    """Return the legs that are longer than `MAX_SPEED_KN` and `SLACK_NM` allow."""
    found = [np.empty(0, np.intp)]
    for block in blocks(len(time_s) - 1):
        ends = slice(block.start, block.stop + 1)
        reach_nm = _reach_nm(np.diff(time_s[ends]))
        at_most_nm = (np.abs(np.diff(lon[ends])) + np.abs(np.diff(lat[ends]))) * LONGEST_DEGREE_NM
        suspect = np.flatnonzero(at_most_nm > reach_nm)
        legs = block.start + suspect
        length_nm = distance_nm(lon[legs], lat[legs], lon[legs + 1], lat[legs + 1])
        found.append(legs[length_nm > reach_nm[suspect]])
    return np.concatenate(found)


def believed_runs(time_s: Floats, lon: Floats, lat: Floats, jumps: Ints) -> tuple[Ints, Mask]:
    """Cut a track at its jumps. Return each run's count of fixes, and whether to keep it.

    The track is the chain of runs with the most fixes in which each can be reached from the one
    before. Runs that it passes over went out and came back. A run before or after the chain never
    came back, so nothing says which is right: it is kept unless it is much the shorter.
    """
    if len(jumps) > _MAX_JUMPS:
        raise InvalidInput(
            _(
                "The positions jump {count:,} times, so they are not one vessel's. "
                "If the file holds several, it needs a column that tells them apart.",
                count=len(jumps),
            )
        )
    cuts = np.union1d(jumps, _silences_beside_spikes(time_s, lon, lat, jumps))
    first, last = np.r_[0, cuts + 1], np.r_[cuts, len(time_s) - 1]
    sizes = last - first + 1
    starts, ends = (np.c_[lon[at], lat[at], time_s[at]].tolist() for at in (first, last))

    weights = sizes.tolist()
    # Spoofing can outlast the genuine fixes, but a log that begins and ends in agreement is there.
    if len(sizes) > 2 and min(sizes[0], sizes[-1]) > 1 and _reaches(ends[0], starts[-1]):
        weights[0] *= _TRUST_FACTOR
        weights[-1] *= _TRUST_FACTOR
    chain = _heaviest_chain(starts, ends, weights)

    is_kept = (sizes > 1) & (sizes * _TRUST_FACTOR >= sizes[chain].sum())
    is_kept[chain[0] : chain[-1]] = False
    is_kept[chain] = True
    return sizes, is_kept


def _silences_beside_spikes(time_s: Floats, lon: Floats, lat: Floats, jumps: Ints) -> Ints:
    """Return the legs that hide a spike's second jump, as they leave time to go anywhere."""
    found = []
    for side in (-1, 1):
        legs = jumps + side
        legs = legs[(legs >= 0) & (legs < len(time_s) - 1) & ~np.isin(legs, jumps)]
        jump_s, leg_s = (time_s[one + 1] - time_s[one] for one in (legs - side, legs))
        before = np.minimum(legs, legs - side)
        after = before + 2
        around_nm = distance_nm(lon[before], lat[before], lon[after], lat[after])
        through_nm = distance_nm(lon[legs], lat[legs], lon[legs + 1], lat[legs + 1])
        is_detour = (around_nm <= _reach_nm(jump_s + leg_s)) & (around_nm < through_nm)
        found.append(legs[(leg_s > _TRUST_FACTOR * jump_s) & is_detour])
    return np.concatenate(found)


def _heaviest_chain(
    starts: list[list[float]], ends: list[list[float]], weights: list[int]
) -> list[int]:
    totals: list[int] = []
    previous: list[int | None] = []
    best = 0
    for run, weight in enumerate(weights):
        earlier = {best, *range(max(run - _LOOK_BACK_RUNS, 0), run)} - {run - 1, run}
        by_total = sorted(earlier, key=totals.__getitem__, reverse=True)
        link = next((other for other in by_total if _reaches(ends[other], starts[run])), None)
        previous.append(link)
        totals.append(weight + (0 if link is None else totals[link]))
        best = run if totals[run] > totals[best] else best
    chain = [best]
    while (link := previous[chain[-1]]) is not None:
        chain.append(link)
    return chain[::-1]


def _reaches(start: list[float], end: list[float]) -> bool:
    length_m = WGS84.inv(start[0], start[1], end[0], end[1])[2]
    return length_m / M_PER_NM <= _reach_nm(end[2] - start[2])


def _reach_nm(duration_s: Floats | float) -> Floats:
    return np.add(duration_s * (MAX_SPEED_KN / S_PER_H), SLACK_NM)
