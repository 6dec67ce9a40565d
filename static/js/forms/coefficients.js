/** Fields for a user's own coefficients, added to #coefficients as they are asked for. */

import { byId, el } from "../dom.js";
import { formatCoefficient } from "../format.js";
import { _ } from "../language.js";
import { standingOf } from "../report/assumptions.js";
import { reveal } from "./fields.js";

export const COEFFICIENT = "coefficients.";

/**
 * @param {string} id
 * @param {string} label
 * @param {string} help
 */
function addField(id, label, help) {
  const control = el("input", { id, name: id, inputmode: "decimal", "aria-describedby": `${id}-help ${id}-error` });
  const parts = [
    el("label", { for: id }, label),
    el("span", { class: "help", id: `${id}-help` }, help),
    el("span", { class: "field-error", id: `${id}-error` }),
  ];
  byId("coefficients").append(el("div", { class: "field" }, parts, control));
  byId("coefficients").hidden = false;
  return control;
}

/**
 * Keep a field for each of these coefficients, and no other.
 * @param {string[]} names
 * @param {string} [prefix] Of the ids, before "coefficients.".
 */
export function setCoefficientFields(names, prefix = "") {
  for (const field of byId("coefficients").querySelectorAll(".field")) field.remove();
  byId("coefficients").hidden = true;
  for (const name of names) addField(prefix + COEFFICIENT + name, name, _("Leave it empty for the default."));
}

/**
 * Return the form's own field for a default, if it has one.
 * @param {HTMLFormElement} form
 * @param {string} name
 */
function fieldFor(form, name) {
  return [...form.querySelectorAll("input[id]:not([type=hidden]), select[id], fieldset[id]")].find(
    (control) => `.${control.id}`.endsWith(`.${name}`) && !control.closest("[data-when][hidden]"),
  );
}

/**
 * Tell the list of assumptions how this form names and replaces defaults.
 * @param {HTMLFormElement} form
 * @param {{prefix?: string, beforeChange?: () => void}} [options]
 * @returns {import("../report/assumptions.js").Editor}
 */
export function assumptionEditor(form, { prefix = "", beforeChange } = {}) {
  return {
    canChange: ({ name, set_by }) => set_by === "coefficients" || Boolean(fieldFor(form, name)),
    change(assumption) {
      const { name, label, value, unit } = assumption;
      beforeChange?.();
      const usual = _("The default is {value}.", { value: `${formatCoefficient(Number(value))} ${unit}`.trim() });
      const help = `${usual} ${standingOf(assumption).word}.`;
      const field = fieldFor(form, name) ?? addField(prefix + COEFFICIENT + name, label, help);
      reveal(/** @type {HTMLElement} */ (field));
    },
    wordsFor({ name, value }) {
      const control = fieldFor(form, name);
      const options = control instanceof HTMLSelectElement ? [...control.options] : [];
      return options.find((option) => option.value === value)?.text ?? String(value);
    },
  };
}
