"""A report's map as one HTML file that opens offline: folium, with Leaflet and the coast inside."""

import json
from html import escape
from pathlib import Path
from typing import Any

import folium
import shapely
from branca.element import Element, MacroElement
from jinja2 import Template

import ecomarpol.static
from ecomarpol.common.json_text import json_text
from ecomarpol.common.language import _, ngettext
from ecomarpol.gis_layers.layers import backdrop
from ecomarpol.gis_layers.layers.features import to_degrees
from ecomarpol.platform.reports.map_picture import COAST, CREDIT, LAND, SEA, USUAL_COLOUR, window_of
from ecomarpol.platform.reports.model import Map, Report
from ecomarpol.platform.reports.wording import cell_text

_LEAFLET = Path(ecomarpol.static.__file__).parent / "vendor" / "leaflet"
_DETAILS_ACROSS = 12_000
_STYLE = (  # untranslated
    f"""
.leaflet-container {{ background: {SEA}; font: 13px/1.4 system-ui, sans-serif !important; }}
aside {{ position: absolute; z-index: 900; top: 10px; right: 10px; max-width: min(20rem, 60vw);
  max-height: 60vh; overflow: auto; padding: 0 1rem; border-radius: 6px; background: #fff;
  color: #16242e; font: 13px/1.4 system-ui, sans-serif; box-shadow: 0 1px 6px #0f334955; }}
aside h1 {{ font-size: 16px; overflow-wrap: anywhere; }}
aside i {{ display: inline-block; width: 0.8em; height: 0.8em; border-radius: 50%; }}
"""
)


class _Tooltips(MacroElement):
    """Shows each feature's lines as text, so that no name can become markup."""

    _template = Template(  # untranslated
        """{% macro script(this, kwargs) %}
    {{ this._parent.get_name() }}.eachLayer((layer) => {
      const {lines, radius} = layer.feature.properties, text = document.createElement("div");
      text.innerText = lines.join("\\n");
      if (lines.length) layer.bindTooltip(text, {sticky: true});
      layer.setRadius?.(radius);
    });
    {% endmacro %}"""
    )


class _Verbatim(Element):
    """branca would read its text as a template."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self._text = text

    def render(self, **options: Any) -> str:
        return self._text


def map_page(report: Report, block: Map) -> bytes:
    window = window_of(block, aspect=0.7, margin=3)
    detail = (window[2] - window[0]) / _DETAILS_ACROSS
    page = folium.Map(tiles=None, control_scale=True, prefer_canvas=True, max_zoom=15, zoom_snap=0)
    page.default_js, page.default_css = [], []
    shown = backdrop.layers_in(window, block.layers, detail)
    features = [
        *(_layer_feature(one) for one in shown if one.is_under_land),
        *(_feature(one, [], COAST, LAND) for one in backdrop.land_in(window, detail)),
        *(_layer_feature(one) for one in shown if not one.is_under_land),
        *map(_own_feature, block.features),
    ]
    collection = {"type": "FeatureCollection", "features": features}
    tooltips = _Tooltips()  # type: ignore[no-untyped-call]
    page.add_child(folium.GeoJson(collection, marker=folium.CircleMarker()).add_child(tooltips))
    west, south, east, north = to_degrees(shapely.box(*window_of(block, 0.7, 1.2))).bounds
    page.fit_bounds([(south, west), (north, east)])

    root: Any = page.get_root()
    script, style = ((_LEAFLET / f"leaflet.{kind}").read_text("utf-8") for kind in ("js", "css"))
    head = f"<title>{escape(report.title)}</title><style>{style}{_STYLE}</style>"
    head += f'<meta name="provenance" content="{escape(json_text(report.provenance))}">'
    root.header.add_child(_Verbatim(f"{head}<script>{script}</script>"))
    root.html.add_child(_Verbatim(_panel(report, block)))
    return root.render().encode()


def _layer_feature(shown: backdrop.Shown) -> Any:
    return _feature(shown.geometry, [shown.name, shown.layer_title], shown.mark.colour)


def _feature(shape: shapely.Geometry, lines: list[str], colour: str, fill: str = "") -> Any:
    geometry = json.loads(shapely.to_geojson(shapely.transform(to_degrees(shape), _rounded)))
    opacity = 1 if fill or shape.geom_type == "Point" else 0.1
    style = {"color": colour, "weight": 0.6, "fillColor": fill or colour, "fillOpacity": opacity}
    return _styled(geometry, lines, style | {"interactive": bool(lines), "fill": True}, radius_px=4)


def _rounded(lon_lat: Any) -> Any:
    return lon_lat.round(4)


def _own_feature(feature: dict[str, Any]) -> Any:
    told, is_line = feature["properties"], feature["geometry"]["type"].endswith("LineString")
    is_dashed = told.get("is_dashed")
    style = {
        "color": told.get("colour", USUAL_COLOUR),
        "weight": 4 if is_line and not is_dashed else 1.5,
        "dashArray": "5 5" if is_dashed else None,
        "fill": not is_line,
        "fillColor": told.get("colour", USUAL_COLOUR),
        "fillOpacity": told.get("opacity", 0.8),
    }
    lines = [told.get("title") or told.get("label", ""), *told.get("lines", [])]
    return _styled(feature["geometry"], lines, style, told.get("radius_px", 5))


def _styled(geometry: Any, lines: list[str], style: dict[str, Any], radius_px: float) -> Any:
    # folium renders its output as a template once more, so a brace must not meet {, % or #.
    safe = [line.replace("{", "{\u200b") for line in lines if line]
    properties = {"lines": safe, "style": style, "radius": radius_px}
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def _panel(report: Report, block: Map) -> str:
    figures = (f"{one.label}: {cell_text(one.value)} {one.unit}" for one in report.figures)
    key = (
        f'<i style="background:{escape(one.colour)}"></i> {escape(one.label)}'
        for one in block.legend
    )
    doubtful = sum(one.status == "unconfirmed" for one in report.assumptions)
    notes = [*report.warnings, block.note, _(CREDIT)]
    if doubtful:
        notes.insert(
            0,
            ngettext(
                "Estimates, resting on {n} unconfirmed default.",
                "Estimates, resting on {n} unconfirmed defaults.",
                doubtful,
            ),
        )
    parts = [
        escape(report.subtitle),
        "<br>".join(map(escape, figures)),
        "<br>".join([f"<b>{escape(block.title)}</b>", *key]),
        f"<small>{escape(' '.join(notes))}</small>",
    ]
    return f"<aside><h1>{escape(report.title)}</h1>{''.join(f'<p>{p}</p>' for p in parts)}</aside>"
