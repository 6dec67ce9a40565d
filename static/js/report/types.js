/** A report, as platform/reports/model.py defines it. */

/**
 * @typedef {number | string | null | {exact: number}} Cell
 * @typedef {{label: string, value: number | string | null, is_exact: boolean, unit: string, note: string, tone: "plain" | "good" | "bad" | "doubtful" | "unconfirmed"}} Figure
 * @typedef {{heading: string, unit: string, digits: number, group: string}} Column
 * @typedef {{kind: "table", title: string, columns: Column[], rows: Cell[][], note: string, is_sortable: boolean, is_folded: boolean, is_half: boolean, tag: string}} Table
 * @typedef {{kind: "chart", title: string, spec: any, note: string, is_half: boolean}} Chart
 * @typedef {{kind: "map", title: string, features: GeoJSON.Feature[], layers: string[], has_layer_key: boolean, bounds: [number, number, number, number] | null, legend: {label: string, colour: string}[], note: string}} MapBlock
 * @typedef {{kind: "text", paragraphs: string[], tone: "plain" | "notice" | "warning"}} Text
 * @typedef {{kind: "link", label: string, estimator: string, values: Record<string, unknown>}} Link
 * @typedef {Table | Chart | MapBlock | Text | Link} Block
 *
 * @typedef {object} Assumption
 * @property {string} name
 * @property {string} label
 * @property {number | string} value
 * @property {"field" | "coefficients" | null} set_by
 * @property {string} unit
 * @property {number | null} low
 * @property {number | null} high
 * @property {string} source
 * @property {"confirmed" | "unconfirmed"} status
 * @property {"setting" | "guess" | "source"} kind
 * @property {string[]} estimators
 *
 * @typedef {object} Provenance
 * @property {string} version
 * @property {string} estimator
 * @property {Record<string, unknown>} inputs
 * @property {{part: string, name: string, size_bytes: number, sha256: string}[]} input_files
 * @property {Record<string, string | number>} log_options
 *
 * @typedef {object} Report
 * @property {string} title
 * @property {string} subtitle
 * @property {Figure[]} figures
 * @property {{heading: string, blocks: Block[]}[]} sections
 * @property {Assumption[]} assumptions
 * @property {string[]} warnings
 * @property {string[]} leading
 * @property {string} unconfirmed
 * @property {Provenance} provenance
 * @property {Record<string, string>} files Labels, by suffix.
 */

export {};
