/** A finished inventory: its report, and the form that publishes its grid. */

import { warningList } from "../components.js";
import { byId, el, save } from "../dom.js";
import { _, LANGUAGE, ngettext } from "../language.js";
import { assumptionsPanel } from "../report/assumptions.js";
import { ReportView } from "../report/report.js";
import { Refusal, send } from "../voyage/api.js";
import { sendOnSubmit } from "./form.js";

/** @import { Report } from "../report/types.js" */

const MAX_OPEN_WARNINGS = 3; // those about the whole run come first, then the vessels' own
const [address, result] = [byId("run").dataset.address, byId("result")];

/** @param {Report} report */
async function show(report) {
  const view = new ReportView({
    download: (format, part = 0) => save(`${address}/report.${format}?part=${part}&lang=${LANGUAGE}`, ""),
    addressOf: () => "",
  });
  const { head, body, draw } = view.build({ ...report, warnings: report.warnings.slice(0, MAX_OPEN_WARNINGS) });
  const folded = report.warnings.slice(MAX_OPEN_WARNINGS);
  const more = ngettext("{n} more warning", "{n} more warnings", folded.length);
  if (folded.length) head.push(el("details", { class: "details" }, el("summary", {}, more), warningList(folded)));
  const assumptions = assumptionsPanel([[report.title, report.assumptions]], { canChange: () => false, change() {}, wordsFor: ({ value }) => String(value) });
  result.replaceChildren(el("header", { class: "report-head" }, el("p", {}, report.subtitle)), ...head, ...body, el("div", { id: "assumptions" }, assumptions));
  await draw();
}

sendOnSubmit(_("Publishing"));
try {
  await show(await send("GET", `${address}/report.page`));
} catch (error) {
  if (!(error instanceof Refusal)) throw error;
  result.replaceChildren(el("p", { class: "notice notice--error", role: "alert" }, error.message));
} finally {
  result.setAttribute("aria-busy", "false");
}
