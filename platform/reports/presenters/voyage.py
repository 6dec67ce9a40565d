"""A voyage's footprint as a report."""

from collections.abc import Sequence
from typing import Any

from ecomarpol.common.language import SOURCE_LANGUAGE, _, current_language, format_number, pgettext
from ecomarpol.estimators import LOADS, Estimate, Ship, VoyageResult
from ecomarpol.estimators.core.estimator import notes_for
from ecomarpol.estimators.core.loads import AIR, AIR_LOADS, Source, as_stored, held
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ranges import RangedResult
from ecomarpol.estimators.footprint.loads import BY_KEY, SOURCES
from ecomarpol.estimators.footprint.voyage import VoyagePass
from ecomarpol.gis_layers.tracks.summary import UNUSED_KINDS, TrackSummary, drop_text, format_labels
from ecomarpol.gis_layers.tracks.track import Track
from ecomarpol.platform.reports import amounts
from ecomarpol.platform.reports.amounts import RANGE_NOTE, Ranged, range_table, unconfirmed_flag
from ecomarpol.platform.reports.model import Block, Figure, Report, Section, Table, Text
from ecomarpol.platform.reports.presenters._air_charts import air_table
from ecomarpol.platform.reports.presenters._balance import balance_blocks
from ecomarpol.platform.reports.presenters._places import marpol_section, place_sections
from ecomarpol.platform.reports.rules import rules_section
from ecomarpol.platform.reports.runs import Run
from ecomarpol.platform.reports.stretches import Stretches
from ecomarpol.platform.reports.track_pictures import track_pictures
from ecomarpol.platform.reports.wording import duration, minute_text, number, type_and_size

REPORT_SUFFIXES = ("pdf", "xlsx", "html")
_HEADLINES = ("co2e_kg", "nox_kg", "sox_kg", "paint_kg", "copper_g")


def present(run: Run) -> Report:
    """The Voyage page draws the pictures and the log's quality itself, so it gives no track."""
    report, stretches = footprint_report(run), run.drawn
    if stretches is None and (run.track or run.inputs.nmea):
        notes = notes_for(run.name, run.inputs)
        stretches = stretches_of(run.inputs.sailed(run.track, notes), run.inputs.ship, notes)
    if stretches:
        pictures = Section(blocks=list(track_pictures(stretches, BY_KEY["co2_kg"])))
        quality = Section(
            heading=_("What was done to the log"), blocks=[track_table(run.result.track)]
        )
        report.sections = [pictures, *report.sections, quality]
    return report


def stretches_of(track: Track, ship: Ship, notes: Notes) -> dict[str, Any]:
    """Sail a track again: a result holds no legs."""
    stretches = Stretches(track)
    for table in VoyagePass(track, ship, False, notes).tables():
        stretches.add_table(table)
    return stretches.as_json()


def footprint_report(run: Run) -> Report:
    """Return the figures and tables, which a logged voyage and a planned one share."""
    estimate, ship = run.estimate, run.inputs.ship
    result, track = estimate.result, estimate.result.track
    logged = _("in {duration} logged", duration=duration(track.covered_s))
    loads = {one.key: one for one in as_stored(LOADS, result.produced)}
    name = ship.name or (track.vessel and track.vessel.name)
    return Report(
        title=_("Voyage footprint: {name}", name=name) if name else _("Voyage footprint"),
        subtitle=_subtitle(ship, track, run.log_names),
        figures=[
            Figure(label=_("Distance"), value=track.distance_nm, unit="nm", note=logged),
            *amounts.headline_figures(
                map(loads.__getitem__, _HEADLINES),
                result.totals,
                estimate.assumptions,
                result.ranges,
            ),
        ],
        sections=[
            Section(heading=_("Into the air"), blocks=_air_tables(estimate)),
            Section(heading=_("Into the sea"), blocks=sea_tables(estimate)),
            *(place_sections(result.whereabouts, loads) if result.whereabouts else []),
            *([marpol_section(result.marpol)] if result.marpol else []),
            *([rules_section(result.rules)] if result.rules else []),
            *_filled_gaps(result),
        ],
    )


def track_table(track: TrackSummary) -> Table:
    vessel, labels = track.vessel, format_labels()
    gaps = _("{count:,}, {duration} in all", count=track.gap_count, duration=duration(track.gap_s))
    formats = " + ".join(labels.get(one, one) for one in track.format.split(" + "))
    speed_source = {
        "reported": pgettext("speed", "reported"),
        "derived": pgettext("speed", "derived"),
        "mixed": pgettext("speed", "mixed"),
    }[track.speed_source]
    rows: list[Any] = [
        *([[_("Vessel"), f"{vessel.id} {vessel.name or ''}"]] if vessel else []),
        [_("From"), _moment(track.first_utc)],
        [pgettext("period", "To"), _moment(track.last_utc)],
        [_("Logged time"), duration(track.covered_s)],
        [_("Distance"), f"{number(track.distance_nm)} nm"],
        [_("Top speed"), f"{number(track.max_speed_kn)} kn ({speed_source})"],
        [_("Speed² integral"), f"{number(track.speed2_kn2h)} kn²·h"],
        [_("Gaps"), gaps if track.gap_count else pgettext("gaps", "none")],
        [_("Source"), f"{formats}: {track.source}"],
        [_("Lines read"), format_number(track.lines_read, ",")],
        [_("Fixes kept"), format_number(track.fixes, ",")],
        *([pgettext("fixes", "Dropped"), drop_text(why, n)] for why, n in track.dropped.items()),
        *(
            [_("Not needed"), f"{format_number(n, ',')} {_(UNUSED_KINDS[kind])}"]
            for kind, n in track.unused.items()
        ),
    ]
    return Table(title=_("Track"), columns=["", ""], rows=rows)


def _moment(utc: str) -> str:
    """ISO 8601 is the English form of a date here."""
    return utc if current_language() == SOURCE_LANGUAGE else f"{minute_text(utc)} UTC"


def _subtitle(ship: Ship, track: TrackSummary, files: Sequence[str]) -> str:
    first, last = minute_text(track.first_utc), minute_text(track.last_utc)
    parts = [
        type_and_size(ship) + f", IMO {ship.imo}" * bool(ship.imo),
        _("{first} to {last} UTC", first=first, last=last),
        files[0] if len(files) == 1 else _("{count} files", count=len(files)),
    ]
    return " · ".join(parts if files else parts[:2])


def _filled_gaps(result: VoyageResult) -> list[Section]:
    if not (gaps := result.filled_gaps) or not gaps.duration_s:
        return []
    sums = {key: logged + gaps.totals[key] for key, logged in result.totals.items()}
    table = Table(
        title=_("Logged time and gaps"),
        columns=[_("Quantity"), _("Total"), _("Logged time"), _("Gaps")],
        rows=amounts.quantity_rows(
            as_stored(LOADS, result.produced), [sums, result.totals, gaps.totals]
        ),
        note=_(
            "The gaps add {duration} and {distance} nm, each taken as a straight line at a steady "
            "speed. No other figure here includes them.",
            duration=duration(gaps.duration_s),
            distance=number(gaps.distance_nm),
        ),
    )
    return [Section(heading=_("With the gaps filled"), blocks=[table])]


def _air_tables(estimate: Estimate[VoyageResult]) -> list[Block]:
    result, flag = estimate.result, unconfirmed_flag(estimate.assumptions, AIR)
    lines = [
        Ranged(one.label, one.unit, result.totals[one.key], result.ranges[one.key])
        for one in held(AIR_LOADS, result.ranges)
    ]
    ranges = range_table(_("Ranges of fuel and emissions"), lines, estimate.assumptions)
    return [air_table(result.air_emissions, flag), *[ranges] * bool(lines)]


def sea_tables(estimate: Estimate[VoyageResult]) -> list[Block]:
    assumptions = estimate.assumptions
    tables = [
        range_table(_(source.title), lines, assumptions, unconfirmed_flag(assumptions, source.name))
        for source in SOURCES
        if (lines := _lines(source, estimate.result))
    ]
    never_added = _("The paint lost includes the biocides, so the two are never added.")
    return [
        *balance_blocks(estimate.result),
        *tables,
        Text(paragraphs=[f"{_(RANGE_NOTE)} {never_added}"]),
    ]


def _lines(source: Source, result: VoyageResult) -> list[Ranged]:
    """There are none for a source that the ship lacks, or that a stored result did not know."""
    loads, totals = as_stored(held(source.loads, result.totals), result.produced), result.totals
    own = getattr(result, source.name.replace("-", "_"), None)
    if not (isinstance(own, RangedResult) or any(load.key in result.ranges for load in loads)):
        return []
    lines = [
        Ranged(one.label, one.unit, totals[one.key], result.ranges.get(one.key)) for one in loads
    ]
    if own:
        figures = own.figures()
        for one in source.details:
            label = one.label[0].upper() + one.label[1:]
            lines.append(Ranged(label, one.unit, figures.get(one.key), own.ranges.get(one.key)))
    return lines
