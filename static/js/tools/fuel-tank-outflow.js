/** Regulation 12A: a list of boxes that grows, sent as `tanks`. Its fields are named _box.N.PART. */

import { byId } from "../dom.js";
import { _, N_ } from "../language.js";
import { startTool } from "./tool-page.js";

/** @import { Values } from "./values.js" */

const FACES = ["x0", "x1", "y0", "y1", "z0", "z1"];
const MAX_BOXES = 400;
const EXAMPLE_TANKS = [N_("Double bottom"), N_("Deep tank")];
const boxes = byId("boxes");

function addBox() {
  const box = /** @type {DocumentFragment} */ (/** @type {HTMLTemplateElement} */ (byId("box")).content.cloneNode(true));
  const inputs = [...box.querySelectorAll("input")];
  for (const input of inputs) input.name = `_box.${boxes.children.length}.${input.dataset.part}`;
  box.querySelector("legend")?.append(` ${boxes.children.length + 1}`);
  boxes.append(box);
  return inputs[0];
}

/**
 * Spread the example's `tanks` over fields, and make room for every box.
 * @param {Values} given
 */
function beforeFill(given) {
  const fields = { ...given };
  const tanks = Object.entries(given).filter(([name]) => name.startsWith("tanks."));
  for (const [index, [name, box]] of tanks.entries()) {
    const tank = name.slice("tanks.".length);
    fields[`_box.${index}.name`] = EXAMPLE_TANKS.includes(tank) ? _(tank) : tank;
    for (const [at, value] of JSON.parse(box).entries()) fields[`_box.${index}.${FACES[at]}`] = value;
  }
  const last = Math.max(0, ...Object.keys(fields).map((name) => Number(/^_box\.(\d+)\./.exec(name)?.[1] ?? 0)));
  boxes.replaceChildren();
  while (boxes.children.length <= Math.min(last, MAX_BOXES)) addBox();
  return fields;
}

/**
 * @param {Values} inputs
 * @param {Values} fields
 */
function toInputs(inputs, fields) {
  /** @type {Map<string, string[][]>} */
  const tanks = new Map();
  for (let index = 0; index < boxes.children.length; index++) {
    const box = FACES.map((face) => fields[`_box.${index}.${face}`] ?? "");
    const name = fields[`_box.${index}.name`] ?? _("Tank {number}", { number: index + 1 });
    if (box.some(Boolean)) tanks.set(name, [...(tanks.get(name) ?? []), box]);
  }
  return tanks.size ? { ...inputs, tanks: Object.fromEntries(tanks) } : inputs;
}

const tool = startTool({
  beforeFill,
  toInputs,
  fieldOf: (field) => (field === "tanks" && tool.fields()._tanks === "table" ? "table" : field),
});
byId("add-box").addEventListener("click", () => addBox().focus());
