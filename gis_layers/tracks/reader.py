"""From files to a track."""

import datetime
import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from ecomarpol.common.archives import Progress, Unpacker
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.input_files import input_file
from ecomarpol.common.language import N_, _, parted
from ecomarpol.gis_layers.tracks import formats, speeds
from ecomarpol.gis_layers.tracks.cleaning import (
    classify_legs,
    drop_spare_coarse_fixes,
    put_in_order,
)
from ecomarpol.gis_layers.tracks.dates import start_on
from ecomarpol.gis_layers.tracks.gpx import gpx_recording
from ecomarpol.gis_layers.tracks.nmea_recordings import nmea_recording
from ecomarpol.gis_layers.tracks.nmea_scan import Scan
from ecomarpol.gis_layers.tracks.options import DEFAULT_MAX_GAP_S, TrackOptions
from ecomarpol.gis_layers.tracks.recording import Notes, Recording, joined, length
from ecomarpol.gis_layers.tracks.summary import Quality, Vessel, drop_text
from ecomarpol.gis_layers.tracks.table import table_recordings
from ecomarpol.gis_layers.tracks.track import LegKind, Track
from ecomarpol.gis_layers.tracks.vessels import select_vessel

AnyPath = str | os.PathLike[str]
_MAX_SKIPS_NAMED = 5
_NEEDED = N_(
    "A track needs at least two positions with times: an NMEA 0183 log (RMC, GGA or GLL), timed "
    "AIS messages, a GPX track, or a CSV or XLSX table of time, latitude and longitude."
)


def read_track(
    path: AnyPath | Sequence[AnyPath],
    *,
    vessel: str | int | None = None,
    columns: str | Sequence[str] | None = None,
    date: str | datetime.date | None = None,
    max_gap_s: float | str | None = DEFAULT_MAX_GAP_S,
    progress: Progress | None = None,
) -> Track:
    """Read one vessel's track from a log, or from several files of one voyage, and clean it.

    Parameters
    ----------
    path
        NMEA 0183, AIS, GPX, CSV or XLSX, plain or in gzip or ZIP; recognised by content.
    vessel
        The MMSI, identifier or name to follow, where the log holds several vessels.
    columns
        What each column of a table holds, such as `"id,lon,lat,time"`, where no header says.
    date
        The UTC date of the first fix, where the log has none or a wrong one.
    max_gap_s
        A longer interval between fixes is a gap, and adds to no total.
    progress
        Called with the fraction read. It may raise, to cancel.

    Raises
    ------
    AnswerNeeded
        If `vessel` or `columns` must be given.
    InvalidInput
        If the files hold no track. The message says what they do hold.
    """
    options = TrackOptions.parse(vessel, columns, date, max_gap_s)
    paths = [Path(path)] if isinstance(path, str | os.PathLike) else [Path(one) for one in path]
    notes = Notes()
    try:
        recordings = _recordings(Unpacker(paths, progress), options, notes)
        chosen = select_vessel(recordings, options.vessel, notes)
        filled = [one for one in recordings if length(one.fixes)]
        track = cleaned_track(filled, chosen, options, notes)
    except NoTrack:
        raise InvalidInput(_no_track_message(paths, notes), field="log") from None
    except InvalidInput as error:
        error.default_field("log")
        raise
    files = tuple(input_file("log", one) for one in paths)
    return replace(track, files=files, options=options.given())


class NoTrack(Exception):
    """Fewer than two fixes are usable."""


def _recordings(entries: Unpacker, options: TrackOptions, notes: Notes) -> list[Recording]:
    # All NMEA files form one scan, since a date in one may be the only one for the next.
    scan = Scan(notes, wants_other_vessels=options.vessel is not None)
    recordings, skipped = [], []
    for entry in entries:
        kind = formats.recognise(entry.head)
        if kind == "gpx":
            recordings.append(gpx_recording(entry, options, notes))
        elif kind == "table":
            recordings += table_recordings(entry, options, notes)
        elif formats.is_other_kind(entry.head) or not scan.read(entry.stream):
            skipped.append(formats.description(entry.name, entry.head))
    if recording := nmea_recording(scan, options, notes):
        recordings.append(recording)
    if skipped:
        if (more := len(skipped) - _MAX_SKIPS_NAMED) > 0:
            skipped[_MAX_SKIPS_NAMED:] = [_("and {count} more", count=more)]
        files = parted(skipped)
        notes.found.append(f"{files}.")
        notes.warn(_("Left out: {files}.", files=files))
    return recordings


def cleaned_track(
    recordings: list[Recording], vessel: Vessel | None, options: TrackOptions, notes: Notes
) -> Track:
    """Join one vessel's recordings into a track, emptying them on the way."""
    if not recordings:
        raise NoTrack
    is_dated = _is_dated(recordings)
    for recording in recordings:
        drop_spare_coarse_fixes(recording.fixes, notes)
    fixes = joined([recording.fixes for recording in recordings])
    put_in_order(fixes, notes)
    leg_kind = classify_legs(fixes, options.max_gap_s, notes)
    if not len(leg_kind):
        if length(fixes):
            notes.found.append(_("Only one fix is usable."))
        raise NoTrack
    is_dated = start_on(fixes["time_s"], options.date, is_dated, notes)
    is_logged = leg_kind == LegKind.LOGGED
    if not is_logged.any():
        notes.warnings.insert(
            0,  # it is why every total is zero
            _(
                "No two fixes are within the gap limit of {limit_s:g} s, so no time is covered. "
                "Raise the limit, or fill the gaps.",
                limit_s=options.max_gap_s,
            ),
        )

    is_unit_known = all(recording.is_speed_unit_known for recording in recordings)
    speeds.vet_ground_speed(fixes, is_logged, is_unit_known, notes)
    has_sog = ~np.isnan(fixes["sog_kn"])
    is_derived = is_logged & ~has_sog[:-1] & ~has_sog[1:]
    derived_kn = speeds.derived_speed_kn(fixes, is_logged) if is_derived.any() else None
    stw_kn = speeds.vetted_water_speed_kn(fixes, derived_kn, notes)
    is_all_derived = np.array_equal(is_derived, is_logged)
    if derived_kn is not None and is_all_derived:
        notes.warn(_("The log gives no usable speed, so it was derived from the positions."))
    elif derived_kn is not None:
        notes.warn(
            _(
                "The log gives no usable speed on {count:,} legs, so it was derived from the "
                "positions.",
                count=np.count_nonzero(is_derived),
            )
        )

    quality = Quality(
        format=" + ".join(dict.fromkeys(recording.format for recording in recordings)),
        source=parted(dict.fromkeys(recording.source for recording in recordings)),
        speed_source="reported" if derived_kn is None else "derived" if is_all_derived else "mixed",
        lines_read=notes.lines_read,
        max_gap_s=options.max_gap_s,
        dropped=dict(sorted((+notes.dropped).items())),
        unused=dict(sorted((+notes.unused).items())),
        warnings=notes.warnings,
    )
    if vessel:
        vessel.fixes = length(fixes)
    return Track(
        time_s=fixes["time_s"],
        lon=fixes["lon"],
        lat=fixes["lat"],
        sog_kn=fixes["sog_kn"],
        leg_kind=leg_kind,
        derived_kn=derived_kn,
        stw_kn=stw_kn,
        is_dated=is_dated,
        vessel=vessel,
        quality=quality,
    )


def _is_dated(recordings: list[Recording]) -> bool:
    timed = {one.is_dated for one in recordings if not np.isnan(one.fixes["time_s"]).all()}
    if len(timed) > 1:
        raise InvalidInput(
            _(
                "Some of the files have dates and some only times of day, so they cannot be put "
                "in order. Read them one at a time."
            )
        )
    return True in timed


def _no_track_message(paths: list[Path], notes: Notes) -> str:
    if len(paths) == 1:
        opening = _("No track was found in {name}.", name=paths[0].name)
    else:
        opening = _("No track was found in these {count} files.", count=len(paths))
    found = list(dict.fromkeys(notes.found))
    if dropped := +notes.dropped:
        reasons = (drop_text(reason, count) for reason, count in dropped.most_common())
        found.append(_("Dropped: {reasons}.", reasons=parted(reasons)))
    return " ".join([opening, *(found or [_("It holds no files.")]), _(_NEEDED)])
