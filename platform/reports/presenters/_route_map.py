"""A route on a map, and as values for the form of another tool."""

from typing import Any

import numpy as np
import shapely

from ecomarpol.common.language import N_, SOURCE_LANGUAGE, _, pgettext, using_language
from ecomarpol.estimators.footprint.routes.air import RouteFacts, Stretch
from ecomarpol.gis_layers.geography.shapes import cut_at_180
from ecomarpol.platform.reports.charts import COLOURS, INK
from ecomarpol.platform.reports.model import Map, Swatch, feature
from ecomarpol.platform.reports.wording import duration, number

_KEY = {
    True: (N_("In a sulphur ECA"), COLOURS[0]),
    False: (N_("Outside a sulphur ECA"), COLOURS[5]),
}


def stretch_name(route: RouteFacts, stretch: Stretch) -> str:
    start, end = route.ports[stretch.passage : stretch.passage + 2]
    if stretch.is_at_berth:
        return _("At berth in {port}", port=end.shown_name)
    return pgettext("route", "{start} to {end}", start=start.shown_name, end=end.shown_name)


def route_map(route: RouteFacts) -> Map:
    """Longitudes run on past 180°, so that the line stays in one piece."""
    sailed = [one for one in route.stretches if not one.is_at_berth]
    points = np.concatenate([one.line for one in sailed])
    points[:, 0] = np.unwrap(points[:, 0], period=360)
    points[:, 0] -= 360 * np.rint((points[:, 0].min() + points[:, 0].max()) / 720)
    lines = np.split(points, np.cumsum([len(one.line) for one in sailed])[:-1])
    keys = {is_in: Swatch(label=_(label), colour=colour) for is_in, (label, colour) in _KEY.items()}
    features, places = [], {0: points[0]}
    for stretch, line in zip(sailed, lines, strict=True):
        key, places[stretch.passage + 1] = keys[stretch.in_sox_eca], line[-1]
        facts = [
            key.label,
            _(
                "{distance} nm in {duration}",
                distance=number(stretch.distance_nm),
                duration=duration(stretch.hours * 3600),
            ),
            f"{number(stretch.co2e_kg / 1000)} t CO₂e",
        ]
        told = {"title": stretch_name(route, stretch), "lines": facts, "colour": key.colour}
        features.append(feature(shapely.LineString(line), told))
    marks = {tuple(at.round(4)): route.ports[call].shown_name for call, at in places.items()}
    features += [
        feature(shapely.Point(at), {"label": name, "title": name, "colour": INK})
        for at, name in marks.items()
    ]
    notes = [
        _("A computed line, not for navigation."),
        _("The positions of some Greek ports are model-compiled."),
    ]
    if route.narrows:
        narrows = f" {pgettext('narrows', 'and the')} ".join(map(_, route.narrows))
        notes.insert(0, _("By the {narrows}.", narrows=narrows))
    return Map(
        title=_("The route"),
        features=features,
        layers=["emission-control-areas"],
        legend=[key for is_in, key in keys.items() if any(s.in_sox_eca == is_in for s in sailed)],
        note=" ".join(notes),
    )


def route_features(route: RouteFacts) -> list[dict[str, Any]]:
    """Return each stretch with its amounts. A stay at berth is a point."""
    with using_language(SOURCE_LANGUAGE):  # the file is for programs
        names = [stretch_name(route, one) for one in route.stretches]
    return [
        feature(
            shapely.Point(one.line[0]) if one.is_at_berth else cut_at_180(one.line),
            {"name": name} | one.model_dump(exclude={"line"}),
        )
        for name, one in zip(names, route.stretches, strict=True)
    ]


def route_values(inputs: Any) -> dict[str, Any]:
    """Return the ship, the route and the coefficients, as either page's form names them."""
    given = inputs.model_dump(mode="json", by_alias=True, exclude_defaults=True)
    return {
        "coefficients": given["ship"].pop("coefficients", {}) | inputs.coefficients,
        "ship": given["ship"],
        "route": given["route"] | {"via": "; ".join(inputs.route.via)},
        "_then": "show",
    }
