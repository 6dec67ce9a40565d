/** A grid of currents on the map: speed as colour, direction as arrows. */

import { el } from "../dom.js";
import { BENEATH_LAND } from "../map/basemap.js";
import { MercatorCoordinate } from "../map/maplibre.js";
import { PALETTE, speedsOf } from "./speed-scale.js";

/** @import { GeoJSONSource, ImageSource, Map as MapLibre } from "maplibre-gl" */
/** @import { Grid } from "./types.js" */

export const NO_DATA_COLOUR = "#dfe2e4";
const MAX_LATITUDE = 85;
const IMAGE_PX = 640;
const ARROW_SPACING_PX = 26;
const WORLD_PX = 512;
const LIGHT_ARROWS_FROM = 0.55;

/** @param {string} colour */
function arrowIcon(colour) {
  const pen = /** @type {CanvasRenderingContext2D} */ (el("canvas", { width: 24, height: 52 }).getContext("2d"));
  Object.assign(pen, { strokeStyle: colour, lineWidth: 3.2, lineCap: "round", lineJoin: "round" });
  pen.stroke(new Path2D("M12 49V3M4 16l8-13 8 13")); // untranslated
  return pen.getImageData(0, 0, 24, 52);
}

/**
 * Interpolate among the cells that have a value. A cell without one stays blank.
 * @param {number[][]} speeds
 * @param {number} x In cells.
 * @param {number} y
 */
function speedAt(speeds, x, y) {
  if (!(speeds[Math.round(y)]?.[Math.round(x)] >= 0)) return NaN;
  let sum = 0;
  let weights = 0;
  for (let row = Math.floor(y); row < y + 1; row++) {
    for (let column = Math.floor(x); column < x + 1; column++) {
      const speed = speeds[row]?.[column];
      if (!(speed >= 0)) continue;
      const weight = (1 - Math.abs(x - column)) * (1 - Math.abs(y - row));
      sum += speed * weight;
      weights += weight;
    }
  }
  return sum / weights;
}

/**
 * The map stretches an image evenly in Mercator, so its rows are spaced that way, not by latitude.
 * @param {Grid} grid
 * @param {number} topMS
 * @returns {Parameters<ImageSource["updateImage"]>[0]}
 */
function speedImage(grid, topMS) {
  const { lon, lat, lon_step, lat_step } = grid;
  const edges = [lon[0] - lon_step / 2, lon[lon.length - 1] + lon_step / 2];
  const turns = Math.floor((edges[0] + edges[1]) / 720 + 0.5); // the map refuses an image centred past 180°
  const [west, east] = edges.map((edge) => edge - 360 * turns);
  const [south, north] = [Math.max(lat[0] - lat_step / 2, -MAX_LATITUDE), Math.min(lat[lat.length - 1] + lat_step / 2, MAX_LATITUDE)];
  const [top, foot] = [north, south].map((edge) => MercatorCoordinate.fromLngLat([0, edge]).y);
  const speeds = speedsOf(grid);
  const image = new ImageData(IMAGE_PX, IMAGE_PX);
  for (let row = 0; row < IMAGE_PX; row++) {
    const y = (new MercatorCoordinate(0, top + ((foot - top) * (row + 0.5)) / IMAGE_PX).toLngLat().lat - lat[0]) / lat_step;
    for (let column = 0; column < IMAGE_PX; column++) {
      const speed = speedAt(speeds, (lon.length * (column + 0.5)) / IMAGE_PX - 0.5, y);
      if (speed >= 0) image.data.set(PALETTE[Math.min(255, Math.floor((256 * speed) / topMS))], 4 * (row * IMAGE_PX + column));
    }
  }
  return { image, coordinates: [[west, north], [east, north], [east, south], [west, south]] };
}

/**
 * Return an arrow for as many cells as have room for one.
 * @param {Grid} grid
 * @param {number} topMS
 * @param {MapLibre} map
 * @returns {GeoJSON.Feature[]}
 */
function arrows({ lon, lat, lon_step, lat_step, east_m_s, north_m_s }, topMS, map) {
  const spacingDeg = (ARROW_SPACING_PX * 360) / (WORLD_PX * 2 ** map.getZoom());
  const squeeze = Math.cos((map.getCenter().lat * Math.PI) / 180);
  /** @type {(axis: number[], step: number, spacing: number) => number[]} Counted from 0°, so that panning moves none. */
  const kept = (axis, step, spacing) => [...axis.keys()].filter((index) => (Math.round(axis[0] / step - 0.25) + index) % Math.ceil(spacing / step) === 0);
  const columns = kept(lon, lon_step, spacingDeg);
  return kept(lat, lat_step, spacingDeg * squeeze).flatMap((y) =>
    columns.flatMap((x) => {
      const [east, north] = [east_m_s[y][x], north_m_s[y][x]];
      if (east === null || north === null || !(east || north)) return [];
      const properties = { towards: (Math.atan2(east, north) * 180) / Math.PI, share: Math.hypot(east, north) / topMS };
      return { type: "Feature", geometry: { type: "Point", coordinates: [lon[x], lat[y]] }, properties };
    }),
  );
}

/**
 * @param {MapLibre} map
 * @returns {(grid: Grid | null, topMS: number) => void} Draws a grid in place of the last.
 */
export function addFlowLayers(map) {
  map.setPaintProperty("sea", "background-color", NO_DATA_COLOUR);
  map.addImage("arrow-dark", arrowIcon("#0f3349"), { pixelRatio: 2 }).addImage("arrow-light", arrowIcon("#fff"), { pixelRatio: 2 });
  map.addSource("speed", { type: "image", coordinates: [[0, 1], [1, 1], [1, 0], [0, 0]] });
  map.addSource("arrows", { type: "geojson", data: { type: "FeatureCollection", features: [] } });
  map.addLayer({ id: "speed", type: "raster", source: "speed", paint: { "raster-fade-duration": 0 } }, BENEATH_LAND);
  map.addLayer(
    {
      id: "arrows",
      type: "symbol",
      source: "arrows",
      layout: {
        "icon-image": ["step", ["get", "share"], "arrow-dark", LIGHT_ARROWS_FROM, "arrow-light"],
        "icon-rotate": ["get", "towards"],
        "icon-size": ["interpolate", ["linear"], ["get", "share"], 0, 0.4, 0.4, 0.8, 1, 1.05],
        "icon-allow-overlap": true,
        "icon-ignore-placement": true,
      },
      paint: { "icon-opacity": 0.85 },
    },
    BENEATH_LAND,
  );
  return (grid, topMS) => {
    const shown = grid?.lon.length && grid.lat.length ? grid : null;
    map.setLayoutProperty("speed", "visibility", shown ? "visible" : "none");
    if (shown) /** @type {ImageSource} */ (map.getSource("speed")).updateImage(speedImage(shown, topMS));
    /** @type {GeoJSONSource} */ (map.getSource("arrows")).setData({ type: "FeatureCollection", features: shown ? arrows(shown, topMS, map) : [] });
  };
}
