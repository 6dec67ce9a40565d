/** What the server sends. platform/api/voyages.py and the OpenAPI document define it. */

/**
 * @typedef {object} Vessel
 * @property {string} id
 * @property {number} fixes
 * @property {string | null} name
 * @property {string | null} ship_type
 * @property {number | null} length_m
 * @property {number | null} breadth_m
 * @property {number | null} draught_m
 *
 * @typedef {object} Track
 * @property {string} format
 * @property {string} source
 * @property {"reported" | "derived" | "mixed"} speed_source
 * @property {number} lines_read
 * @property {number} fixes
 * @property {number} max_gap_s
 * @property {Record<string, number>} dropped
 * @property {Record<string, number>} unused
 * @property {string[]} warnings
 * @property {string} first_utc
 * @property {string} last_utc
 * @property {boolean} is_dated
 * @property {number} duration_s
 * @property {number} covered_s
 * @property {number} distance_nm
 * @property {number} speed2_kn2h
 * @property {number} max_speed_kn
 * @property {number} water_speed_s
 * @property {number} gap_count
 * @property {number} gap_s
 * @property {{start_utc: string, duration_s: number, straight_nm: number, is_jump: boolean}[]} gaps
 * @property {Vessel | null} vessel
 *
 * @typedef {Record<string, any>} Ship
 * @typedef {Partial<Record<"vessel" | "columns" | "date" | "max_gap_s", string | null>>} Options
 *
 * @typedef {object} Stored
 * @property {string} id
 * @property {"queued" | "running" | "done"} status
 * @property {number} progress
 * @property {Record<string, string>} links
 * @property {string} expires_utc
 * @property {string[]} files
 * @property {string | null} sample
 * @property {{kind: "track" | "voyage", options: Options, ship: Ship | null, fill_gaps: boolean, language: string}} order
 *
 * @typedef {Stored & {track: Track}} StoredTrack
 * @typedef {Stored & {result: {track: Track, totals: Record<string, number>}}} StoredVoyage
 *
 * @typedef {object} Stream A discharge, with an element for each stretch; null in a gap.
 * @property {string} key
 * @property {string} label
 * @property {(number | null)[]} verdict
 * @property {(number | null)[]} rule
 *
 * @typedef {object} Marpol
 * @property {{label: string, colour: string}[]} verdicts
 * @property {{citation: string, terms: string}[]} rules
 * @property {Stream[]} streams
 *
 * @typedef {object} Stretches Columns, with one element for each stretch.
 * @property {boolean} is_dated
 * @property {number[]} start_s
 * @property {number[]} end_s
 * @property {boolean[]} is_gap
 * @property {[number, number][][]} lines
 * @property {(number | null)[]} speed_kn
 * @property {{key: string, label: string}[]} [phases]
 * @property {(number | null)[]} [phase]
 * @property {Record<string, (number | null)[]>} [per_hour]
 * @property {Marpol} [marpol]
 *
 * @typedef {{option: "vessel", vessels: Vessel[], vessel_count: number, reason?: string}} VesselQuestion
 * @typedef {{option: "columns", preview: string[][], guess: string[], reason?: undefined}} ColumnsQuestion
 *
 * @typedef {object} Problem
 * @property {string} detail
 * @property {{field: string, message: string}[]} [errors]
 * @property {VesselQuestion | ColumnsQuestion} [question]
 * @property {string} [source]
 *
 * @typedef {{key: string, label: string, unit: string, estimator: string}} Quantity
 *
 * @typedef {object} PageData
 * @property {{id: string, label: string, size_unit: string, size_label: string}[]} ship_types
 * @property {Quantity[]} quantities
 * @property {Record<string, string>} pages The address of each estimator's page.
 * @property {Record<string, string>} estimators Their titles.
 * @property {Record<string, string>} drop_reasons
 * @property {Record<string, string>} unused_kinds
 * @property {Record<string, string>} formats The words for those that have no name.
 * @property {string[]} ramp The colours of amounts, light to dark, as #rrggbb.
 * @property {number} max_upload_bytes
 * @property {number} max_files
 * @property {Record<string, {title: string, credit: string, is_synthetic: boolean, ship: Ship}>} samples
 */

export {};
