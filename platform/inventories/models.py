"""What is asked of an inventory, and what came of it. Both are stored."""

from datetime import datetime
from typing import Annotated, Literal

from pydantic import BaseModel, Field

from ecomarpol.estimators.footprint.inventory.options import InventoryOptions

USUAL_LOAD = "co2_kg"
GridFormat = Literal["gpkg", "nc"]


class Publication(BaseModel):
    id: str
    load: Annotated[str, Field(description="The measure that colours the cells")] = USUAL_LOAD
    is_private: Annotated[bool | None, Field(description="Null: as it was, or else public")] = None
    place: Annotated[str | None, Field(description="Leads the layer's title")] = None


class InventoryOrder(BaseModel):
    format_version: Literal[1] = 1
    asked_at: datetime
    place: str | None
    files: list[str]
    register_name: str | None
    options: InventoryOptions
    publication: Publication | None
    language: str = Field(description="Of the warnings and assumptions in the result")
    scheduler: str | None


class InventoryOutcome(BaseModel):
    """The little that a list of runs needs."""

    first_utc: str
    last_utc: str
    vessels: int
    bounds: tuple[float, float, float, float] | None = Field(description="West, south, east, north")
    formats: list[GridFormat] = Field(description="Those in which the grid was written")
    layer: str | None = Field(description="The id under which it was last published")
    remarks: list[str] = Field(description="Why a file or the layer could not be made")
