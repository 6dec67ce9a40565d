/** A drift's particles on the map. Their states differ in shape as well as colour. */

import { _ } from "../language.js";
import { icon, PIXEL_RATIO } from "../map/marks.js";

/** @import { GeoJSONSource, Map as MapLibre } from "maplibre-gl" */
/** @import { Frame } from "./types.js" */

const MAX_TRAILS = 40;

/** @type {import("../map/catalogue.js").Mark[]} In the order of a frame's `state`. */
export const PARTICLE_MARKS = [
  { label: _("Afloat"), shape: "circle", colour: "#e8590c", size_px: 7 },
  { label: _("Beached"), shape: "triangle", colour: "#16242e", size_px: 12 },
  { label: _("Out of the data"), shape: "square", colour: "#7b8790", size_px: 7 },
];

/**
 * @param {MapLibre} map
 * @returns {(frames: Frame[]) => void} Draws the last frame, and some of the paths that led to it.
 */
export function addCloudLayers(map) {
  PARTICLE_MARKS.forEach((mark, state) => map.addImage(`particle-${state}`, icon(mark), { pixelRatio: PIXEL_RATIO }));
  map.addSource("cloud", { type: "geojson", data: { type: "FeatureCollection", features: [] } });
  map.addLayer({ id: "trails", type: "line", source: "cloud", paint: { "line-color": "#c2410c", "line-opacity": 0.35, "line-width": 1 } });
  map.addLayer({
    id: "particles",
    type: "symbol",
    source: "cloud",
    filter: ["has", "state"],
    layout: {
      "icon-image": ["concat", "particle-", ["get", "state"]],
      "symbol-sort-key": ["get", "state"],
      "icon-allow-overlap": true,
      "icon-ignore-placement": true,
    },
  });
  return (frames) => {
    const { lon = [], lat = [], state = [] } = frames.at(-1) ?? {};
    /** @type {GeoJSON.Feature[]} */
    const features = state.map((one, index) => ({ type: "Feature", geometry: { type: "Point", coordinates: [lon[index], lat[index]] }, properties: { state: one } }));
    const coordinates = state.slice(0, MAX_TRAILS).map((_unused, index) => frames.map((frame) => [frame.lon[index], frame.lat[index]]));
    if (frames.length > 1) features.push({ type: "Feature", geometry: { type: "MultiLineString", coordinates }, properties: {} });
    /** @type {GeoJSONSource} */ (map.getSource("cloud")).setData({ type: "FeatureCollection", features });
  };
}
