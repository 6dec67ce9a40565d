"""Which reported speeds to trust, and speeds from positions where there are none."""

import numpy as np

from ecomarpol.common.arrays import Floats, Ints, Mask, blocks
from ecomarpol.common.language import N_, _
from ecomarpol.common.units import KM_H_PER_KN, M_S_PER_KN, S_PER_H
from ecomarpol.gis_layers.geography.geodesy import distance_nm
from ecomarpol.gis_layers.tracks.cleaning import MAX_SPEED_KN
from ecomarpol.gis_layers.tracks.recording import Columns, Notes

WINDOW_S = 60.0
"""Speed is squared, so the noise between close positions would never cancel."""
_PLAIN_MOVE_NM = 0.1
_ANCHOR_SWING_NM = 0.75
_PLAIN_SPEED_KN = 2.0
_WATER_SPEED_HOLD_S = 60.0
_OTHER_UNITS = {"m/s": 1 / M_S_PER_KN, "km/h": 1 / KM_H_PER_KN, N_("tenths of a knot"): 0.1}


def vet_ground_speed(fixes: Columns, is_logged: Mask, is_unit_known: bool, notes: Notes) -> None:
    """Make NaN of each speed over ground that cannot be true."""
    sog_kn = fixes["sog_kn"]
    ratio = _positions_over_reported(fixes, is_logged)
    matching = [unit for unit, kn in _OTHER_UNITS.items() if abs(ratio / kn - 1) < 0.1]
    if matching and not is_unit_known:
        sog_kn *= _OTHER_UNITS[matching[0]]
        notes.warn(
            _(
                "The speeds have no unit. The positions show that they are in {unit}.",
                unit=_(matching[0]),
            )
        )
    elif ratio > 1.5 or ratio < 0.6:
        notes.warn(
            _(
                "The positions move {ratio:.2g} times as fast as the reported speed, which the "
                "totals follow. Check the speed's unit and the log's clock.",
                ratio=ratio,
            )
        )
    is_absurd = (sog_kn > MAX_SPEED_KN) | (sog_kn < 0)
    notes.dropped["impossible_speed"] += int(np.count_nonzero(is_absurd))
    sog_kn[is_absurd] = np.nan
    if (is_stuck := _stuck_at_zero(fixes, is_logged)).any():
        sog_kn[is_stuck] = np.nan
        notes.warn(
            _("The reported speed stays at zero while the ship moves, so it was left out there.")
        )


def _positions_over_reported(fixes: Columns, is_logged: Mask) -> float:
    """Return how much faster the positions move than the log says, or NaN if they cannot tell."""
    time_s, sog_kn = fixes["time_s"], fixes["sog_kn"]
    first = np.arange(0, len(time_s) - 1, max(len(time_s) // 500, 1))
    last = np.minimum(np.searchsorted(time_s, time_s[first] + WINDOW_S), len(time_s) - 1)
    duration_s = time_s[last] - time_s[first]
    moved_kn = _between_nm(fixes, first, last) / duration_s * S_PER_H
    reported_kn = (sog_kn[first] + sog_kn[last]) / 2
    is_steady = np.abs(sog_kn[first] - sog_kn[last]) < 0.2 * reported_kn
    tells = (
        is_logged[first] & is_steady & (moved_kn > _PLAIN_SPEED_KN) & (duration_s > WINDOW_S / 2)
    )
    return float(np.median(moved_kn[tells] / reported_kn[tells])) if tells.any() else np.nan


def _stuck_at_zero(fixes: Columns, is_logged: Mask) -> Mask:
    is_zero = fixes["sog_kn"] == 0
    is_still = is_zero[:-1] & is_zero[1:] & is_logged
    if not is_still.any():
        return np.zeros_like(is_zero)
    starts = np.r_[0, np.flatnonzero(~is_still) + 1]
    is_run = np.diff(starts, append=len(is_zero)) > 1
    first, stop = starts[is_run], np.r_[starts[1:], len(is_zero)][is_run]
    del starts, is_run
    bounds = np.c_[first, stop].ravel()
    bounds = bounds[bounds < len(is_zero)]
    west, south, east, north = (
        extreme.reduceat(fixes[name], bounds)[::2]
        for extreme in (np.minimum, np.maximum)
        for name in ("lon", "lat")
    )
    moved_nm = distance_nm(west, south, east, north)
    hours = (fixes["time_s"][stop - 1] - fixes["time_s"][first]) / S_PER_H
    has_moved = moved_nm > np.clip(hours * _PLAIN_SPEED_KN, _PLAIN_MOVE_NM, _ANCHOR_SWING_NM)
    edges = np.zeros(len(is_zero) + 1, np.int8)
    edges[first[has_moved]] += 1
    edges[stop[has_moved]] -= 1
    return np.cumsum(edges[:-1], dtype=np.int8) > 0


def derived_speed_kn(fixes: Columns, is_logged: Mask) -> Floats:
    """Return each leg's speed from positions about `WINDOW_S` apart, never across a gap."""
    bounds = _window_bounds(fixes["time_s"], is_logged)
    moved_nm = _between_nm(fixes, bounds[:-1], bounds[1:])
    speed_kn = np.minimum(moved_nm / np.diff(fixes["time_s"][bounds]) * S_PER_H, MAX_SPEED_KN)
    return np.repeat(speed_kn, np.diff(bounds))


def _window_bounds(time_s: Floats, is_logged: Mask) -> Ints:
    """Thin the fixes to `WINDOW_S` apart, keeping both ends of every logged stretch."""
    following = np.searchsorted(time_s, time_s + WINDOW_S).data
    times = time_s.data  # Python reads these views much faster than arrays
    bounds, first = [], 0
    for last in [*np.flatnonzero(~is_logged).tolist(), len(time_s) - 1]:
        bound = first
        while bound < last:
            # A short last window joins the one before.
            if bound == first or times[last] - times[bound] >= WINDOW_S / 2:
                bounds.append(bound)
            bound = following[bound]
        bounds.append(last)
        first = last + 1
    return np.array(bounds)


def vetted_water_speed_kn(fixes: Columns, derived_kn: Floats | None, notes: Notes) -> Floats | None:
    """Return the speed through water at each fix, or None if the log has none to trust."""
    if "stw_kn" not in fixes:
        return None
    time_s, stw_kn = fixes["time_s"], fixes["stw_kn"]
    is_moving = fixes["sog_kn"] > _PLAIN_SPEED_KN
    if derived_kn is not None:
        is_moving[1:] |= derived_kn > _PLAIN_SPEED_KN
    is_stuck = (stw_kn == 0) & is_moving
    if is_stuck.any():
        notes.warn(_("The speed log reads zero while the ship moves, so it was left out there."))
    is_missing = np.isnan(stw_kn)
    stw_kn[is_stuck | (stw_kn > MAX_SPEED_KN) | (stw_kn < 0)] = np.nan
    if not (stw_kn > 0).any():
        return None
    if is_missing.any():  # a speed log may report less often than the GPS
        known_s, known_kn = time_s[~is_missing], stw_kn[~is_missing]
        missing = np.flatnonzero(is_missing)
        for block in blocks(len(missing)):
            rows = missing[block]
            after = np.searchsorted(known_s, time_s[rows])
            is_inside = (after > 0) & (after < len(known_s))
            rows, after = rows[is_inside], after[is_inside]
            is_close = known_s[after] - known_s[after - 1] <= _WATER_SPEED_HOLD_S
            stw_kn[rows[is_close]] = known_kn[after[is_close] - 1]
    return stw_kn


def _between_nm(fixes: Columns, first: Ints, last: Ints) -> Floats:
    lon, lat = fixes["lon"], fixes["lat"]
    return distance_nm(lon[first], lat[first], lon[last], lat[last])
