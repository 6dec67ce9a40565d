"""An inventory's grid as a map layer."""

from collections.abc import Collection
from datetime import date

import numpy as np
import shapely
from geopandas import GeoDataFrame

from ecomarpol.common.arrays import Floats
from ecomarpol.common.errors import InvalidInput, TooLarge
from ecomarpol.common.language import (
    LANGUAGES,
    N_,
    SOURCE_LANGUAGE,
    _,
    format_date,
    format_number,
    using_language,
)
from ecomarpol.estimators import Load
from ecomarpol.estimators.footprint.inventory.model import KEYS, Grid, Inventory, InventoryResult
from ecomarpol.gis_layers.importing.storing import stays_private
from ecomarpol.gis_layers.layers import wording
from ecomarpol.gis_layers.layers.catalogue import (
    INVENTORY_GROUP,
    Condition,
    Dataset,
    Field,
    Layer,
    Mark,
    Title,
)
from ecomarpol.gis_layers.layers.mvt import MERGED_NAME
from ecomarpol.gis_layers.layers.store import LayerStore
from ecomarpol.platform.reports.grid_map import cell_classes
from ecomarpol.platform.store.inventories import Publication

MAX_CELLS = 500_000
"""A server holds each layer in memory."""
_MAX_PLACE_CHARACTERS, _MAX_NAMED_FILES = 80, 3
_HINT = N_("The sum in each cell over the whole period.")
_CAVEAT = N_("Modelled from AIS, not observed. Ships that were not heard are missing.")
_UNCONFIRMED_CAVEAT = N_(
    "Modelled from AIS with unconfirmed defaults, not observed. Ships that were not heard are "
    "missing."
)


def check_place(place: str | None) -> None:
    if len(place or "") > _MAX_PLACE_CHARACTERS:
        message = _("The name may be {most} characters long.", most=_MAX_PLACE_CHARACTERS)
        raise InvalidInput(message, field="place")


def check_publication(
    store: LayerStore, publication: Publication, keys: Collection[str] = KEYS
) -> None:
    """Refuse what could not be published, so that it can be asked before a long run."""
    check_place(publication.place)
    try:
        store.check_id(publication.id)
    except InvalidInput as error:
        raise InvalidInput(str(error), field="publish") from None
    old = store.view(with_private=True).get(publication.id)
    if old and old.layer.group != INVENTORY_GROUP:
        message = _("{id} is a layer of another kind. Choose another id.", id=publication.id)
        raise InvalidInput(message, field="publish")
    if publication.load not in keys:
        raise InvalidInput(_("The load must be one of {keys}.", keys=", ".join(keys)), field="load")


def publish(store: LayerStore, inventory: Inventory, publication: Publication) -> None:
    """Store the grid as a layer, in place of any earlier inventory of that id."""
    grid, result = inventory.grid, inventory.result
    # One that an earlier release stored may lack a load.
    measures = {one.key: one for one in result.measures if one.key in grid.values}
    check_publication(store, publication, measures)
    if not len(grid):
        raise InvalidInput(_("No cell has any traffic, so there is nothing to publish."))
    if len(grid) > MAX_CELLS:
        message = _(
            "A layer holds up to {most:,} cells, and this grid has {count:,}. Choose larger cells.",
            most=MAX_CELLS,
            count=len(grid),
        )
        raise TooLarge(message)
    load = measures[publication.load]
    title = _title(result, load, publication.place)
    layer = Layer(
        id=publication.id,
        title=title,
        group=INVENTORY_GROUP,
        dataset=publication.id,
        is_private=stays_private(store, publication.id, publication.is_private),
        hint=_HINT,
        style=_style(grid, load),
    )
    is_unconfirmed = any(one.status == "unconfirmed" for one in inventory.estimate.assumptions)
    dataset = Dataset(
        title=title,
        source=_source(result, load),
        licence=wording.NOT_STATED,
        date=wording.HEARD_BETWEEN.format(
            first_day=result.first_utc[:10], last_day=result.last_utc[:10]
        ),
        credit="AIS, ecomarpol",  # untranslated
        caveat=_UNCONFIRMED_CAVEAT if is_unconfirmed else _CAVEAT,
        fields=tuple(
            Field(
                name=one.key,
                label=one.english_label,
                kind="number",
                unit=one.unit or None,
                digits=3,
            )
            for one in sorted(measures.values(), key=lambda one: one is not load)
        ),
        in_greek=("name",),
        terms={MERGED_NAME: MERGED_NAME},
    )
    store.put(layer, dataset, _frame(grid, measures))


def _title(result: InventoryResult, load: Load, place: str | None) -> Title:
    days = dict.fromkeys(
        date.fromisoformat(utc[:10]) for utc in (result.first_utc, result.last_utc)
    )
    titles = {}
    for language in LANGUAGES:
        with using_language(language):
            period = " – ".join(format_date(day, "%d %b %Y").lstrip("0") for day in days)
            titles[language] = f"{place}: " * bool(place) + f"{load.label}, {period}"
    return Title(**titles)


def _style(grid: Grid, load: Load) -> tuple[Mark, ...]:
    with using_language(SOURCE_LANGUAGE):
        classes = cell_classes(grid.values[load.key], load.unit)
    return tuple(
        Mark(
            label=one.label,
            shape="cell",
            colour=one.colour,
            where=Condition(fields=(load.key,), at_least=one.at_least),
        )
        for one in classes
    )


def _source(result: InventoryResult, load: Load) -> str:
    names = [one.name for one in result.files if not one.problem]
    more = len(names) - _MAX_NAMED_FILES
    files = ", ".join(names[:_MAX_NAMED_FILES]) + f" (+{more})" * (more > 0)
    percent = round(100 * result.guessed_share[load.key])
    return wording.COMPUTED_FROM.format(files=files, percent=percent)


def _frame(grid: Grid, keys: Collection[str]) -> GeoDataFrame:
    west, south, east, north = grid.bounds()
    names = {}
    for column, language in (("name", SOURCE_LANGUAGE), ("name_el", "el")):
        with using_language(language):
            lat = _degrees((south + north) / 2, N_("{degrees}° N"), N_("{degrees}° S"))
            lon = _degrees((west + east) / 2, N_("{degrees}° E"), N_("{degrees}° W"))
        names[column] = [f"{y}, {x}" for y, x in zip(lat, lon, strict=True)]
    values = {key: np.asarray(grid.values[key]) for key in keys}
    return GeoDataFrame(names | values, geometry=shapely.box(west, south, east, north), crs=4326)


def _degrees(centres: Floats, positive: str, negative: str) -> list[str]:
    distinct, places = np.unique(centres, return_inverse=True)
    texts = [
        _(positive if one > 0 else negative, degrees=format_number(abs(one), ".8g"))
        for one in distinct.tolist()
    ]
    return [texts[at] for at in places.tolist()]
