"""The layer catalogue. Tree, legend, pop-ups, tiles and credits all come from it."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, model_validator
from pydantic import Field as Constraint

from ecomarpol.common.language import N_, current_language

BASEMAP_ID = "basemap"
OWN_GROUP, INVENTORY_GROUP = "own", "inventories"
ID_PATTERN = "^[a-z0-9][a-z0-9_-]{0,59}$"
AREA_SHAPES = ("area", "dashed_area")
NOT_DETECTED, BELOW_LIMIT, NOT_AVAILABLE = (
    N_("not detected"),
    N_("below limit"),
    N_("not available"),
)
FLAGS = (NOT_DETECTED, BELOW_LIMIT, NOT_AVAILABLE)
N_("700 to 10,000 t")  # a legend's label, with too few letters for the finder of messages

Shape = Literal[
    "circle", "ring", "square", "diamond", "triangle", "wedge", "hexagon", "cross",
    "area", "dashed_area", "cell", "line",
]  # fmt: skip

Role = Literal[
    "accident", "measurement", "protected_area", "farm", "activity", "port", "reception",
    "port_area", "regulated_area", "other",
]  # fmt: skip

Terms = Annotated[
    dict[str, str], BeforeValidator(lambda v: {one: one for one in v} if isinstance(v, list) else v)
]


class _Entry(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Title(_Entry):
    en: str
    el: str

    @property
    def text(self) -> str:
        """The title in the current language, or else in English."""
        return getattr(self, current_language(), "") or self.en


class Group(_Entry):
    id: str
    title: Title
    parent: str | None = None


class Field(_Entry):
    """A line of a pop-up."""

    name: str
    label: str
    kind: Literal["text", "number", "date", "countries", "sources", "measurement"] = "text"
    """Dates are ISO text, and may be just a year or a month. Countries are ISO 3166 codes parted
    by spaces; sources are parted by " ; ". A measurement has a number in NAME or else one of
    `FLAGS` in NAME_flag, with any limit of detection or quantification in NAME_limit."""
    upper_field: str | None = None
    """Makes a number the lower end of a range. Either end may be missing."""
    digits: int | None = None
    """The significant figures to which an estimate is shown. Exports keep them all."""
    unit: str | None = None
    unit_field: str | None = None
    """Where the unit differs from row to row."""
    if_missing: str | None = None
    """What to say of an empty value. Without it the line is left out."""

    @property
    def columns(self) -> list[str]:
        if self.kind == "measurement":
            return [self.name, f"{self.name}_flag", f"{self.name}_limit"]
        return list(filter(None, [self.name, self.upper_field, self.unit_field]))


class Provenance(_Entry):
    title: Title
    source: str
    licence: str
    date: str


class Dataset(Provenance):
    """A table with a `name` column. Several layers may each show a part of it."""

    credit: str
    """The short form of `source`, for the corner of the map."""
    is_selection: bool = False
    """Compiled by a language model and incomplete: a missing row says nothing about a place."""
    caveat: str | None = None
    """Closes every pop-up."""
    subtitle_field: str | None = None
    time_field: str | None = None
    """The date field that places a row in time."""
    fields: tuple[Field, ...]
    in_greek: tuple[str, ...] = ()
    """The columns whose Greek, where it is known, is in NAME_el."""
    terms: Terms = {}
    """The values that are translated, each with its words. {n} stands for any figure."""

    @property
    def columns(self) -> list[str]:
        names = ["name", self.subtitle_field]
        for field in self.fields:
            names += field.columns
        names += [f"{name}_el" for name in self.in_greek]
        return list(dict.fromkeys(filter(None, names)))


class Condition(_Entry):
    """Holds for a row when any of `fields` is in `one_of`, or is `at_least` so large."""

    fields: tuple[str, ...]
    one_of: tuple[str | bool, ...] = ()
    at_least: float | None = None


class Mark(_Entry):
    """A line of the legend. A feature takes the first mark that suits its geometry and values."""

    label: str | None = None
    shape: Shape
    colour: str = Constraint(pattern="^#[0-9a-f]{6}$")
    size_px: float = Constraint(default=10, gt=0, le=22)
    where: Condition | None = None

    @property
    def dimension(self) -> int:
        """Of the geometry that it draws: 0 for points, 1 for lines and 2 for areas."""
        return 2 if self.shape in (*AREA_SHAPES, "cell") else int(self.shape == "line")


class Layer(_Entry):
    id: str = Constraint(pattern=ID_PATTERN)
    title: Title
    group: str
    dataset: str
    where: Condition | None = None
    role: Role = "other"
    """What reports take its features for."""
    origin: Literal["bundled", "standard", "stored"] = "bundled"
    """A standard layer ships empty, and waits for an import or a sync."""
    is_empty: bool = False
    is_private: bool = False
    hint: str | None = None
    """What a reader must know so as not to misread the marks."""
    is_on_at_start: bool = False
    named_from_zoom: int = 10
    """From here on, points carry their names."""
    style: tuple[Mark, ...] = Constraint(min_length=1)

    @property
    def has_areas(self) -> bool:
        return any(mark.shape in AREA_SHAPES for mark in self.style)

    @property
    def is_grid(self) -> bool:
        """Its features are the cells of a field of values, and are not places."""
        return self.style[0].shape == "cell"


class Catalogue(_Entry):
    groups: tuple[Group, ...]
    layers: tuple[Layer, ...]
    datasets: dict[str, Dataset]
    basemap: tuple[Provenance, ...]

    @model_validator(mode="after")
    def _check_references(self) -> Self:  # untranslated
        top_groups = {group.id for group in self.groups if group.parent is None}
        for group in self.groups:
            if group.parent is not None and group.parent not in top_groups:
                raise ValueError(f"the parent of {group.id} must be one of {sorted(top_groups)}")
        groups, taken = [group.id for group in self.groups], {BASEMAP_ID}
        for layer in self.layers:
            if layer.id in taken:
                raise ValueError(f"the id {layer.id} is taken")
            if layer.group not in groups:
                raise ValueError(f"the group of {layer.id} must be one of {groups}")
            if layer.dataset not in self.datasets:
                raise ValueError(f"the dataset of {layer.id} must be one of {list(self.datasets)}")
            taken.add(layer.id)
        return self


@cache
def bundled_catalogue() -> Catalogue:
    entries, standard = _read("catalogue.toml"), _read("standard_layers.toml")
    for name, texts in _read("record_texts.toml")["texts"].items():
        entries["datasets"][name].setdefault("terms", []).extend(texts)
    for layer in standard["layers"]:
        dataset = layer["dataset"]
        entries["datasets"][layer["id"]] = {
            **dataset,
            "title": layer["title"],
            "source": N_("None until it is imported or synced"),
            "credit": "",
            "licence": N_("That of its source"),
            "date": N_("No data yet"),
            "fields": [one for row in dataset["fields"] for one in _fields(row, standard["pahs"])],
        }
        layer.update(dataset=layer["id"], origin="standard", is_empty=True)
        groups = [one["group"] for one in entries["layers"]]
        entries["layers"].insert(len(groups) - groups[::-1].index(layer["group"]), layer)
    return Catalogue.model_validate(entries)


def _read(name: str) -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name(name).read_text(encoding="utf-8"))


def _fields(row: dict[str, Any], pahs: list[dict[str, Any]]) -> list[dict[str, Any]]:
    if "pahs" not in row:
        return [row]
    kept = (pah for pah in pahs if pah["name"] not in row.get("without", ()))
    return [{**pah, "kind": "measurement", "unit": row["pahs"]} for pah in kept]
