"""A drift: the cloud's paths, its fate over time, and what it came to."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

import numpy as np
import shapely

from ecomarpol.common.language import N_, _, format_date
from ecomarpol.estimators.core.coefficients import describe
from ecomarpol.estimators.methods.drift import AFLOAT
from ecomarpol.estimators.risk.drift.reached import NEAR_KM, Reached
from ecomarpol.estimators.risk.drift.simulation import STATES, DriftResult
from ecomarpol.gis_layers.geography.geodesy import wrapped
from ecomarpol.gis_layers.geography.shapes import cut_at_180
from ecomarpol.platform.reports import charts
from ecomarpol.platform.reports.charts import COLOURS, INK
from ecomarpol.platform.reports.model import (
    Block,
    Chart,
    Figure,
    Map,
    Report,
    Section,
    Swatch,
    Text,
    feature,
)
from ecomarpol.platform.reports.presenters._parts import Entry, table_of
from ecomarpol.platform.reports.runs import Run

_STATE_LABELS = (N_("Afloat"), N_("Beached"), N_("Out of the data"))
_KINDS = {
    "protected_area": N_("Protected area"),
    "area": N_("Other area"),
    "farm": N_("Farm"),
    "coast": N_("Coast"),
}
_PATHS_DRAWN = 25
_PATH_COLOUR = "#9fb4c0"


def present(run: Run) -> Report:
    result: DriftResult = run.result
    return Report(
        subtitle=_(
            "{start} to {end} UTC · {field}",
            start=_moment(result.start_utc),
            end=_moment(result.end_utc),
            field=result.field.title,
        ),
        figures=list(_figures(result)),
        sections=[Section(blocks=[_map(result), *_tables(result), _limits(), _chart(result)])],
        features=list(_features(result)),
    )


def _figures(result: DriftResult) -> Iterator[Figure]:
    for state, label in zip(STATES, _STATE_LABELS, strict=True):
        if (share := getattr(result, f"share_{state}")) or state != "out_of_data":
            yield Figure(label=_(label), value=share * 100, unit="%")
    if result.first_beached_h is not None:
        yield Figure(label=_("First ashore after"), value=result.first_beached_h, unit="h")
    yield Figure(label=_("Median path"), value=result.median_path_km, unit="km")


def _tables(result: DriftResult) -> Iterator[Block]:
    def row(name: str, kind: str, utc: str, hours: float, last: Entry) -> list[Entry]:
        place: list[Entry] = [(_("Place"), name), (_("Kind"), _(_KINDS[kind]))]
        return [*place, (_("Time"), _moment(utc), "UTC"), (_("After release"), hours, "h"), last]

    arrivals = [
        row(_name(r), r.kind, r.first_utc, r.first_h, (_("Particles"), r.share * 100, "%"))
        + [(_("Country"), r.country)] * any(one.country for one in result.reached)
        for r in result.reached
    ]
    approaches = [
        row(a.name, a.kind, a.time_utc, a.hours, (_("Nearest approach"), a.distance_km, "km"))
        for a in result.approaches
    ]
    if arrivals:
        yield table_of(_("First arrivals"), arrivals)
    else:
        yield Text(paragraphs=[_("No particle reached a coast, or an area with a known outline.")])
    if approaches:
        title = _("Sites passed within {distance_km} km", distance_km=NEAR_KM)
        note = _("Only a point of each is known, so the site itself may have been reached.")
        yield table_of(title, approaches, note=note)


def _limits() -> Text:
    return Text(paragraphs=[_(describe(name)["source"]) for name in ("drift_model", "drift_sites")])


def _name(place: Reached) -> str:
    return _("Coast near {place}", place=place.name) if place.kind == "coast" else place.name


def _moment(utc: str) -> str:
    return format_date(datetime.fromisoformat(utc), "%Y-%m-%d %H:%M")


def _chart(result: DriftResult) -> Chart:
    hours = [frame.hours for frame in result.frames]
    series = {
        _(label): (hours, [getattr(frame, f"share_{state}") * 100 for frame in result.frames])
        for state, label in zip(STATES, _STATE_LABELS, strict=True)
    }
    spec = charts.lines(series, _("Hours after the release"), _("Particles") + " (%)")
    return Chart(title=_("The cloud over time"), spec=spec)


def _paths(result: DriftResult) -> list[list[tuple[float, float]]]:
    by_frame = np.array([[frame.lon, frame.lat] for frame in result.frames])
    is_new = np.abs(np.diff(by_frame, axis=0, prepend=np.inf)).sum(axis=1) > 0
    return [
        [(lon, lat) for lon, lat in by_frame[is_new[:, at], :, at].tolist()]
        for at in range(by_frame.shape[2])
    ]


def _map(result: DriftResult) -> Map:
    last, release = result.frames[-1], result.release
    features = [
        _feature(shapely.LineString(path), colour=_PATH_COLOUR)
        for path in _paths(result)[:_PATHS_DRAWN]
        if path[1:]
    ]
    features += [
        _feature(shapely.Point(lon, lat), colour=COLOURS[state], radius_px=3)
        for lon, lat, state in zip(last.lon, last.lat, last.state, strict=True)
    ]
    start = shapely.Point(release.lon, release.lat)
    features.append(_feature(start, colour=INK, label=_("Release"), title=_("Release")))
    return Map(
        title=_("Where the particles end"),
        features=features,
        legend=[
            Swatch(label=_(_STATE_LABELS[state]), colour=COLOURS[state])
            for state in sorted(set(last.state))
        ],
        note=result.field.source,
    )


def _features(result: DriftResult) -> Iterator[dict[str, Any]]:
    release, last = result.release, result.frames[-1]
    yield _feature(
        shapely.Point(wrapped(release.lon), release.lat),
        feature="release",
        time_utc=result.start_utc,
        field_id=result.field.id,
    )
    for at, path in enumerate(_paths(result)):
        state = last.state[at]
        hours = result.duration_h if state == AFLOAT else result.stopped_h[at]
        told = {"particle": at, "state": STATES[state], "hours": hours}
        if path[1:]:
            yield _feature(cut_at_180(path), feature="path", **told)
        yield _feature(shapely.Point(wrapped(last.lon[at]), last.lat[at]), feature="end", **told)
    for kind, places in (("reached", result.reached), ("approach", result.approaches)):
        for one in places:
            point = shapely.Point(wrapped(one.lon), one.lat)
            yield _feature(point, feature=kind, **one.model_dump(exclude={"lon", "lat"}))


def _feature(geometry: shapely.Geometry, **properties: Any) -> dict[str, Any]:
    return feature(geometry, properties)
