/** Opening a record's pop-up from the search, the table or a link, and keeping it in the view. */

import { _ } from "../language.js";
import { LngLatBounds } from "../map/maplibre.js";
import { siteUrl } from "../site-url.js";
import { MAX_OPEN_RECORDS } from "./address.js";
import { chosenSubstance } from "./layer-drawing.js";
import { rounded } from "./sketch.js";
import { tell } from "./toast.js";

/** @import { Map as MapLibre } from "maplibre-gl" */
/** @import { Catalogue, Layer } from "../map/catalogue.js" */
/** @import { Position } from "../map/geodesic.js" */
/** @import { Popups } from "../map/popups.js" */
/** @import { ViewState } from "./view-state.js" */

const CLOSE_ZOOM = 10;

/** @param {GeoJSON.Geometry} geometry */
function boundsOf(geometry) {
  /** @type {(part: GeoJSON.Geometry) => any[]} */
  const numbersOf = (part) => ("geometries" in part ? part.geometries.flatMap(numbersOf) : part.coordinates.flat(3));
  const numbers = numbersOf(geometry);
  const bounds = new LngLatBounds();
  for (let at = 0; at < numbers.length; at += 2) bounds.extend([numbers[at], numbers[at + 1]]);
  return bounds;
}

export class Records {
  #map;
  #popups;
  #catalogue;
  #state;
  #visits = 0;

  /**
   * @param {MapLibre} map
   * @param {Popups} popups
   * @param {Catalogue} catalogue
   * @param {ViewState} state
   */
  constructor(map, popups, catalogue, state) {
    this.#map = map;
    this.#popups = popups;
    this.#catalogue = catalogue;
    this.#state = state;
    const linked = state.view.popup;
    state.watch(["layers", "rules", "period", "colour"], () => popups.close());
    popups.onChange = (found, position) => {
      /** @type {[string, number][]} */
      const records = found.slice(0, MAX_OPEN_RECORDS).map(({ layer, feature }) => [layer.id, Number(feature.id)]);
      state.change({ popup: position ? { at: rounded(position), records } : null });
    };
    if (linked) this.#fetch(linked.records).then((found) => found.length && popups.open(found, linked.at));
  }

  /**
   * Tick a record's layer, go to it and describe it.
   * @param {string} layerId
   * @param {number} id
   * @param {Position} position
   */
  async visit(layerId, id, position) {
    this.#state.tick(layerId);
    const visit = ++this.#visits;
    const [found] = await this.#fetch([[layerId, id]]);
    if (!found || visit !== this.#visits) return;
    this.#map.fitBounds(boundsOf(found.feature.geometry), { padding: 40, maxZoom: Math.max(CLOSE_ZOOM, this.#map.getZoom()), animate: false });
    this.#popups.open([found], position).focus({ preventScroll: true });
  }

  /**
   * Describe a row of the table, moving the map only if it must.
   * @param {Layer} layer
   * @param {GeoJSON.Feature} feature
   */
  point(layer, feature) {
    if (!feature.geometry) return tell(_("This record has no position."));
    const centre = boundsOf(feature.geometry).getCenter();
    if (!this.#map.getBounds().contains(centre)) this.#map.jumpTo({ center: centre }, { isForPopup: true });
    this.#popups.open([{ layer, feature }], centre);
  }

  /** @param {[string, number][]} records */
  async #fetch(records) {
    const asked = records.map(async ([layerId, id]) => {
      const layer = this.#catalogue.layers.find((one) => one.id === layerId);
      const response = await fetch(siteUrl(`/ogc/collections/${layerId}/items/${id}`)).catch(() => null);
      if (!layer || !response?.ok) return tell(_("That record could not be loaded.")) ?? [];
      await chosenSubstance(this.#state, layer); // its pop-up leads with that
      /** @type {GeoJSON.Feature} */
      const feature = await response.json();
      return feature.geometry ? [{ layer, feature }] : [];
    });
    return (await Promise.all(asked)).flat();
  }
}
