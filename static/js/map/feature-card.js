/** What a pop-up says about features, field by field as the catalogue lists them. */

import { el } from "../dom.js";
import { _ } from "../language.js";
import { siteUrl } from "../site-url.js";
import { titleOf } from "./catalogue.js";
import { flagWords, textOf, valueOf } from "./field-text.js";
import { markOf, swatch } from "./marks.js";

/** @import { Catalogue, Dataset, Layer } from "./catalogue.js" */
/** @import { Properties } from "./field-text.js" */

/**
 * @typedef {object} Found A record of a layer.
 * @property {Layer} layer
 * @property {GeoJSON.Feature} feature
 * @property {string} [leadingField] The substance that the map is coloured by.
 */

const MAX_CARDS = 30;

/** @param {Record<string, string>} parameters */
export function areaReportAddress(parameters) {
  return siteUrl(`/estimators/area-report?${new URLSearchParams(parameters)}`);
}

/** @param {Found} found */
function reportLink({ layer, feature: { id, geometry, properties } }) {
  /** @type {(parameters: Record<string, string>, words: string) => HTMLElement} */
  const link = (parameters, words) => el("a", { class: "feature-link", href: areaReportAddress(parameters) }, words);
  const isOwnZone = layer.origin === "stored" && geometry.type.endsWith("Polygon") && layer.group !== "inventories";
  if (layer.role === "protected_area" || isOwnZone) return link({ _mode: "site", site: `${layer.id}:${id}` }, _("Area report for this site"));
  const port = layer.dataset === "ports" ? properties?.id : (properties?.locode ?? properties?.name);
  const isPort = layer.role === "port" || layer.dataset === "ports" || (layer.role === "reception" && properties?.locode);
  return isPort && port ? link({ _mode: "port", port }, _("Area report for this port")) : null;
}

/**
 * @param {Found} found
 * @param {Dataset} dataset
 */
function driftLink({ layer, feature: { geometry, properties } }, { time_field }) {
  if (layer.role !== "accident" || geometry.type !== "Point") return null;
  const [lon, lat] = geometry.coordinates.map((degrees) => degrees.toFixed(4));
  const time = String(properties?.[time_field ?? ""]).replace(" ", "T");
  const isDay = /^\d{4}-\d\d-\d\d/.test(time); // a year or a month is no moment to start from
  const query = new URLSearchParams({ lon, lat, ...(isDay && { time }), drift: "1" });
  return el("a", { class: "feature-link", href: siteUrl(`/currents?${query}`) }, _("Where would it drift?"));
}

/**
 * @param {Dataset} dataset
 * @param {Properties} properties
 * @param {string} [leadingField]
 */
function fieldList(dataset, properties, leadingField) {
  const ordered = dataset.fields.toSorted((a, b) => Number(b.name === leadingField) - Number(a.name === leadingField));
  const rows = ordered.flatMap((field) => {
    const isLeading = field.name === leadingField;
    const value = valueOf(field, properties, dataset) || (isLeading && field.kind === "measurement" ? flagWords() : field.if_missing);
    const style = { class: isLeading && "leading" };
    return value ? [el("dt", style, field.label), el("dd", style, value)] : [];
  });
  return el("dl", {}, rows);
}

/**
 * @param {Found} found
 * @param {Catalogue} catalogue
 */
function cardParts(found, catalogue) {
  const { layer, feature, leadingField } = found;
  const properties = feature.properties ?? {};
  const dataset = catalogue.datasets[layer.dataset];
  const date = dataset.fields.find(({ name }) => name === dataset.time_field);
  // The samples of one station differ only in their dates.
  const sampled = layer.role === "measurement" && date && valueOf(date, properties, dataset);
  const subtitle = [titleOf(layer), dataset.subtitle_field && textOf(dataset.subtitle_field, properties, dataset), sampled];
  const heading = [
    swatch(markOf(layer, feature)),
    el(
      "span",
      {},
      el("strong", {}, textOf("name", properties, dataset) || _("Unnamed")),
      el("span", { class: "help" }, subtitle.filter(Boolean).join(" · ")),
    ),
  ];
  const body = [
    reportLink(found),
    driftLink(found, dataset),
    fieldList(dataset, properties, leadingField),
    dataset.caveat && el("p", { class: "feature-caveat" }, dataset.caveat),
    dataset.is_selection && el("span", { class: "tag tag--warning" }, _("From a model-compiled selection")),
  ];
  return { heading, body };
}

/**
 * Describe one feature in full, or several as a list that unfolds, with the first open.
 * @param {Found[]} features
 * @param {Catalogue} catalogue
 */
export function describeFeatures(features, catalogue) {
  const isList = features.length > 1;
  const cards = features.slice(0, MAX_CARDS).map((feature, index) => {
    const { heading, body } = cardParts(feature, catalogue);
    return el(
      isList ? "details" : "div",
      { class: "feature", open: isList && index === 0 },
      el(isList ? "summary" : "div", { class: "feature-heading" }, heading),
      body,
    );
  });
  const count = features.length;
  const counted = count > MAX_CARDS ? _("{shown} of {count} records here", { shown: MAX_CARDS, count }) : _("{count} records here", { count });
  return el(
    "div",
    { class: "features", role: "dialog", "aria-label": _("What is here"), tabindex: -1 },
    isList && el("p", { class: "features-count" }, counted),
    cards,
  );
}
