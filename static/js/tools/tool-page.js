/** An estimator's page: the form, its values in the address, and the report. See templates/tool.html. */

import { errorList } from "../components.js";
import { byId, el, save } from "../dom.js";
import { assumptionEditor, COEFFICIENT, setCoefficientFields } from "../forms/coefficients.js";
import { fillFields, readFields, refreshForm, showErrors, withLocalMark } from "../forms/fields.js";
import { _, LANGUAGE } from "../language.js";
import { assumptionsPanel } from "../report/assumptions.js";
import { ReportView } from "../report/report.js";
import { siteUrl } from "../site-url.js";
import { repeatPanel } from "./repeat-panel.js";
import { flattened, nested, queryOf, toolAddress, valuesOf } from "./values.js";

/** @import { FieldError } from "../forms/fields.js" */
/** @import { Report } from "../report/types.js" */
/** @import { Values } from "./values.js" */

/**
 * @typedef {object} Hooks
 * @property {Values} [example] In place of the estimator's own.
 * @property {Values} [start] What the form holds when the address gives nothing.
 * @property {(inputs: Values, fields: Values) => Values} [toInputs] Adjusts the request. `fields` also has the names that start with _.
 * @property {(fields: Values) => Values} [beforeFill] Adjusts values on their way into the form, or adds controls for them.
 * @property {(field: string) => string} [fieldOf] Names the control for an input that the server faults.
 * @property {(report: Report, inputs: Values) => void} [onReport]
 */

/** @type {{estimator: string, example: Values, pages: Record<string, string>}} */
const PAGE = JSON.parse(byId("page-data").textContent ?? "");
const UNREACHABLE = _("The server could not be reached. Check the connection, and try again.");

export const form = /** @type {HTMLFormElement} */ (byId("tool-form"));
const result = byId("result");

/** @param {string} name */
const holdsJson = (name) => document.getElementById(name)?.hasAttribute("data-json") ?? false;

/** Return the files that are chosen in the visible parts of the form, each with its part's name. */
function chosenFiles() {
  const pickers = /** @type {NodeListOf<HTMLInputElement>} */ (form.querySelectorAll("input[type=file]"));
  return [...pickers].filter((picker) => !picker.closest("[hidden]")).flatMap(({ name, files }) => [...(files ?? [])].map((file) => ({ name, file })));
}

/** Return the picker of a file that the form shows, and so needs, but has not been given. */
function missingFile() {
  const pickers = /** @type {NodeListOf<HTMLInputElement>} */ (form.querySelectorAll("input[type=file][name]"));
  return [...pickers].find((picker) => !picker.closest("[hidden], details") && !picker.files?.length);
}

/**
 * @param {Values} inputs
 * @returns {RequestInit}
 */
function requestOf(inputs) {
  const files = chosenFiles();
  if (!files.length) return { method: "POST", body: JSON.stringify(inputs), headers: { "Content-Type": "application/json" } };
  const body = new FormData();
  const { vessel, columns, date, ...rest } = inputs;
  const hasLog = files.some(({ name }) => name === "log");
  body.append("inputs", JSON.stringify(hasLog ? rest : inputs));
  for (const [name, option] of Object.entries({ vessel, columns, date })) if (hasLog && option) body.append(name, option);
  for (const { name, file } of files) body.append(name, file);
  return { method: "POST", body };
}

/**
 * @param {RequestInit} request
 * @param {string} query
 * @returns {Promise<Response | {detail: string, errors?: FieldError[]}>} The answer, or why there is none.
 */
async function ask(request, query) {
  // Name the language, since another tab may have changed the remembered one.
  const response = await fetch(siteUrl(`/api/v1/estimators/${PAGE.estimator}?${query}&lang=${LANGUAGE}`), request).catch(() => null);
  if (!response) return { detail: UNREACHABLE };
  return response.ok ? response : response.json().catch(() => ({ detail: _("The server answered {status}.", { status: response.status }) }));
}

/** @param {string[]} messages */
function say(messages) {
  byId("message").replaceChildren(errorList(messages));
}

/**
 * @param {Hooks} [hooks]
 * @returns {{fill: (values: Values) => void, fields: () => Values, run: () => Promise<void>}}
 */
export function startTool({ example = PAGE.example, start, toInputs = (inputs) => inputs, beforeFill = (fields) => fields, fieldOf = (field) => field, onReport } = {}) {
  const fields = () => readFields(form, "");
  /** @type {RequestInit} The one that the shown report answers. */
  let shownRequest;
  let isRunning = false;
  let isOutdated = false;

  /** @type {import("../report/report.js").Host["download"]} */
  async function download(format, part = 0) {
    const answer = await ask(shownRequest, `format=${format}&part=${part}`);
    if (answer instanceof Response) save(await answer.blob(), `${PAGE.estimator}.${format}`);
    else say([answer.detail]);
  }
  const view = new ReportView({
    download,
    addressOf: ({ estimator, values }) => toolAddress(PAGE.pages[estimator], values),
  });

  /** @param {Values} values */
  function fill(values) {
    const flat = beforeFill(flattened(values, holdsJson));
    setCoefficientFields(Object.keys(flat).filter((name) => name.startsWith(COEFFICIENT)).map((name) => name.slice(COEFFICIENT.length)));
    fillFields(form, "", flat);
    showErrors(form, []);
    say([]);
  }

  function inputs() {
    const sent = Object.entries(fields()).filter(([name]) => !name.startsWith("_"));
    const parsed = sent.map(([name, value]) => [name, holdsJson(name) ? JSON.parse(String(value)) : value]);
    return toInputs(nested(Object.fromEntries(parsed)), fields());
  }

  /**
   * @param {Report} report
   * @param {import("./request-code.js").NamedFile[]} files
   */
  async function show(report, files) {
    const { head, body, draw } = view.build(report);
    const buttons = Object.entries({ ...report.files, json: "JSON" }).map(([format, label]) => {
      const button = el("button", { class: "button button--secondary button--small", type: "button" }, label);
      button.addEventListener("click", () => download(format));
      return button;
    });
    result.replaceChildren(
      el("header", { class: "report-head" }, el("p", {}, report.subtitle), el("div", { class: "button-row button-row--balanced", role: "group", "aria-label": _("Download") }, el("span", {}, _("Download")), buttons)),
      ...head,
      ...body,
      el("div", { id: "assumptions" }, assumptionsPanel([[report.title, report.assumptions]], assumptionEditor(form))),
      repeatPanel(report.provenance, files),
    );
    await draw();
  }

  /** @param {boolean} isAsked By the button, so that the focus may move. */
  async function runOnce(isAsked) {
    history.replaceState(null, "", `?${queryOf(fields())}`);
    const sent = inputs();
    const request = requestOf(sent);
    const files = chosenFiles().map(({ name, file }) => ({ part: name, name: file.name }));
    const answer = await ask(request, "format=page");
    result.classList.toggle("is-stale", !(answer instanceof Response));
    if (!(answer instanceof Response)) {
      const errors = (answer.errors ?? []).map(({ field, message }) => ({ field: fieldOf(field), message }));
      const homeless = showErrors(form, errors, isAsked);
      return say(errors.length ? homeless.map(({ field, message }) => `${field}: ${message}`) : [answer.detail]);
    }
    const report = await answer.json();
    showErrors(form, []);
    say([]);
    shownRequest = request;
    await show(report, files);
    onReport?.(report, sent);
    if (isAsked) {
      result.focus({ preventScroll: true });
      const { top } = result.getBoundingClientRect();
      if (top < 0 || top > innerHeight / 2) result.scrollIntoView();
    }
  }

  /** One request at a time; changes made meanwhile cause one more. */
  async function run(isAsked = false) {
    isOutdated = true;
    if (isRunning) return;
    isRunning = true;
    result.setAttribute("aria-busy", "true");
    try {
      while (isOutdated) {
        isOutdated = false;
        await runOnce(isAsked);
      }
    } finally {
      isRunning = false;
      result.setAttribute("aria-busy", "false");
    }
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (missingFile()?.name === "log") showErrors(form, [{ field: "log", message: _("Choose a log.") }]);
    else run(true);
  });
  form.addEventListener("input", (event) => {
    const control = /** @type {HTMLInputElement} */ (event.target);
    if (control.dataset.for) /** @type {HTMLInputElement} */ (byId(control.dataset.for)).value = withLocalMark(Number(control.value));
    refreshForm(form);
    if ("live" in form.dataset && control.type === "range") run();
  });
  form.addEventListener("change", (event) => {
    if ("live" in form.dataset && /** @type {HTMLInputElement} */ (event.target).type !== "range") run();
  });
  byId("load-example").addEventListener("click", () => {
    form.reset();
    fill(example);
    run(true);
  });
  byId("clear-form").addEventListener("click", () => {
    form.reset();
    fill({});
    history.replaceState(null, "", location.pathname);
  });

  // An address that carries only some values into this form ends in _then=edit. With _then=show, it leads straight to the result.
  const { _then: then, ...given } = valuesOf(new URLSearchParams(location.search));
  const isGiven = Object.keys(given).length > 0;
  const runsAtStart = "runsAtStart" in form.dataset;
  fill(isGiven ? given : (start ?? (runsAtStart ? example : {})));
  byId("calculate").removeAttribute("disabled");
  if ((isGiven || runsAtStart) && then !== "edit" && !missingFile()) run(then === "show");
  return { fill, fields, run };
}
