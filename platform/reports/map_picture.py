"""A report's map as an SVG picture for print, and the part of the world that it shows."""

import math
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring

import numpy as np
import shapely
from shapely.geometry import shape

from ecomarpol.common.language import N_, format_number
from ecomarpol.gis_layers.geography.land import Geometries
from ecomarpol.gis_layers.layers import backdrop
from ecomarpol.gis_layers.layers.backdrop import Window
from ecomarpol.gis_layers.layers.features import to_world
from ecomarpol.platform.reports.charts import COLOURS, INK
from ecomarpol.platform.reports.model import Map, Swatch

WIDTH_PX, HEIGHT_PX = 680, 380
_EQUATOR_NM = 21_639
SEA, LAND, COAST, USUAL_COLOUR = "#cfe3ee", "#f7f5ef", "#8fa5b1", COLOURS[0]
CREDIT = N_("Coastline: GSHHG. Names: Natural Earth, GeoNames. Not for navigation.")
_NARROWEST = 12 / 40_000  # 12 km of the equator
_WORLD = (-180, -60, 180, 75)


def map_picture(block: Map) -> tuple[str, list[Swatch]]:
    """Return the picture, and a key to the layers that appear in it."""
    window = window_of(block, HEIGHT_PX / WIDTH_PX, margin=1.2)
    canvas = _Canvas(window)
    detail = canvas.pixel / 3
    beneath = backdrop.layers_in(window, block.layers, detail)
    drawn = [
        *((one.geometry, _style_of(one)) for one in beneath),
        *zip(shapes_of(block), (one["properties"] for one in block.features), strict=True),
    ]
    for outline, style in (one for one in drawn if one[1].get("is_under_land", True)):
        canvas.area(outline, style)
    for polygon in backdrop.land_in(window, detail):
        canvas.path(polygon, fill=LAND, stroke=COAST, stroke_width=0.4)
    for outline, style in (one for one in drawn if not one[1].get("is_under_land", True)):
        canvas.area(outline, style)
    labelled = [
        (outline.centroid, style["label"]) for outline, style in drawn if style.get("label")
    ]
    for name, x, y in backdrop.places_in(window):
        if all(math.dist((x, y), (at.x, at.y)) > 60 * canvas.pixel for at, _label in labelled):
            canvas.text(name, *canvas.place(x, y), fill="#6b7785", font_size=9)
    for outline, style in drawn:
        canvas.line_or_point(outline, style)
    for at, label in labelled:
        x, y = canvas.place(at.x, at.y)
        canvas.text(label, x, y - 9, fill=INK, font_size=11, font_weight=600)
    canvas.scale_bar()
    key = {one.layer_title: one.mark.colour for one in beneath}
    return canvas.svg(), [Swatch(label=label, colour=colour) for label, colour in key.items()]


def _style_of(shown: backdrop.Shown) -> dict[str, Any]:
    style = {"colour": shown.mark.colour, "is_under_land": shown.is_under_land}
    return style | {"radius_px": 3, "opacity": 0.1}


class _Canvas:
    def __init__(self, window: backdrop.Window) -> None:
        self._window = window
        self.pixel = (window[2] - window[0]) / WIDTH_PX
        self._root = Element(
            "svg",
            {"xmlns": "http://www.w3.org/2000/svg", "font-family": "Noto Sans"},  # untranslated
            viewBox=f"0 0 {WIDTH_PX} {HEIGHT_PX}",
        )
        self._add("rect", width=WIDTH_PX, height=HEIGHT_PX, fill=SEA)

    def svg(self) -> str:
        return tostring(self._root, "unicode")

    def place(self, x: float, y: float) -> tuple[float, float]:
        return (x - self._window[0]) / self.pixel, (y - self._window[1]) / self.pixel

    def area(self, shape: shapely.Geometry, style: dict[str, Any]) -> None:
        if shapely.get_dimensions(shape) == 2:
            colour = style.get("colour", USUAL_COLOUR)
            opacity = style.get("opacity", 0.5)
            self.path(shape, fill=colour, fill_opacity=opacity, stroke=colour, stroke_width=0.6)

    def line_or_point(self, shape: shapely.Geometry, style: dict[str, Any]) -> None:
        colour = style.get("colour", USUAL_COLOUR)
        if shapely.get_dimensions(shape) == 0:
            for x, y in (self.place(*xy) for xy in shapely.get_coordinates(shape)):
                radius = style.get("radius_px", 5)
                self._add("circle", cx=x, cy=y, r=radius, fill=colour, opacity=0.85, stroke="#fff")
        elif shapely.get_dimensions(shape) == 1 and style.get("is_dashed"):
            self.path(shape, fill="none", stroke=colour, stroke_dasharray="4 3")
        elif shapely.get_dimensions(shape) == 1:
            self.path(shape, fill="none", stroke=colour, stroke_width=2.5, stroke_linecap="round")

    def path(self, shape: shapely.Geometry, **style: object) -> None:
        data = " ".join(self._strokes(shape))
        self._add("path", d=data, fill_rule="evenodd", stroke_linejoin="round", **style)

    def text(self, words: str, x: float, y: float, **style: object) -> None:
        halo = {"stroke": "#fff", "stroke_width": 2, "stroke_opacity": 0.7, "paint_order": "stroke"}
        margin_px = 3 * len(words)
        if margin_px < x < WIDTH_PX - margin_px and 10 < y < HEIGHT_PX - 4:
            printable = "".join(filter(str.isprintable, words))
            self._add("text", x=x, y=y, text_anchor="middle", **halo, **style).text = printable

    def scale_bar(self) -> None:
        """Draw one unless the map is so large that its scale varies much."""
        west, north, east, south = self._window
        if east - west > 0.15:
            return
        pixel_nm = self.pixel * _EQUATOR_NM / math.cosh((1 - north - south) * math.pi)
        power = 10 ** math.floor(math.log10(100 * pixel_nm))
        length_nm = max(n * power for n in (1, 2, 5) if n * power <= 100 * pixel_nm)
        length_px, y = length_nm / pixel_nm, HEIGHT_PX - 14
        self._add("path", d=f"M16 {y}v4h{length_px}v-4", fill="none", stroke=INK)
        self.text(
            f"{format_number(length_nm, 'g')} nm", 16 + length_px / 2, y, fill=INK, font_size=9
        )

    def _strokes(self, shape: shapely.Geometry) -> Iterator[str]:
        for part in shapely.get_parts(shape):
            for line in shapely.get_rings(part) if part.geom_type == "Polygon" else [part]:
                points = np.subtract(shapely.get_coordinates(line), self._window[:2]) / self.pixel
                if len(points):
                    yield "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points.tolist())

    def _add(self, tag: str, **attributes: object) -> Element:
        named = {name.replace("_", "-"): str(value) for name, value in attributes.items()}
        return SubElement(self._root, tag, named)


def shapes_of(block: Map) -> Geometries:
    """Return the map's features in world units."""
    return to_world(np.array([shape(one["geometry"]) for one in block.features], dtype=object))


def window_of(block: Map, aspect: float, margin: float) -> Window:
    """Fit the map's bounds or features, widened by the factor `margin`, to height / width."""
    if block.features and not block.bounds:
        west, north, east, south = shapely.total_bounds(shapes_of(block))
    else:
        box = to_world(np.array([shapely.box(*(block.bounds or _WORLD))]))
        (west, north, east, south), margin = shapely.total_bounds(box), 1
    width = min(max((east - west) * margin, (south - north) * margin / aspect, _NARROWEST), 1.5)
    x, y = (west + east) / 2, (north + south) / 2
    return x - width / 2, y - width * aspect / 2, x + width / 2, y + width * aspect / 2
