/** The current at the chosen point: now, and through the field's times. */

import { drawChart } from "../charts/create-chart.js";
import { table } from "../components.js";
import { byId, el } from "../dom.js";
import { formatNumber } from "../format.js";
import { _ } from "../language.js";
import { momentText } from "./times.js";

/** @import { Field, Series } from "./types.js" */

const KN_PER_M_S = 3600 / 1852;
const MAX_ARROWS = 18;

/** @param {number | null} degrees */
const bearingText = (degrees) => (degrees === null ? "–" : `${String(Math.round(degrees) % 360).padStart(3, "0")}°`);

/**
 * @param {Series} series
 * @param {Field} field
 */
function chartOf({ times, speed_m_s, direction_to_deg }, { holes }) {
  const every = Math.ceil(times.length / MAX_ARROWS);
  const values = times.flatMap((time, index) => [
    { time, speed: speed_m_s[index], towards: index % every ? null : direction_to_deg[index] },
    ...(holes.some(([from]) => from === time) ? [{ time, speed: null, towards: null }] : []), // breaks the line
  ]);
  const format = { hours: "%H:%M", date: "%-d %b", week: "%-d %b", month: "%-d %b" }; // untranslated
  return {
    description: _("Speed and direction of the current over time"),
    height: 110,
    background: "transparent",
    data: { values },
    encoding: {
      x: { field: "time", type: "temporal", scale: { type: "utc" }, title: null, axis: { tickCount: 4, format } },
      y: { field: "speed", type: "quantitative", title: "m/s", axis: { tickCount: 4 } },
    },
    layer: [
      { mark: { type: "line", strokeWidth: 1.5, color: "#68a8d6" } },
      {
        transform: [{ filter: { field: "towards", valid: true } }],
        mark: { type: "point", shape: "arrow", filled: true, size: 220, opacity: 1, color: "#0f3349" },
        encoding: { angle: { field: "towards", type: "quantitative", scale: null } },
      },
    ],
  };
}

/**
 * @param {Series | null} series
 * @param {Field} field
 */
export async function showSeries(series, field) {
  const isWorthDrawing = series && series.times.length > 1 && series.speed_m_s.some((speed) => speed !== null);
  byId("series").hidden = field.times.length < 2;
  byId("series").classList.toggle("is-empty", !isWorthDrawing);
  if (!isWorthDrawing) return;
  const columns = [{ heading: _("Time (UTC)") }, { heading: _("Speed (m/s)"), className: "number" }, { heading: _("Towards"), className: "number" }];
  const rows = series.times.map((time, index) => [momentText(time), formatNumber(series.speed_m_s[index], 2), bearingText(series.direction_to_deg[index])]);
  byId("series-table").replaceChildren(table(columns, rows));
  await drawChart(byId("series-chart"), chartOf(series, field));
}

/**
 * @param {Series | string} series Or why there is none.
 * @param {number} index Of the time.
 */
export function showReading(series, index) {
  const reading = byId("reading");
  reading.classList.toggle("help", typeof series === "string" || series.speed_m_s[index] === null);
  if (typeof series === "string") return reading.replaceChildren(series || _("Click the sea, or type a position in decimal degrees."));
  const speed = series.speed_m_s[index];
  if (speed === null) return reading.replaceChildren(_("The field has no value here: this is land, too near the shore, or a gap in the data."));
  const words = _("({knots} kn) towards {bearing}", { knots: formatNumber(speed * KN_PER_M_S, 2), bearing: bearingText(series.direction_to_deg[index]) });
  reading.replaceChildren(el("strong", {}, `${formatNumber(speed, 2)} m/s`), " ", words, el("span", { class: "help" }, `${momentText(series.times[index])} UTC`));
}
