"""What a user can choose for an inventory, and what it holds."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field, field_validator

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core.coefficients import Overrides
from ecomarpol.estimators.core.estimate import Estimate, Result
from ecomarpol.estimators.core.inputs import Inputs, field
from ecomarpol.estimators.core.loads import Load, as_stored, held
from ecomarpol.estimators.footprint.loads import LOADS
from ecomarpol.gis_layers.tracks.options import DEFAULT_MAX_GAP_S

MAX_FILES = 10_000
MAX_VESSELS = 300_000
MAX_CELLS = 2_000_000
"""Of cells with traffic."""
FORMAT_VERSION = 1
MAX_LISTED_VESSELS = 1000
TRAFFIC = (
    Load("ship_hours", N_("Ship-hours"), "h", medium=""),
    Load("distance_nm", N_("Distance"), "nm", medium=""),
)
EXPOSURE = (
    Load("tanker_years", N_("Tanker-years"), "", medium="", estimator="regional-risk"),
    Load("expected_spills", N_("Expected oil spills"), "", medium="", estimator="regional-risk"),
    Load(
        "expected_outflow_t", N_("Expected oil outflow"), "t", medium="", estimator="regional-risk"
    ),
)
MEASURES = (*TRAFFIC, *LOADS, *EXPOSURE)
"""What is summed for every cell and in every table, over the logged time."""
KEYS = tuple(measure.key for measure in MEASURES)
Basis = Literal["register", "dimensions", "type"]
BASES: dict[Basis, str] = {
    "register": N_("From the register"),
    "dimensions": N_("Guessed from AIS type and dimensions"),
    "type": N_("Guessed from AIS type alone"),
}
Reason = Literal["not_a_ship", "no_track", "no_description", "small_craft", "failed"]
REASONS: dict[Reason, str] = {
    "not_a_ship": N_("A shore station, an aircraft, a buoy or a beacon"),
    "no_track": N_("No two positions within the gap limit"),
    "no_description": N_("Not in the register, and AIS gives neither type nor length"),
    "small_craft": N_("A boat too small for the method, or a pleasure craft of unknown length"),
    "failed": N_("Its footprint could not be computed"),
}


class InventoryOptions(Inputs):
    cell_deg: Annotated[
        float,
        field(
            "Cell size", "0.05° is about 5 km. For one port, try 0.005°.", unit="°", ge=0.001, le=5
        ),
    ] = 0.05
    max_gap_s: Annotated[
        float,
        field(
            "Gap limit",
            "A longer silence of a vessel adds to no total.",
            unit="s",
            ge=1,
            le=7 * 86_400,
        ),
    ] = DEFAULT_MAX_GAP_S
    columns: Annotated[
        str | None,
        field("Columns", "Only for tables without a header: id,lon,lat,time.", max_length=1000),
    ] = None

    coefficients: Overrides = Field(default_factory=dict)

    @field_validator("coefficients", mode="before")
    @classmethod
    def _under_their_heading(cls, given: Any) -> Any:
        """A file may have them under `[coefficients]`, as a ship's file does."""
        return (
            given["coefficients"]
            if isinstance(given, dict) and [*given] == ["coefficients"]
            else given
        )

    @field_validator("cell_deg")
    @classmethod
    def _fits_the_globe(cls, cell_deg: float) -> float:
        if abs(90 / cell_deg - round(90 / cell_deg)) > 1e-6:
            raise ValueError(_("Must divide 90° evenly, as 0.005, 0.01, 0.05 and 0.25 do."))
        return cell_deg


class Subtotal(Result):
    key: str = Field(description="A ship type's id, 2024-06, or a port's id")
    name: str = Field(description="In the language of the run")
    vessels: int
    totals: dict[str, float] = Field(description="By the keys of `MEASURES`")


class AreaSubtotal(Subtotal):
    layer: str
    layer_title: str


class LeftOutVessel(Result):
    id: str
    name: str | None
    reason: Reason
    detail: str = ""
    positions: int
    ship_hours: float


class LeftOutGroup(Result):
    reason: Reason
    vessels: int
    positions: int
    ship_hours: float


class CountedVessel(Result):
    """A vessel as it was described, so that a guess can be checked and put in the register."""

    id: str
    name: str | None
    imo: int | None
    ship_type: str
    size: float
    length_m: float | None
    basis: Basis
    positions: int
    totals: dict[str, float]
    warnings: list[str] = Field(default_factory=list)


class InputFile(Result):
    name: str
    size_bytes: int
    positions: int
    problem: str | None = Field(None, description="Why none of it was used")


class InventoryResult(Result):
    format_version: int = FORMAT_VERSION
    version: str = Field(description="Of ecomarpol")
    options: InventoryOptions
    files: list[InputFile]
    register_name: str | None
    first_utc: str
    last_utc: str
    positions: int = Field(description="Read from the files, before cleaning")
    dropped: dict[str, int] = Field(description="Count by the keys of `DROP_REASONS`")
    vessels: int = Field(description="Those counted")
    cells: int
    totals: dict[str, float] = Field(description="By the keys of `MEASURES`")
    produced: dict[str, float] = Field(
        default_factory=dict,
        description="Of those among `totals` that can be held on board; empty in older results",
    )
    kept: dict[str, float] = Field(
        default_factory=dict,
        description="`produced` less `totals`: kept on board, landed or removed by treatment",
    )
    guessed_share: dict[str, float] = Field(
        description="Of each total, from 0 to 1: the part from ships that are not in the register"
    )
    by_basis: list[Subtotal] = Field(description="By the keys of `BASES`")
    by_ship_type: list[Subtotal] = Field(description="Most CO₂ first, as are ports and areas")
    by_month: list[Subtotal] = Field(description="In UTC, in order")
    by_port: list[Subtotal]
    by_protected_area: list[AreaSubtotal] = Field(description="They may overlap")
    left_out: list[LeftOutGroup]
    left_out_vessels: list[LeftOutVessel] = Field(description="The 1,000 with most positions")

    @property
    def measures(self) -> list[Load]:
        """Those that it has: one that was stored lacks any that were added since."""
        return as_stored(held(MEASURES, self.totals), self.produced)

    @property
    def bad_files(self) -> list[InputFile]:
        return [file for file in self.files if file.problem]


@dataclass(frozen=True, eq=False)
class Grid:
    """The cells with traffic, one array element each, from south-west to north-east by rows."""

    cell_deg: float
    column: Ints
    """Counted east from 180° W."""
    row: Ints
    """Counted north from 90° S."""
    values: dict[str, Floats]
    """By the keys of `MEASURES`: the sum in each cell."""

    def __len__(self) -> int:
        return len(self.row)

    def bounds(self) -> tuple[Floats, Floats, Floats, Floats]:
        """Return each cell's west, south, east and north, in degrees."""
        west, east = (np.round((self.column + n) * self.cell_deg - 180, 9) for n in (0, 1))
        south, north = (np.round((self.row + n) * self.cell_deg - 90, 9) for n in (0, 1))
        return west, south, east, north


@dataclass(frozen=True, eq=False)
class Inventory:
    estimate: Estimate[InventoryResult]
    """With the assumptions and warnings: all that `--json` prints."""
    grid: Grid
    vessels: list[CountedVessel]
    """Most CO₂ first."""

    @property
    def result(self) -> InventoryResult:
        return self.estimate.result
