"""What a report is made of. js/report/ draws it on a page.

Values stay numbers, in full. A float is shown to three significant figures and an int exactly.
"""

from collections.abc import Callable, Iterator
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, model_validator

from ecomarpol.common.language import _
from ecomarpol.estimators import Assumption

Cell = int | float | str | None
Unit = Annotated[str, AfterValidator(lambda unit: _(unit))]


class _Part(BaseModel):
    model_config = ConfigDict(defer_build=True)  # most reports use few kinds of block


class Figure(_Part):
    """One of the few numbers that a report leads with."""

    label: str
    value: Cell
    unit: Unit = ""
    note: str = ""
    tone: Literal["plain", "good", "bad", "doubtful", "unconfirmed"] = "plain"
    """Of the note, which must also say it in words. "unconfirmed" links to the assumptions."""


class Column(_Part):
    heading: str
    unit: Unit = ""
    digits: int = 3
    group: str = ""
    """A heading shared with its neighbours, such as "Observed"."""

    @model_validator(mode="before")
    @classmethod
    def _from_words(cls, given: Any) -> Any:
        """A table may give a column as its heading alone, or as its heading and its unit."""
        if isinstance(given, tuple):
            return {"heading": given[0], "unit": given[1]}
        return {"heading": given} if isinstance(given, str) else given


class Table(_Part):
    """The first cell of each row heads it."""

    kind: Literal["table"] = "table"
    title: str
    columns: list[Column]
    rows: list[list[Cell]]
    note: str = ""
    is_sortable: bool = False
    is_folded: bool = False
    is_half: bool = False
    tag: str = ""
    """A caution beside the title."""


class Chart(_Part):
    kind: Literal["chart"] = "chart"
    title: str
    spec: dict[str, Any]
    """Vega-Lite: one view or layers, with its data inline and no width. See charts.py."""
    note: str = ""
    is_half: bool = False
    """It may share its row with the next."""


class Swatch(_Part):
    label: str
    colour: str


class Map(_Part):
    kind: Literal["map"] = "map"
    title: str
    features: list[dict[str, Any]]
    """GeoJSON, drawn by the properties `colour`, `radius_px` (of a point), `opacity` (of a fill)
    and `is_dashed`. A click shows `title` and the list `lines`; `label` is written on the map.
    An area lies under the land unless `is_under_land` is false."""
    layers: list[str] = Field(default_factory=list)
    """Layers of the catalogue to draw beneath."""
    has_layer_key: bool = False
    """A page also shows the marks of those layers, as print always does."""
    bounds: tuple[float, float, float, float] | None = None
    """West, south, east, north. Without it, the view fits the features."""
    legend: list[Swatch] = Field(default_factory=list)
    note: str = ""


class Text(_Part):
    kind: Literal["text"] = "text"
    paragraphs: list[str]
    tone: Literal["plain", "notice", "warning"] = "plain"


class Link(_Part):
    """Carries a result into another tool's form. Only a page shows it."""

    kind: Literal["link"] = "link"
    label: str
    estimator: str
    values: dict[str, Any]
    """By the names of that form's fields; nested, or dotted."""


Block = Table | Chart | Map | Text | Link


class Section(_Part):
    heading: str = ""
    blocks: list[Block]


class Report(_Part):
    """A presenter gives the figures and sections, and `report_of` adds the rest."""

    title: str = ""
    subtitle: str = ""
    figures: list[Figure] = Field(default_factory=list)
    sections: list[Section] = Field(default_factory=list)
    features: list[dict[str, Any]] = Field(default_factory=list, exclude=True)
    """GeoJSON for download, with the result's own names as properties."""
    legs_csv: Callable[[], Iterator[bytes]] | None = Field(None, exclude=True)
    """Writes a row for each leg, a piece at a time: too many rows for a table."""
    sheets: list[Table] = Field(default_factory=list, exclude=True)
    """Tables too wide for a page, which only the XLSX holds."""
    inputs: list[tuple[str, Cell, str]] = Field(default_factory=list)
    """Label, value and unit."""
    assumptions: list[Assumption] = Field(default_factory=list)
    warnings: list[str] = Field(default_factory=list)
    leading: list[str] = Field(default_factory=list)
    """A line for each of the assumptions that move the result most."""
    unconfirmed: str = ""
    """Says that it rests on unconfirmed sources, if it does."""
    provenance: dict[str, Any] = Field(default_factory=dict)
    """The release, inputs and files, as `Estimate.provenance` gives them."""

    @property
    def blocks(self) -> list[Block]:
        return [block for section in self.sections for block in section.blocks]

    @property
    def tables(self) -> list[Table]:
        return [block for block in self.blocks if isinstance(block, Table)]

    @property
    def maps(self) -> list[Map]:
        return [block for block in self.blocks if isinstance(block, Map)]


def feature(geometry: Any, properties: dict[str, Any]) -> dict[str, Any]:
    """Take a shape, or a geometry that is GeoJSON already."""
    if not isinstance(geometry, dict):
        import shapely.geometry  # a report without a map starts sooner

        geometry = shapely.geometry.mapping(shapely.orient_polygons(geometry))  # as RFC 7946 asks
    return {"type": "Feature", "geometry": geometry, "properties": properties}
