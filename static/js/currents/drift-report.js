/** What a drift came to: its caveats, its fate, and the places that it reached. */

import { keyFigures, table, warningList } from "../components.js";
import { el } from "../dom.js";
import { formatNumber } from "../format.js";
import { assumptionEditor } from "../forms/coefficients.js";
import { _, N_, ngettext } from "../language.js";
import { assumptionsPanel } from "../report/assumptions.js";
import { form } from "./drift-form.js";
import { momentText } from "./times.js";

/** @import { Drift, Place } from "./types.js" */

/**
 * @typedef {object} Host
 * @property {(format: string) => void} download
 * @property {(place: Place, hours: number) => void} visit Shows a place on the map at that time.
 */

const KINDS = { protected_area: N_("Protected area"), area: N_("Other area"), farm: N_("Farm"), coast: N_("Coast") };
const DOWNLOADS = { geojson: "GeoJSON", pdf: "PDF", xlsx: "XLSX" };

/** @param {number} hours */
export const hoursText = (hours) => `${formatNumber(hours)}\u00a0h`;

/** @param {Place} place */
const nameOf = ({ kind, name }) => (kind === "coast" ? _("Coast near {place}", { place: name }) : name);

/** @param {number} share */
const percent = (share) => formatNumber(share * 100);

/**
 * @param {string} label
 * @param {string} className
 * @param {() => void} onClick
 */
function button(label, className, onClick) {
  const made = el("button", { class: className, type: "button" }, label);
  made.addEventListener("click", onClick);
  return made;
}

/** @param {Drift["result"]} result */
function figures({ share_afloat, share_beached, share_out_of_data, first_beached_h, median_path_km }) {
  const firstBeached = first_beached_h !== null && _("The first after {duration}", { duration: hoursText(first_beached_h) });
  return keyFigures([
    { label: _("Beached"), value: percent(share_beached), unit: "%", note: firstBeached },
    { label: _("Afloat"), value: percent(share_afloat), unit: "%" },
    { label: _("Out of the data"), value: percent(share_out_of_data), unit: "%", note: share_out_of_data > 0 && _("Their fate is unknown") },
    { label: _("Median path"), value: formatNumber(median_path_km), unit: "km" },
  ]);
}

/**
 * @param {Drift["result"]} result
 * @param {Host} host
 */
function places({ reached, approaches }, { visit }) {
  /** @type {(place: Place, time: string, hours: number) => import("../dom.js").Child[]} */
  const cells = (place, time, hours) => [button(nameOf(place), "link-button", () => visit({ ...place, name: nameOf(place) }, hours)), _(KINDS[place.kind]), momentText(time), hoursText(hours)];
  /** @param {string} last */
  const columns = (last) => [{ heading: _("Place") }, { heading: _("Kind") }, { heading: _("Time (UTC)") }, { heading: _("After release"), className: "number" }, { heading: last, className: "number" }];
  const arrivals = reached.map((one) => [...cells(one, one.first_utc, one.first_h), percent(one.share)]);
  const passes = approaches.map((one) => [...cells(one, one.time_utc, one.hours), formatNumber(one.distance_km, 2)]);
  const className = "table--stacked";
  return [
    arrivals.length
      ? table(columns(_("Particles (%)")), arrivals, { caption: _("Places reached, earliest first"), className })
      : el("p", {}, _("No particle reached a coast, or an area or farm that this site knows of.")),
    passes.length ? table(columns(_("Distance (km)")), passes, { caption: _("Closest approach to sites known only by a point"), className }) : "",
    passes.length ? el("p", { class: "help" }, _("Only a point of each is known, so the site itself may have been reached.")) : "",
  ];
}

/**
 * @param {Drift} drift
 * @param {Host} host
 */
export function driftReport({ result, warnings, assumptions }, host) {
  const downloads = Object.entries(DOWNLOADS).map(([format, label]) => button(label, "button button--secondary button--small", () => host.download(format)));
  const heading = _("After {duration}, at {time} UTC", { duration: hoursText(result.duration_h), time: momentText(result.end_utc) });
  const doubtful = assumptions.filter(({ status }) => status === "unconfirmed").length;
  const flag = doubtful > 0 && el("a", { class: "tag tag--warning", href: "#assumptions" }, ngettext("{n} unconfirmed default", "{n} unconfirmed defaults", doubtful));
  const limits = assumptions.filter(({ name }) => ["drift_model", "drift_sites"].includes(name));
  return [
    el("header", { class: "report-head" }, el("div", {}, el("h2", {}, heading), flag), el("div", { class: "button-row", role: "group", "aria-label": _("Download") }, _("Download"), downloads)),
    figures(result),
    warningList(warnings),
    ...places(result, host),
    el("p", { class: "help" }, limits.map(({ source }) => source).join(" ")),
    el("div", { id: "assumptions" }, assumptionsPanel([[_("Where would it drift?"), assumptions]], assumptionEditor(form))),
  ];
}
