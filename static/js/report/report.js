/** Drawing a report: its key figures, warnings and sections. */

import { drawChart } from "../charts/create-chart.js";
import { keyFigures, warningList } from "../components.js";
import { el, save } from "../dom.js";
import { formatExact, formatNumber } from "../format.js";
import { _ } from "../language.js";
import { reportTable } from "./table.js";

/** @import { Block, Chart, Figure, Link, MapBlock, Report, Table } from "./types.js" */

/**
 * @typedef {object} Host What the page around a report does for it.
 * @property {(format: string, part?: number) => void} download
 * @property {(link: Link) => string} addressOf
 */

const TAGS = { good: "tag tag--success", bad: "tag tag--error", doubtful: "tag tag--warning" };

/** @param {Figure} figure */
function keyFigure({ label, value, is_exact, unit, note, tone }) {
  const text = typeof value === "string" ? value : is_exact ? formatExact(Number(value)) : formatNumber(value);
  if (tone === "unconfirmed") return { label, value: text, unit, note: el("a", { class: TAGS.doubtful, href: "#assumptions" }, note) };
  return { label, value: text, unit, note: tone === "plain" ? note : el("span", { class: TAGS[tone] }, note) };
}

/**
 * @param {string} title
 * @param {Record<string, () => void>} downloads By label.
 * @param {string} [tag]
 */
function caption(title, downloads = {}, tag = "") {
  const buttons = Object.entries(downloads).map(([label, download]) => {
    const button = el("button", { class: "link-button", type: "button", "aria-label": _("Download as {format}: {title}", { format: label, title }) }, label);
    button.addEventListener("click", download);
    return button;
  });
  return el("figcaption", {}, el("span", {}, el("strong", {}, title), " ", tag && el("span", { class: TAGS.doubtful }, tag)), el("span", { class: "block-downloads" }, buttons));
}

/** @param {string} note */
const noteOf = (note) => note && el("p", { class: "help" }, note);

/**
 * @param {string[]} leading
 * @param {string} unconfirmed
 */
function cautions(leading, unconfirmed) {
  const more = el("p", { class: "help" }, unconfirmed, " ", el("a", { href: "#assumptions" }, _("All assumptions")));
  if (!leading.length) return unconfirmed && el("div", { class: "leading" }, more);
  const lines = el("ol", {}, leading.map((line) => el("li", {}, line)));
  return el("div", { class: "notice leading" }, el("strong", {}, _("What moves this result most")), lines, more);
}

/** Keeps its charts and maps from one report to the next, so that a live result does not flicker. */
export class ReportView {
  /** @type {Map<string, {element: HTMLElement, draw: (block: any) => Promise<unknown>}>} */
  #kept = new Map();
  /** @type {Set<string>} */
  #open = new Set();
  #host;

  /** @param {Host} host */
  constructor(host) {
    this.#host = host;
  }

  /**
   * @param {Pick<Report, "figures" | "warnings" | "sections"> & Partial<Report>} report
   * @returns {{head: (Node | string)[], body: (Node | string)[], draw: () => Promise<unknown>}} Call `draw` once the nodes are in the page.
   */
  build({ figures, warnings, sections, leading = [], unconfirmed = "" }) {
    /** @type {(() => Promise<unknown>)[]} */
    const drawings = [];
    const tables = sections.flatMap(({ blocks }) => blocks).filter(({ kind }) => kind === "table");
    const seen = new Map();

    /** @param {Block} block */
    const nodeOf = (block) => {
      if (block.kind === "table") return this.#table(block, tables.indexOf(block));
      if (block.kind === "link") return el("a", { class: "button button--secondary report-link", href: this.#host.addressOf(block) }, block.label);
      if (block.kind === "text") {
        const className = { plain: "", notice: "notice", warning: "notice notice--warning" }[block.tone];
        return el("div", { class: className }, block.paragraphs.map((text) => el("p", {}, text)));
      }
      seen.set(block.kind, (seen.get(block.kind) ?? 0) + 1);
      const { element, draw } = this.#canvas(block.kind, seen.get(block.kind));
      drawings.push(() => draw(block));
      return block.kind === "chart" ? this.#chart(block, element) : this.#map(block, element);
    };
    return {
      head: [figures.length ? keyFigures(figures.map(keyFigure)) : "", warningList(warnings), cautions(leading, unconfirmed)],
      body: sections.flatMap(({ heading, blocks }) => [heading && el("h2", {}, heading), el("div", { class: "blocks" }, blocks.map(nodeOf))]),
      draw: () => Promise.all(drawings.map((draw) => draw())),
    };
  }

  /**
   * @param {"chart" | "map"} kind
   * @param {number} count
   */
  #canvas(kind, count) {
    const element = el("div", { class: `report-${kind}` });
    /** @type {Promise<(block: MapBlock) => void> | undefined} */
    let map;
    const draw =
      kind === "chart"
        ? (/** @type {Chart} */ { spec, title }) => drawChart(element, { description: title, ...spec })
        : async (/** @type {MapBlock} */ block) => (await (map ??= import("./map.js").then((module) => module.createReportMap(element))))(block);
    const kept = this.#kept.get(kind + count) ?? { element, draw };
    this.#kept.set(kind + count, kept);
    return kept;
  }

  /**
   * @param {Table} table
   * @param {number} part
   */
  #table(table, part) {
    const { title, is_folded, is_half, note, tag } = table;
    const heading = caption(is_folded ? "" : title, { CSV: () => this.#host.download("csv", part) }, tag);
    const figure = el("figure", { class: is_half ? "half" : null }, heading, reportTable(table), noteOf(note));
    if (!is_folded) return figure;
    const folded = el("details", { class: "details", open: this.#open.has(title) }, el("summary", {}, title), figure);
    folded.addEventListener("toggle", () => (folded.open ? this.#open.add(title) : this.#open.delete(title)));
    return folded;
  }

  /**
   * @param {Chart} chart
   * @param {HTMLElement} element
   */
  #chart({ title, note, is_half }, element) {
    /** @param {"png" | "svg"} format */
    const download = (format) => async () => {
      const view = /** @type {import("vega").View} */ (Reflect.get(element, "view"));
      save(await view.toImageURL(format, 2), `${title}.${format}`);
    };
    return el("figure", { class: is_half ? "half" : null }, caption(title, { PNG: download("png"), SVG: download("svg") }), element, noteOf(note));
  }

  /**
   * @param {MapBlock} map
   * @param {HTMLElement} element
   */
  #map({ title, legend, note }, element) {
    const items = legend.map(({ label, colour }) => {
      const swatch = el("span", { class: "key-dot" });
      swatch.style.background = colour;
      return el("li", {}, swatch, label);
    });
    return el("figure", {}, caption(title), element, items.length > 0 && el("ul", { class: "map-key" }, items), noteOf(note));
  }
}
