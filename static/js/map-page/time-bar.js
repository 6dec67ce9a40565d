/** The time slider: one period for every ticked layer that has dates, over a bar for each step. */

import { byId, el } from "../dom.js";
import { formatExact } from "../format.js";
import { _ } from "../language.js";
import { titleOf } from "../map/catalogue.js";
import { dateText } from "../map/field-text.js";
import { loadOverview } from "../map/overview.js";
import { isDate } from "./rules.js";

/** @import { Catalogue } from "../map/catalogue.js" */
/** @import { ViewState } from "./view-state.js" */
/** @typedef {{name: string, from: string, to: string, count: number}} Step */

const MAX_YEARS_BY_MONTH = 5;
const MAX_YEARS = 300;
const PAUSE_MS = 120;

/**
 * @param {[string, number][]} months Such as ["2017-09", 3], in any order and with repeats.
 * @returns {Step[]} Years, or months if the years are few, without gaps.
 */
function stepsOver(months) {
  if (!months.length) return [];
  const years = months.map(([month]) => parseInt(month));
  const last = Math.max(...years);
  const first = Math.max(Math.min(...years), last - MAX_YEARS, 1000);
  const span = last - first < MAX_YEARS_BY_MONTH ? 1 : 12;
  /** @type {(month: number, day: number) => string} */
  const iso = (month, day) => new Date(Date.UTC(first, month, day)).toISOString().slice(0, 10);
  return Array.from({ length: ((last - first + 1) * 12) / span }, (_, index) => {
    const from = iso(index * span, 1);
    const key = from.slice(0, span === 1 ? 7 : 4);
    const count = months.reduce((sum, [month, records]) => sum + (month.startsWith(key) ? records : 0), 0);
    return { name: dateText(key), from, to: iso((index + 1) * span, 0), count };
  });
}

/**
 * @param {Catalogue} catalogue
 * @param {ViewState} state
 */
export function wireTimeBar(catalogue, state) {
  const [button, bars, note] = [byId("time"), byId("time-bars"), byId("time-note")];
  const [first, last, from, to] = ["first", "last", "from", "to"].map((name) => /** @type {HTMLInputElement} */ (byId(`time-${name}`)));
  /** @type {Step[]} */
  let steps = [];
  let timer = 0;

  function drawThumbs() {
    [...bars.children].forEach((bar, at) => bar.classList.toggle("is-chosen", first.valueAsNumber <= at && at <= last.valueAsNumber));
    for (const thumb of [first, last]) thumb.setAttribute("aria-valuetext", steps[thumb.valueAsNumber]?.name ?? "");
  }

  function drawPeriod() {
    const period = state.view.period ?? { from: "", to: "" };
    const [start, end] = [period.from || steps[0]?.from, period.to || steps.at(-1)?.to];
    // A date that is being typed is left alone.
    if (document.activeElement !== from) from.value = start ?? "";
    if (document.activeElement !== to) to.value = end ?? "";
    first.valueAsNumber = steps.filter((step) => step.to < start).length;
    last.valueAsNumber = steps.filter((step) => step.from <= (end ?? "")).length - 1;
    drawThumbs();
  }

  /** @param {HTMLInputElement} moved It pushes the other thumb along. */
  function slide(moved) {
    if (first.valueAsNumber > last.valueAsNumber) first.value = last.value = moved.value;
    const period = { from: steps[first.valueAsNumber].from, to: steps[last.valueAsNumber].to };
    [from.value, to.value] = [period.from, period.to];
    drawThumbs();
    clearTimeout(timer);
    timer = setTimeout(() => state.view.period && state.change({ period }), PAUSE_MS);
  }

  function type() {
    const isReadable = [from, to].every(({ value }) => !value || isDate(value));
    const isReversed = isReadable && from.value && to.value && from.value > to.value;
    byId("time-error").textContent = isReversed ? _("The first date must not be after the second.") : "";
    if (isReadable && !isReversed) state.change({ period: { from: from.value, to: to.value } });
  }

  let surveyed = "";
  async function survey() {
    const dated = catalogue.layers.filter(({ id, dataset }) => state.view.layers.includes(id) && catalogue.datasets[dataset].time_field);
    const key = JSON.stringify(dated.map(({ id }) => id));
    if (key === surveyed) return drawPeriod();
    surveyed = key;
    const overviews = await Promise.all(dated.map(({ id }) => loadOverview(id))).catch(() => null);
    if (key !== surveyed) return;
    const months = overviews?.flatMap((overview) => Object.entries(overview.months)) ?? [];
    const undated = (overviews ?? []).reduce((sum, { count }) => sum + count, 0) - months.reduce((sum, [, count]) => sum + count, 0);
    steps = stepsOver(months);
    const most = Math.max(...steps.map(({ count }) => count));
    bars.replaceChildren(...steps.map(({ name, count }) => el("span", { title: `${name}: ${formatExact(count)}`, style: `height: ${count && 10 + (90 * count) / most}%` })));
    for (const thumb of [first, last]) thumb.max = String(steps.length - 1);
    byId("time-slider").style.setProperty("--steps", String(steps.length));
    byId("time-controls").hidden = !steps.length;
    [byId("time-start").textContent, byId("time-end").textContent] = [steps[0]?.name, steps.at(-1)?.name ?? ""];
    const hidden = undated ? ` ${_("A period hides the {count} without a date.", { count: formatExact(undated) })}` : "";
    const applies = _("Applies to: {layers}.", { layers: dated.map(titleOf).join(", ") }) + hidden;
    if (overviews) note.textContent = steps.length ? applies : _("No ticked layer has dates. Tick one that does, such as Spills.");
    else [note.textContent, surveyed] = [_("The dates could not be loaded."), ""];
    drawPeriod();
  }

  button.addEventListener("click", () => {
    state.change({ period: state.view.period ? null : { from: "", to: "" } });
    if (state.view.period) byId("time-bar").focus();
  });
  byId("time-close").addEventListener("click", () => {
    state.change({ period: null });
    button.focus();
  });
  for (const thumb of [first, last]) thumb.addEventListener("input", () => slide(thumb));
  for (const date of [from, to]) date.addEventListener("change", type);
  state.watch(["period", "layers"], ({ period }) => {
    byId("time-bar").hidden = !period;
    byId("time-error").textContent = "";
    button.setAttribute("aria-pressed", String(Boolean(period)));
    if (period) survey();
  });
}
