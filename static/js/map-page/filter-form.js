/** The form that adds a rule to a layer's filter: a field, a condition and a value. */

import { el } from "../dom.js";
import { formatUnit } from "../format.js";
import { _, LOCALE, pgettext } from "../language.js";
import { countriesText, termText } from "../map/field-text.js";
import { MAX_RULES } from "./address.js";
import { filledFields, isDate, TESTS, testsFor } from "./rules.js";

/** @import { Dataset, Field } from "../map/catalogue.js" */
/** @import { Overview } from "../map/overview.js" */
/** @import { Test } from "./rules.js" */
/** @import { ViewState } from "./view-state.js" */

const DECIMAL_MARK = (0.5).toLocaleString(LOCALE)[1];

/** @param {string[][]} pairs Values and their words. */
export function options(pairs) {
  return pairs.map(([value, words]) => el("option", { value }, words));
}

/**
 * @param {string} label
 * @param {string | null} unit
 */
export function labelWithUnit(label, unit) {
  return unit ? `${label} (${formatUnit(unit)})` : label;
}

/**
 * @param {Field} field
 * @param {Test["takes"]} takes
 * @param {string[]} choices
 * @param {Dataset} dataset
 */
function valueControl(field, takes, choices, dataset) {
  const label = { "aria-label": _("Value") };
  if (takes === "date") return el("input", { ...label, type: "date" });
  if (takes !== "choice") return el("input", { ...label, maxlength: 100, inputmode: takes === "number" && "decimal", hidden: !takes });
  const pairs =
    field.kind === "countries"
      ? [...new Set(choices.flatMap((codes) => codes.split(" ")))].map((code) => [code, countriesText(code)])
      : choices.map((text) => [text, termText(text, dataset)]);
  return el("select", label, options(pairs.sort((a, b) => a[1].localeCompare(b[1], LOCALE))));
}

/**
 * @param {string} typed
 * @param {Test["takes"]} takes
 * @returns {{value: string, error?: undefined} | {error: string}}
 */
function readValue(typed, takes) {
  if (takes === "choice" || !takes) return { value: takes ? typed : "" };
  const text = typed.trim();
  if (takes === "text") return text ? { value: text } : { error: _("Type the words to look for.") };
  if (takes === "date") return isDate(text) ? { value: text } : { error: _("Give a whole date.") };
  if (/^-?[1-9]\d{0,2}[,.]\d{3}$/.test(text) && !text.includes(DECIMAL_MARK)) {
    const [whole, fraction] = ["", DECIMAL_MARK].map((mark) => text.replace(/[,.]/, mark));
    return { error: _("{text} could be {whole} or {fraction}. Type one of these.", { text, whole, fraction }) };
  }
  const digits = text.replace(",", ".");
  const isNumber = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,2})?$/i.test(digits);
  return isNumber ? { value: String(Number(digits)) } : { error: _("Give a number, such as 700 or 0.5.") };
}

/**
 * @param {ViewState} state
 * @param {string} layerId
 * @param {Dataset} dataset
 * @param {Overview} overview
 */
export function filterForm(state, layerId, dataset, overview) {
  const fields = filledFields(dataset, overview);
  const fieldBox = el("select", { "aria-label": _("Field") }, options(fields.map(({ name, label, unit }) => [name, labelWithUnit(label, unit)])));
  const testBox = el("select", { "aria-label": pgettext("filter", "Condition") });
  const error = el("p", { class: "field-error", role: "alert" });
  /** @type {HTMLInputElement | HTMLSelectElement} */
  let valueBox = el("input");
  const submit = el("button", { class: "button button--secondary button--small" }, _("Add filter"));
  const form = el("form", { class: "filter-form", novalidate: true }, fieldBox, testBox, valueBox, error, submit);

  function offerValues() {
    const field = fields[fieldBox.selectedIndex];
    const control = valueControl(field, TESTS[testBox.value].takes, overview.columns[field.name].choices.map(String), dataset);
    valueBox.replaceWith(control);
    valueBox = control;
    error.textContent = "";
  }

  function offerTests() {
    const field = fields[fieldBox.selectedIndex];
    testBox.replaceChildren(...options(testsFor(field, overview.columns[field.name]).map((test) => [test, TESTS[test].words])));
    offerValues();
  }

  fieldBox.addEventListener("change", offerTests);
  testBox.addEventListener("change", offerValues);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const rules = state.view.rules[layerId];
    const read = rules.length < MAX_RULES ? readValue(valueBox.value, TESTS[testBox.value].takes) : { error: _("A layer takes up to {most} filters.", { most: MAX_RULES }) };
    error.textContent = read.error ?? "";
    if (read.error !== undefined) return;
    const rule = { field: fieldBox.value, test: testBox.value, value: read.value };
    state.changeLayer("rules", layerId, [...rules.filter((one) => JSON.stringify(one) !== JSON.stringify(rule)), rule]);
    state.tick(layerId);
  });
  if (!fields.length) return el("p", {}, _("This layer has no fields."));
  offerTests();
  return form;
}
