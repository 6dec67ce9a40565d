"""What an NMEA log holds: its own ship's track, or the AIS reports of one or more vessels.

The own ship's track follows one source, with others only in its silences.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ecomarpol.common.arrays import Floats, Ints, Mask, groups
from ecomarpol.common.language import _, listed
from ecomarpol.common.timestamps import Times
from ecomarpol.common.units import S_PER_DAY
from ecomarpol.gis_layers.tracks import ais
from ecomarpol.gis_layers.tracks.cleaning import is_position
from ecomarpol.gis_layers.tracks.dates import settled_s
from ecomarpol.gis_layers.tracks.nmea_dates import Calendar
from ecomarpol.gis_layers.tracks.nmea_scan import POSITIONS, Scan
from ecomarpol.gis_layers.tracks.options import TrackOptions
from ecomarpol.gis_layers.tracks.recording import (
    Columns,
    Notes,
    Recording,
    joined,
    keep_rows,
    length,
    rows_of,
)
from ecomarpol.gis_layers.tracks.summary import Vessel

_SHORTEST_SILENCE_S = 120
_CLOCK_TOLERANCE_S = 600
_MAX_STREAMS = 16
_STATION_WANDER_DEG = 0.002


@dataclass(eq=False)
class _Stream:
    """The valid fixes of one address, such as GPRMC."""

    address: str
    fixes: Columns

    def rank(self, fullest: int) -> tuple[bool, int, int, int]:
        """Among full streams, dated RMC comes first, then GGA, GNS, GLL and undated RMC."""
        kind = list(POSITIONS).index(self.address[2:])
        if "day" in self.fixes and np.isnan(self.fixes["day"]).all():
            kind = len(POSITIONS)
        count = length(self.fixes)
        return count < fullest / 3, kind, -count, self.fixes["order"][0]


def own_recording(scan: Scan, options: TrackOptions, notes: Notes) -> Recording | None:
    """Return the ship's own fixes, if the log has any with a time. They keep their `order`."""
    streams = [stream for kind in POSITIONS for stream in _streams(kind, scan.take(kind), notes)]
    zda = scan.take("ZDA")
    if zda:
        keep_rows(zda, ~np.isnan(zda["time_of_day_s"]))
    clocks = scan.take("clock")
    _lend_times(streams, zda, Calendar([], clocks, options.date, Notes()), notes)
    streams = [stream for stream in streams if length(stream.fixes)]
    if not streams:
        return None
    fullest = max(length(stream.fixes) for stream in streams)
    streams.sort(key=lambda stream: stream.rank(fullest))
    valid_count = sum(length(stream.fixes) for stream in streams)
    del streams[_MAX_STREAMS:]
    timed = [stream.fixes for stream in streams] + ([zda] if length(zda) else [])
    calendar = Calendar(timed, clocks, options.date, notes)

    parts = {streams[0].address: _timed(streams[0].fixes, calendar)}
    for stream in streams[1:]:
        if length(filling := _in_silences(stream.fixes, list(parts.values()), calendar, options)):
            parts[stream.address] = filling
    notes.unused["other_sources"] += valid_count - sum(map(length, parts.values()))
    is_dated = calendar.is_dated
    del streams, timed, calendar

    main, *others = parts
    source = main
    fixes = joined(list(parts.values()))
    if others:
        source = _("{main}, with {others} in its silences", main=main, others=listed(others))
        keep_rows(fixes, np.argsort(fixes["order"], kind="stable"))
    if unmeasured := np.count_nonzero(fixes.pop("is_unmeasured")):
        notes.warn(
            _(
                "{count:,} fixes are marked as estimated, manual or simulated: kept.",
                count=unmeasured,
            )
        )
    _add_speeds(fixes, scan)
    return Recording("NMEA 0183", source, fixes, is_dated)


def _streams(kind: str, table: Columns, notes: Notes) -> list[_Stream]:
    if not table:
        return []
    notes.drop("void", table, ~is_position(table))
    talkers = table.pop("talker")
    if len(talkers) and (talkers == talkers[0]).all():
        return [_Stream(_address(int(talkers[0]), kind), table)]
    return [_Stream(_address(code, kind), rows_of(table, rows)) for code, rows in groups(talkers)]


def _address(talker: int, kind: str) -> str:
    letters = talker.to_bytes(2, "little")
    return (letters.decode() if letters.isalnum() else "--") + kind


def _lend_times(streams: list[_Stream], zda: Columns, calendar: Calendar, notes: Notes) -> None:
    """Give old GLL sentences the time of the ZDA before them, else the logger's; drop the rest."""
    has_own_times = any(not np.isnan(stream.fixes["time_of_day_s"]).all() for stream in streams)
    for stream in streams:
        order, time_of_day_s = stream.fixes["order"], stream.fixes["time_of_day_s"]
        if np.isnan(time_of_day_s).all():
            if length(zda):
                time_of_day_s[:] = preceding(order, zda["order"], zda["time_of_day_s"])
            elif not has_own_times and len(calendar.logger[0]):
                time_of_day_s[:] = preceding(order, *calendar.logger[:2]) % S_PER_DAY
                notes.warn(
                    _("The positions have no time, so it was taken from the logger's clock.")
                )
        notes.drop("no_time", stream.fixes, np.isnan(time_of_day_s))


def preceding(order: Ints, known_order: Ints, values: Floats) -> Floats:
    """Return the last value at or before each place in the log; NaN before the first."""
    return np.r_[np.nan, values][np.searchsorted(known_order, order, side="right")]


def _timed(table: Columns, calendar: Calendar) -> Columns:
    fixes = {name: table[name] for name in table if name not in ("time_of_day_s", "day")}
    return fixes | {"time_s": calendar.time_s(table)}


def _in_silences(
    table: Columns, followed: list[Columns], calendar: Calendar, options: TrackOptions
) -> Columns:
    """Return a stream's fixes from before, after and between those followed so far."""
    main = followed[0]
    step_s = float(np.median(np.abs(np.diff(main["time_s"][:1000])))) if length(main) > 1 else 0
    silence_s = min(options.max_gap_s, max(5 * step_s, _SHORTEST_SILENCE_S))
    margin_s = max(min(step_s, silence_s) / 2, 2)

    # Fixes written between two close fixes of the main source are no news. That is nearly all.
    steps_s = np.diff(main["time_s"])
    breaks = np.flatnonzero((steps_s < -silence_s) | (steps_s > silence_s))
    is_news = _within(table["order"], main["order"][breaks], main["order"][breaks + 1])
    is_news |= (table["order"] < main["order"][0]) | (table["order"] > main["order"][-1])
    if not is_news.any() or not _shares_clock(table, ~is_news, main, silence_s):
        return {}
    fixes = _timed(rows_of(table, is_news), calendar)
    known_s = np.concatenate([part["time_s"] for part in followed])
    if (np.diff(known_s) < 0).any():
        known_s.sort()
    silences = np.flatnonzero(np.diff(known_s) > silence_s)
    start_s = np.r_[-np.inf, known_s[silences] + margin_s, known_s[-1] + margin_s]
    end_s = np.r_[known_s[0] - margin_s, known_s[silences + 1] - margin_s, np.inf]
    return rows_of(fixes, _within(fixes["time_s"], start_s, end_s))


def _within(values: Floats | Ints, starts: Floats | Ints, ends: Floats | Ints) -> Mask:
    """Tell which values lie strictly inside one of some rising, separate intervals."""
    return np.searchsorted(starts, values) > np.searchsorted(ends, values, side="right")


def _shares_clock(table: Columns, is_amid_main: Mask, main: Columns, silence_s: float) -> bool:
    """A plotter set to local time would otherwise add hours to both ends of the track."""
    rows = np.flatnonzero(is_amid_main)[:101]
    if not len(rows):
        return True
    main_s = main["time_s"][np.searchsorted(main["order"], table["order"][rows])]
    apart_s = (table["time_of_day_s"][rows] - main_s + S_PER_DAY / 2) % S_PER_DAY - S_PER_DAY / 2
    return bool(np.median(np.abs(apart_s)) <= max(silence_s, _CLOCK_TOLERANCE_S))


def _add_speeds(fixes: Columns, scan: Scan) -> None:
    order = fixes["order"]
    sog_kn = fixes.setdefault("sog_kn", np.full(len(order), np.nan))
    vtg = scan.take("VTG")
    if vtg and (is_missing := np.isnan(sog_kn)).any():
        np.copyto(sog_kn, _beside(order, vtg), where=is_missing)
    # Of two speed logs, one stuck at zero must not hide the other.
    logs = [_beside(order, table) for table in (scan.take("VBW"), scan.take("VHW")) if table]
    if logs:
        first, last = logs[0], logs[-1]
        fixes["stw_kn"] = np.where((first > 0) | np.isnan(last), first, last)


def _beside(order: Ints, speeds: Columns) -> Floats:
    """Give each fix a speed written between it and a neighbouring fix; such sentences have no time.

    Devices write a speed after its fix or before it; whichever the log begins with is preferred.
    """
    keep_rows(speeds, ~np.isnan(speeds["speed_kn"]))
    slots = np.searchsorted(order, speeds["order"])
    before, after = np.full((2, len(order) + 1), np.nan)
    before[slots] = speeds["speed_kn"]
    after[slots[::-1]] = speeds["speed_kn"][::-1]
    sides = [before[:-1], after[1:]]
    preferred, other = sides if len(slots) and slots[0] == 0 else sides[::-1]
    return np.where(np.isnan(preferred), other, preferred)


def nmea_recording(scan: Scan, options: TrackOptions, notes: Notes) -> Recording | None:
    own_notes = Notes()
    own = own_recording(scan, options, own_notes)
    is_ashore = scan.is_base_station and (own is None or _stands_still(own.fixes))
    own_id = None if is_ashore else _own_id(scan)
    own_count = length(own.fixes) if own and not is_ashore else 0
    if is_ashore:
        notes.found.append(_("It is a shore station's log, so its own GPS fixes are no ship's."))
    vdo = scan.take("VDO")
    is_chosen = options.vessel is None or options.vessel.lstrip("0") == own_id
    is_vdo_fuller = length(vdo) > 3 * own_count and not np.isnan(vdo["day_first_s"]).all()
    # Unless the scan needed them, it has passed over most of the other ships' sentences.
    has_traffic = own_count < 2 or options.vessel is not None
    recording = None
    if own_count < 2 or not is_chosen or is_vdo_fuller:
        tables = [vdo, scan.take("VDM")] if has_traffic else [vdo]
        recording = _traffic(joined(list(filter(None, tables))), scan, own, options, notes)
    if recording is None:
        recording = None if is_ashore else own
        notes.absorb(own_notes)
        notes.unused["other_sources"] += length(vdo)
        notes.unused["other_vessels"] += scan.other_vessel_sentences
        _note_contents(scan, notes)
    elif own and is_chosen:
        notes.unused["other_sources"] += own_count
    if recording:
        del recording.fixes["order"]
        recording.own_id = own_id
        recording.describe = partial(_describe, scan, ("VDM", "VDO") if has_traffic else ("VDO",))
    return recording


def traffic_recording(scan: Scan, notes: Notes) -> Recording:
    """Return every vessel's AIS reports. Each time keeps both readings of `Times`."""
    tables = [table for kind in ("VDO", "VDM") if (table := scan.take(kind))]
    reports = _sound_reports(joined(tables), notes)
    mmsis = set[int]().union(*(one.mmsis() for one in scan.descriptions.values()))
    if reports:
        readings = [reports["day_first_s"], reports["month_first_s"]]
        is_untimed = np.isnan(readings).all()
        own = own_recording(scan, TrackOptions(), Notes()) if is_untimed else None
        pghp = scan.take("PGHP")
        for time_s in readings:
            _borrow_times(time_s, reports["order"], pghp, own, notes)
        _note_untimed(np.fmax(*readings), notes)
        del reports["order"]
        mmsis.update(np.unique(reports["vessel"]).tolist())
    ids = {mmsi: str(mmsi) for mmsi in mmsis}
    describe = partial(_describe, scan, ("VDM", "VDO"))
    return Recording("AIS", "", reports, vessel_ids=ids, describe=describe)


def _describe(scan: Scan, kinds: tuple[str, ...], vessel_id: str) -> Vessel:
    payloads = (one for kind in kinds for one in scan.descriptions[kind].payloads(vessel_id))
    return ais.described(vessel_id, *payloads)


def _stands_still(fixes: Columns) -> bool:
    return bool(max(np.ptp(fixes["lon"]), np.ptp(fixes["lat"])) < _STATION_WANDER_DEG)


def _own_id(scan: Scan) -> str | None:
    """A shore feed passes on many ships' VDO sentences; then none is the own ship."""
    for mmsi, count in scan.own_mmsi.most_common(1):
        if mmsi and count >= 0.9 * scan.own_mmsi.total():
            return str(mmsi)
    return None


def _traffic(
    reports: Columns, scan: Scan, own: Recording | None, options: TrackOptions, notes: Notes
) -> Recording | None:
    if not (reports := _sound_reports(reports, notes)):
        return None
    times = Times(reports.pop("day_first_s"), reports.pop("month_first_s"))
    time_s, is_dated = settled_s(times, options.date, notes, month_first=True)
    pghp = scan.take("PGHP")
    if is_dated or np.isnan(time_s).all():
        is_dated |= _borrow_times(time_s, reports["order"], pghp, own, notes)
    _note_untimed(time_s, notes)
    ids = {mmsi: str(mmsi) for mmsi in np.unique(reports["vessel"]).tolist()}
    return Recording("AIS", _("AIS position reports"), reports | {"time_s": time_s}, is_dated, ids)


def _sound_reports(reports: Columns, notes: Notes) -> Columns:
    """Leave the position reports, in the order of the log; no columns if there are none."""
    if reports:
        keep_rows(reports, reports.pop("is_report"))
    if not length(reports):
        return {}
    # Some feeds add to tag blocks without renewing their checksums.
    has_corrupt_tag = reports.pop("has_corrupt_tag")
    if has_corrupt_tag.mean() <= 0.5:
        notes.drop("bad_checksum", reports, has_corrupt_tag)
    else:
        notes.warn(_("Most tag blocks have wrong checksums. Their times were used all the same."))
    if (np.diff(reports["order"]) < 0).any():
        keep_rows(reports, np.argsort(reports["order"], kind="stable"))
    del reports["talker"]
    return reports


def _borrow_times(
    time_s: Floats, order: Ints, pghp: Columns, own: Recording | None, notes: Notes
) -> bool:
    """Fill in missing times from the lines before. Return whether those have dates."""
    if pghp:
        is_next = np.isnan(time_s) & np.isin(order, pghp["order"] + 1)
        time_s[is_next] = preceding(order[is_next], pghp["order"], pghp["time_s"])
    if own and np.isnan(time_s).all():
        time_s[:] = preceding(order, own.fixes["order"], own.fixes["time_s"])
        notes.warn(_("The AIS reports have no time, so each took that of the GPS fix before it."))
        return own.is_dated
    return bool(pghp)


def _note_untimed(time_s: Floats, notes: Notes) -> None:
    if untimed := np.count_nonzero(np.isnan(time_s)):
        notes.found.append(
            _(
                "{untimed:,} of its {count:,} AIS position reports have no time. AIS messages "
                "carry none: the logger must add one to each line, as a prefix or a tag block.",
                untimed=untimed,
                count=len(time_s),
            )
        )


def _note_contents(scan: Scan, notes: Notes) -> None:
    if scan.formatters and scan.formatters.isdisjoint(POSITIONS):
        kinds = ", ".join(sorted(scan.formatters)[:12])
        notes.found.append(
            _("It has NMEA sentences ({kinds}), but none gives a ship's position.", kinds=kinds)
        )
    elif scan.formatters:
        notes.found.append(
            _("It has NMEA position sentences, but too few with a valid, timed fix.")
        )
