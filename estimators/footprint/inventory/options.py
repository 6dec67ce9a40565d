"""What a user can choose for an inventory."""

from typing import Annotated

from pydantic import field_validator

from ecomarpol.common.language import _
from ecomarpol.estimators.core.inputs import Inputs, field
from ecomarpol.gis_layers.tracks.options import DEFAULT_MAX_GAP_S

MAX_FILES = 10_000
MAX_VESSELS = 300_000
MAX_CELLS = 2_000_000
"""Of cells with traffic."""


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

    @field_validator("cell_deg")
    @classmethod
    def _fits_the_globe(cls, cell_deg: float) -> float:
        if abs(90 / cell_deg - round(90 / cell_deg)) > 1e-6:
            raise ValueError(_("Must divide 90° evenly, as 0.005, 0.01, 0.05 and 0.25 do."))
        return cell_deg
