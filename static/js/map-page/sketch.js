/** Measuring a line and drawing an area, by pointer or keyboard. */

import { byId, el } from "../dom.js";
import { formatNumber } from "../format.js";
import { _, ngettext } from "../language.js";
import { areaReportAddress } from "../map/feature-card.js";
import { distanceM, greatCircles } from "../map/geodesic.js";
import { MAX_POINTS } from "./address.js";

/** @import { GeoJSONSource, LngLat, Map as MapLibre } from "maplibre-gl" */
/** @import { Position } from "../map/geodesic.js" */
/** @import { Popups } from "../map/popups.js" */
/** @import { View, ViewState } from "./view-state.js" */
/** @typedef {NonNullable<View["sketch"]>} Sketch */

const INK = "#0f3349";
const M_PER_NM = 1852;
const SAME_SPOT_PX = 9;
const FEWEST_POINTS = { line: 2, area: 3 };

/**
 * Round to about a metre, which keeps links short.
 * @param {LngLat} position
 * @returns {Position}
 */
export function rounded({ lng, lat }) {
  return [Number(lng.toFixed(5)), Number(lat.toFixed(5))];
}

/** @param {Position[]} points */
function lengthText(points) {
  const metres = points.slice(1).reduce((sum, point, index) => sum + distanceM(points[index], point), 0);
  return `${formatNumber(metres / M_PER_NM, 4)}\u00a0nm · ${formatNumber(metres / 1000, 4)}\u00a0km`;
}

/** @param {Position[]} corners */
function crossesItself(corners) {
  /** @type {(a: Position, b: Position, c: Position) => number} */
  const side = (a, b, c) => Math.sign((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
  const edges = corners.map((corner, index) => [corner, corners[(index + 1) % corners.length]]);
  return edges.some(([a, b]) => edges.some(([c, d]) => side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0));
}

/** @param {Position[]} corners They may have been drawn on a copy of the world. */
function reportAddress(corners) {
  const polygon = corners.map(([lon, lat]) => [Number((lon - 360 * Math.round(lon / 360)).toFixed(5)), lat]);
  return areaReportAddress({ _mode: "polygon", polygon: JSON.stringify(polygon) });
}

/** @param {MapLibre} map */
function addLayers(map) {
  const source = "Sketch"; // untranslated: no layer's id has a capital
  map.addSource(source, { type: "geojson", data: { type: "FeatureCollection", features: [] } });
  map.addLayer({ id: `${source}:fill`, type: "fill", source, filter: ["==", ["geometry-type"], "Polygon"], paint: { "fill-color": INK, "fill-opacity": 0.1 } });
  map.addLayer({ id: `${source}:line`, type: "line", source, layout: { "line-join": "round" }, paint: { "line-color": INK, "line-width": 2.5 } });
  const paint = { "circle-color": "#fff", "circle-radius": 4, "circle-stroke-color": INK, "circle-stroke-width": 2 };
  map.addLayer({ id: `${source}:points`, type: "circle", source, filter: ["==", ["geometry-type"], "Point"], paint });
  return /** @type {GeoJSONSource} */ (map.getSource(source));
}

/**
 * @param {Sketch | null} sketch
 * @param {Position} [pointer] Where the next point would go.
 * @returns {GeoJSON.FeatureCollection}
 */
function shapesOf(sketch, pointer) {
  const points = sketch?.points ?? [];
  const path = pointer ? [...points, pointer] : points;
  /** @type {GeoJSON.Geometry[]} */
  const shapes = points.map((coordinates) => ({ type: "Point", coordinates }));
  if (sketch?.kind === "area" && path.length > 2) shapes.push({ type: "Polygon", coordinates: [[...path, path[0]]] });
  else if (path.length > 1) shapes.push({ type: "LineString", coordinates: sketch?.kind === "line" ? greatCircles(path) : path });
  return { type: "FeatureCollection", features: shapes.map((geometry) => ({ type: "Feature", geometry, properties: {} })) };
}

/** @param {Sketch} sketch */
function describe({ kind, points, isFinished }) {
  const isCrossed = kind === "area" && crossesItself(points);
  const heading = kind === "line" ? lengthText(points) : ngettext("Area with {n} corner", "Area with {n} corners", points.length);
  const ifFinished = kind === "line" ? _("Along the shortest way, over land too.") : _("The report tells what lies in and near it.");
  const ifOpen = kind === "line" ? _("Click or tap the map for each point.") : _("Click or tap the map for each corner.");
  const help = isFinished ? ifFinished : ifOpen;
  const warning = _("The outline crosses itself. Undo the last corner.");
  byId("sketch-words").replaceChildren(el("strong", {}, heading), el("span", { class: isCrossed ? "field-error" : "help" }, isCrossed ? warning : help));
  const isEnough = points.length >= FEWEST_POINTS[kind] && !isCrossed;
  byId("sketch-undo").hidden = !points.length;
  byId("sketch-finish").hidden = isFinished || !isEnough;
  byId("sketch-report").hidden = kind !== "area" || !isEnough;
  byId("sketch-report").setAttribute("href", reportAddress(points));
}

/**
 * @param {MapLibre} map
 * @param {Popups} popups
 * @param {ViewState} state
 */
export function wireSketch(map, popups, state) {
  const source = addLayers(map);
  const canvas = map.getCanvas();
  const buttons = { line: byId("measure"), area: byId("draw-area") };
  const unfinished = () => (state.view.sketch?.isFinished ? null : state.view.sketch);

  function finish() {
    const sketch = unfinished();
    if (sketch && sketch.points.length >= FEWEST_POINTS[sketch.kind]) state.change({ sketch: { ...sketch, isFinished: true } });
  }

  function undo() {
    const { sketch } = state.view;
    if (sketch) state.change({ sketch: { ...sketch, points: sketch.points.slice(0, -1), isFinished: false } });
  }

  /** @param {LngLat} position */
  function add(position) {
    const sketch = unfinished();
    if (!sketch) return;
    const { kind, points } = sketch;
    const ends = [...points.slice(-1), ...(kind === "area" ? points.slice(0, 1) : [])];
    const isOnAnEnd = ends.some((end) => map.project(end).dist(map.project(position)) < SAME_SPOT_PX);
    if (isOnAnEnd || points.length >= MAX_POINTS) finish();
    else state.change({ sketch: { ...sketch, points: [...points, rounded(position)] } });
  }

  for (const kind of /** @type {const} */ (["line", "area"])) {
    buttons[kind].addEventListener("click", () => {
      state.change({ sketch: state.view.sketch?.kind === kind ? null : { kind, points: [], isFinished: false } });
      popups.close();
      if (state.view.sketch) canvas.focus();
    });
  }
  const actions = { undo, finish, close: () => state.change({ sketch: null }) };
  for (const [name, act] of Object.entries(actions)) {
    byId(`sketch-${name}`).addEventListener("click", () => {
      act();
      canvas.focus(); // the button may be gone now
    });
  }
  map.on("click", ({ lngLat }) => add(lngLat));
  map.on("dblclick", (event) => {
    if (state.view.sketch) event.preventDefault(); // it ends the sketch, and must not zoom
  });
  map.on("mousemove", ({ lngLat }) => {
    if (unfinished()?.points.length) source.setData(shapesOf(unfinished(), rounded(lngLat)));
  });
  map.on("mouseout", () => unfinished() && source.setData(shapesOf(unfinished())));
  canvas.addEventListener("keydown", ({ key }) => {
    if (!unfinished()) return;
    if (key === "Enter") add(map.getCenter());
    else if (key === "Backspace") undo();
    else if (key === "Escape") state.change({ sketch: null });
  });

  const sight = /** @type {Element} */ (map.getContainer().querySelector(".map-sight span"));
  const usualSight = sight.textContent;
  state.watch(["sketch"], ({ sketch }) => {
    popups.isPaused = Boolean(unfinished());
    map.getContainer().classList.toggle("is-sketching", popups.isPaused);
    sight.textContent = popups.isPaused ? _("Enter adds a point; twice finishes") : usualSight;
    for (const [kind, button] of Object.entries(buttons)) button.setAttribute("aria-pressed", String(sketch?.kind === kind));
    source.setData(shapesOf(sketch));
    byId("sketch").hidden = !sketch;
    if (sketch) describe(sketch);
  });
}
