/** What the API answers; see docs/currents.md and estimators/risk/drift/. */

/**
 * @typedef {{lon: number, lat: number}} Position
 *
 * @typedef {object} Field
 * @property {string} id
 * @property {string} title
 * @property {string} source
 * @property {string} credit
 * @property {string} kind_label
 * @property {boolean} is_bundled
 * @property {string[]} notes
 * @property {[number, number, number, number]} bounds
 * @property {string[]} times
 * @property {[string, string][]} holes
 *
 * @typedef {object} Grid
 * @property {string} time
 * @property {number[]} lon
 * @property {number[]} lat
 * @property {number} lon_step
 * @property {number} lat_step
 * @property {(number | null)[][]} east_m_s
 * @property {(number | null)[][]} north_m_s
 *
 * @typedef {{times: string[], speed_m_s: (number | null)[], direction_to_deg: (number | null)[]}} Series
 *
 * @typedef {{share_afloat: number, share_beached: number, share_out_of_data: number}} Shares
 * @typedef {Shares & {time_utc: string, hours: number, lon: number[], lat: number[], state: number[]}} Frame
 * @typedef {Position & {kind: "protected_area" | "area" | "farm" | "coast", name: string, layer: string | null, layer_title: string | null}} Place
 *
 * @typedef {object} DriftResult
 * @property {{id: string, is_steady: boolean, is_start_outside_dates: boolean}} field
 * @property {Position} release
 * @property {string} start_utc
 * @property {string} end_utc
 * @property {number} duration_h
 * @property {boolean} is_cut_short
 * @property {number | null} first_beached_h
 * @property {number} median_path_km
 * @property {(Place & {first_utc: string, first_h: number, share: number})[]} reached
 * @property {(Place & {time_utc: string, hours: number, distance_km: number})[]} approaches
 * @property {Frame[]} frames
 *
 * @typedef {{result: DriftResult & Shares, warnings: string[], assumptions: import("../report/types.js").Assumption[]}} Drift
 */

export {};
