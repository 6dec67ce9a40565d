"""The three ways to name an area: a drawn outline, a port with a radius, or a protected site."""

from typing import Annotated, NamedTuple, Self

import numpy as np
import shapely
from pydantic import model_validator

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _, in_readers_language, parted
from ecomarpol.common.typed_text import quoted, suggestion
from ecomarpol.estimators.core.estimator import EstimatorInputs
from ecomarpol.estimators.core.inputs import field
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.gis_layers.geography.port_spelling import plain
from ecomarpol.gis_layers.geography.shapes import check_self_intersections
from ecomarpol.gis_layers.geography.vicinity import circle
from ecomarpol.gis_layers.harbours.search import find_port
from ecomarpol.gis_layers.layers.store import LayerData, current_layers
from ecomarpol.gis_layers.layers.wording import shown_value

MAX_PERIMETER_DEG = 1000
FARTHEST_KM = 200
_USUAL_RADIUS_KM = 10
_POLEWARD_LIMIT_DEG = 85


class AreaReportInputs(EstimatorInputs):
    port: Annotated[str | None, field("Port", "Its name or UN/LOCODE.", max_length=200)] = None
    site: Annotated[
        str | None, field("Protected site", "Its name or its code.", max_length=300)
    ] = None
    polygon: Annotated[
        list[tuple[float, float]] | None,
        field("Drawn area", "Its corners, each as [lon, lat].", min_length=3, max_length=2000),
    ] = None
    radius_km: Annotated[
        float | None,
        field(
            "Radius",
            "Around a port, or a site with no outline; 10 unless given.",
            unit="km",
            ge=0.1,
            le=300,
        ),
    ] = None
    near_km: Annotated[
        float,
        field(
            "Also what lies within",
            "Of the area's edge; 10 unless given.",
            unit="km",
            ge=0,
            le=FARTHEST_KM,
        ),
    ] = 10

    @model_validator(mode="after")
    def _check_one_is_given(self) -> Self:
        given = [name for name in ("port", "site", "polygon") if getattr(self, name)]
        if len(given) != 1:
            raise InvalidInput(
                _("Give a port, a site or a polygon, and only one."), field=[*given, "port"][0]
            )
        return self


class _Site(NamedTuple):
    keys: set[str]
    address: str
    name_en: str
    name_el: str
    shape: shapely.Geometry

    @property
    def name(self) -> str:
        return in_readers_language(self.name_en, self.name_el)


def chosen_area(inputs: AreaReportInputs, notes: Notes) -> tuple[str, shapely.Geometry]:
    """Return the area's name and outline."""
    if inputs.polygon:
        name, place = _("A drawn area"), _drawn(np.array(inputs.polygon))
    elif inputs.port:
        name, place = _port(inputs.port, notes)
    else:
        name, place = _site(inputs.site or "")
    if shapely.get_dimensions(place) == 2:
        if inputs.radius_km:
            notes.warn(_("The radius was not used, since the area has an outline."))
        return name, place
    if inputs.site:
        notes.warn(
            _("{name} is known only by its centre, so a circle stands in for it.", name=name)
        )
    radius_km, centre = inputs.radius_km or _USUAL_RADIUS_KM, place.centroid
    if abs(centre.y) > _POLEWARD_LIMIT_DEG:
        raise InvalidInput(_("The place is too near a pole."), field="site")
    return _("{radius_km:g} km around {name}", radius_km=radius_km, name=name), circle(
        centre.x, centre.y, radius_km
    )


def _drawn(corners: np.ndarray) -> shapely.Geometry:
    if (np.abs(corners) > [540, _POLEWARD_LIMIT_DEG]).any():
        message = _(
            "Corners are [lon, lat] in degrees, up to latitude {poleward_limit_deg}.",
            poleward_limit_deg=_POLEWARD_LIMIT_DEG,
        )
        raise InvalidInput(message, field="polygon")
    lon = np.unwrap(corners[:, 0], period=360)
    lon -= 360 * np.round(lon[0] / 360)
    if np.ptp(lon) >= 180:
        raise InvalidInput(_("Must span less than 180° of longitude."), field="polygon")
    drawn = shapely.Polygon(np.c_[lon, corners[:, 1]])
    if drawn.length > MAX_PERIMETER_DEG:
        message = _("Its edges may add up to {most:,} degrees.", most=MAX_PERIMETER_DEG)
        raise InvalidInput(message, field="polygon")
    check_self_intersections([drawn], field="polygon")
    outline = shapely.make_valid(drawn, method="structure", keep_collapsed=False)
    if outline.area < 1e-12:
        raise InvalidInput(_("Its corners enclose nothing."), field="polygon")
    return outline


def _port(text: str, notes: Notes) -> tuple[str, shapely.Geometry]:
    try:
        port, others = find_port(text)
    except InvalidInput as error:
        error.default_field("port")
        raise
    if others:
        notes.warn(
            _(
                "{port} was taken; there is also {others}.",
                port=port.label,
                others=", ".join(o.label for o in others),
            )
        )
    return port.label, shapely.Point(port.lon, port.lat)


def _site(text: str) -> tuple[str, shapely.Geometry]:
    """Find a site by LAYER:ID, by code or by name. One with an outline beats one without."""
    layers, (layer_id, _colon, number) = current_layers(), text.partition(":")
    if layer_id in layers and number.isdecimal() and int(number) in layers[layer_id].frame.index:
        row = layers[layer_id].frame.loc[int(number)]
        name = shown_value(layers[layer_id].dataset, row.to_dict(), "name")
        return name if isinstance(row["name"], str) else text, row.geometry
    sites = [site for data in layers.with_role("protected_area") for site in data.derived(_sites)]
    wanted = plain(text)
    found = [site for site in sites if wanted in site.keys]
    found = found or [site for site in sites if wanted and any(wanted in key for key in site.keys)]
    if not found:
        hint = suggestion(text, (site.name for site in sites[:5000]))
        message = _("No protected site is called {given}.{hint}", given=quoted(text), hint=hint)
        raise InvalidInput(message, field="site")
    found = [site for site in found if shapely.get_dimensions(site.shape) == 2] or found
    if len(found) > 1:
        listed = parted(f"{site.name} ({site.address})" for site in found[:6])
        message = _("It could be {listed}. Give what stands in the brackets.", listed=listed)
        raise InvalidInput(message, field="site")
    return found[0].name, found[0].shape


def _sites(data: LayerData) -> list[_Site]:
    texts = data.frame.reindex(columns=["name", "name_el", "site_code"]).astype("string").fillna("")
    rows = zip(texts.index, texts.to_numpy().tolist(), data.frame.geometry, strict=True)
    return [
        _Site(
            {plain(name) for name in names if name},
            f"{data.layer.id}:{at}",
            names[0] or names[2],
            names[1],
            shape,
        )
        for at, names, shape in rows
    ]
