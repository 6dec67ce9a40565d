/** The view in the address's query. MapLibre keeps the camera after the #. See docs/map.md. */

import { fieldsOf, isDate, isSound } from "./rules.js";

/** @import { Catalogue } from "../map/catalogue.js" */
/** @import { Position } from "../map/geodesic.js" */
/** @import { View } from "./view-state.js" */

export const MAX_POINTS = 100;
export const MAX_RULES = 12;
export const MAX_OPEN_RECORDS = 10;

/**
 * @param {string | null} text Such as "23.6,37.9;24,38".
 * @returns {Position[]} None if any is unreadable.
 */
function positionsIn(text) {
  const pairs = (text ?? "").split(";", MAX_POINTS).map((pair) => pair.split(",").map(parseFloat));
  const arePositions = pairs.every((pair) => pair.length === 2 && Math.abs(pair[0]) <= 720 && Math.abs(pair[1]) <= 90);
  return arePositions ? /** @type {Position[]} */ (pairs) : [];
}

/** @param {URLSearchParams} query */
function periodIn(query) {
  if (!query.has("time")) return null;
  const [from = "", to = ""] = String(query.get("time")).split("/").map((end) => (isDate(end) ? end : ""));
  return from && to && from > to ? { from: to, to: from } : { from, to };
}

/**
 * @param {URLSearchParams} query
 * @returns {View["sketch"]}
 */
function sketchIn(query) {
  const [line, area] = [positionsIn(query.get("line")), positionsIn(query.get("area"))];
  if (area.length >= 3) return { kind: "area", points: area, isFinished: true };
  return line.length >= 2 ? { kind: "line", points: line, isFinished: true } : null;
}

/** @returns {[number, number, number, number] | null} The box that a link asks to see. */
export function boxInAddress() {
  const edges = (new URLSearchParams(location.search).get("bbox") ?? "").split(",").map(parseFloat);
  const [west, south, east, north] = edges;
  const isBox = edges.length === 4 && -720 <= west && west <= east && east <= 720 && -90 <= south && south <= north && north <= 90;
  return isBox ? [west, south, east, north] : null;
}

/** Return the id of a layer to tick besides the others and zoom to, or "". */
export function layerToShow() {
  return new URLSearchParams(location.search).get("show")?.match(/^[\w-]+$/)?.[0] ?? "";
}

/**
 * Read the address. What this site does not have, or cannot read, is left out.
 * @param {Catalogue} catalogue
 * @returns {View}
 */
export function viewInAddress(catalogue) {
  const query = new URLSearchParams(location.search);
  const filled = catalogue.layers.filter((layer) => !layer.is_empty);
  const listed = query.get("layers")?.split(",");
  const layers = filled.filter(({ id, is_on_at_start }) => id === layerToShow() || (listed?.includes(id) ?? is_on_at_start)).map(({ id }) => id);
  /** @type {View} */
  const view = { layers, opacity: {}, colour: {}, rules: {}, period: periodIn(query), table: null, sketch: sketchIn(query), popup: null };

  for (const { id, dataset } of filled) {
    const fields = fieldsOf(catalogue.datasets[dataset]);
    const [opacity, colour] = [Number(query.get(`opacity.${id}`)), query.get(`colour.${id}`)];
    if (opacity >= 10 && opacity < 100) view.opacity[id] = opacity;
    if (colour !== null) view.colour[id] = colour;
    const rules = query.getAll(`where.${id}`).map((text) => {
      const [field, test, ...value] = text.split(":");
      return { field: field.replaceAll("%3A", ":"), test, value: value.join(":") };
    });
    view.rules[id] = rules.filter((rule) => isSound(rule, fields)).slice(0, MAX_RULES);
    if (query.get("table") === id && layers.includes(id)) {
      const sort = query.get("sort") ?? "";
      const isKnown = fields.some(({ name, upper_field }) => [name, upper_field].includes(sort.replace(/^-/, "")));
      view.table = { layer: id, sort: isKnown ? sort : "", isWhole: query.get("rows") === "all" };
    }
  }

  const [at] = positionsIn(query.get("at"));
  const named = (query.get("open") ?? "").split(",", MAX_OPEN_RECORDS).map((text) => text.split(":"));
  const records = named.filter(([layer, id]) => layers.includes(layer) && /^\d+$/.test(id));
  if (at && records.length) view.popup = { at, records: records.map(([layer, id]) => [layer, Number(id)]) };
  return view;
}

/**
 * @param {View} view
 * @returns {string} The query, with its "?".
 */
export function addressOf({ layers, opacity, colour, rules, period, table, sketch, popup }) {
  const pairs = [["layers", layers.join(",")]];
  for (const id of layers) {
    if (opacity[id] < 100) pairs.push([`opacity.${id}`, String(opacity[id])]);
    if (typeof colour[id] === "string") pairs.push([`colour.${id}`, colour[id]]);
    for (const { field, test, value } of rules[id]) pairs.push([`where.${id}`, `${field.replaceAll(":", "%3A")}:${test}:${value}`]);
  }
  if (period) pairs.push(["time", `${period.from || ".."}/${period.to || ".."}`]);
  if (table) pairs.push(["table", table.layer]);
  if (table?.sort) pairs.push(["sort", table.sort]);
  if (table?.isWhole) pairs.push(["rows", "all"]);
  if (sketch?.points.length) pairs.push([sketch.kind, sketch.points.join(";")]);
  if (popup) pairs.push(["open", popup.records.map((record) => record.join(":")).join(",")], ["at", popup.at.join(",")]);
  // These signs may stand in a query as they are, and keep it readable.
  return `?${new URLSearchParams(pairs)}`.replace(/%2C|%3A|%3B|%2F/g, decodeURIComponent);
}
