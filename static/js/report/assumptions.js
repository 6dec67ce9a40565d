/** Every default that a result rests on, with its source and how far it can be trusted. */

import { table } from "../components.js";
import { el } from "../dom.js";
import { formatCoefficient } from "../format.js";
import { _, ngettext } from "../language.js";
import { siteUrl } from "../site-url.js";

/** @import { Assumption } from "./types.js" */

/**
 * @typedef {object} Editor
 * @property {(assumption: Assumption) => boolean} canChange
 * @property {(assumption: Assumption) => void} change
 * @property {(assumption: Assumption) => string} wordsFor A value that is not a number.
 */

const COLUMNS = [_("Default"), _("Value"), _("Status"), _("Source"), ""].map((heading) => ({ heading }));

/** In the order in which a user should check them, as in platform/reports/cautions.py. */
const STANDINGS = {
  guess: { tag: "tag", word: _("Guessed value"), meaning: _("Typical values. Give the true ones where you know them.") },
  unconfirmed: { tag: "tag tag--warning", word: _("Unconfirmed source"), meaning: _("Recalled or derived, and not checked against a publication.") },
  setting: { tag: "tag", word: _("Setting"), meaning: _("Choices of how to compute, neither true nor false.") },
  confirmed: { tag: "tag tag--success", word: _("Confirmed source"), meaning: _("Read in a publication, or checked against one.") },
};

/** @param {Assumption} assumption */
export const standingOf = ({ kind, status }) => STANDINGS[kind === "source" ? status : kind];

/** @param {Assumption} assumption */
function figureOf({ name, value, unit, low, high }) {
  const range = low !== null && high !== null && _("Range {low} to {high}", { low: formatCoefficient(low), high: formatCoefficient(high) });
  const figure = name.endsWith("year") && Number.isInteger(value) ? String(value) : formatCoefficient(Number(value));
  return [`${figure} ${unit}`, range && el("span", { class: "help" }, range)];
}

/**
 * @param {Assumption} assumption
 * @param {Editor} editor
 */
function row(assumption, editor) {
  const { label, value, source } = assumption;
  const change = el("button", { class: "link-button", type: "button", "aria-label": _("Change: {label}", { label }) }, _("Change"));
  change.addEventListener("click", () => editor.change(assumption));
  const { tag, word, meaning } = standingOf(assumption);
  return [
    label,
    typeof value === "string" ? editor.wordsFor(assumption) : figureOf(assumption),
    el("span", { class: tag, title: meaning }, word),
    source,
    editor.canChange(assumption) && change,
  ];
}

/**
 * @param {[string, Assumption[]][]} groups Each with its title.
 * @param {Editor} editor
 */
export function assumptionsPanel(groups, editor) {
  const lists = groups
    .filter(([, used]) => used.length)
    .map(([title, used]) => {
      const having = (/** @type {object} */ standing) => used.filter((assumption) => standingOf(assumption) === standing);
      const rows = Object.values(STANDINGS).flatMap(having).map((assumption) => row(assumption, editor));
      const [guesses, doubtful] = [having(STANDINGS.guess).length, having(STANDINGS.unconfirmed).length];
      const counts = [
        ngettext("{n} default", "{n} defaults", used.length),
        guesses && ngettext("{n} guess", "{n} guesses", guesses),
        doubtful && ngettext("{n} unconfirmed", "{n} unconfirmed", doubtful),
      ].filter(Boolean).join(", ");
      const list = table(COLUMNS, rows, { className: "table--stacked assumptions" });
      return el("details", { class: "details" }, el("summary", { "data-note": counts }, title), list);
    });
  const lead = _(
    "These defaults stand in for what you did not give. A guess is about your ship or case, and you may know better. A source is confirmed if it was read or checked. A setting is a choice of how to compute.",
  );
  const methods = el("a", { href: siteUrl("/methods") }, _("All defaults and tables"));
  return lists.length ? [el("h2", {}, _("Assumptions and sources")), el("p", {}, lead, " ", methods), ...lists] : [];
}
