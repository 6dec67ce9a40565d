"""`biocide`: copper, zinc and booster biocides that leach from the paint."""

from functools import partial
from typing import Annotated, Self

from pydantic import model_validator

from ecomarpol.common.errors import FieldError, InvalidFields, refusal
from ecomarpol.common.language import _
from ecomarpol.common.units import DAYS_PER_MONTH
from ecomarpol.estimators.core import fields
from ecomarpol.estimators.core.estimator import Estimator
from ecomarpol.estimators.core.inputs import Inputs, field
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ranges import with_ranges
from ecomarpol.estimators.footprint.discharges import biocide
from ecomarpol.estimators.footprint.discharges.biocide import BiocideResult
from ecomarpol.estimators.footprint.voyage_inputs import VoyageInputs
from ecomarpol.estimators.methods.biocides import released_ug_cm2
from ecomarpol.gis_layers import Track

_NEEDED = (
    *("biocide_mass_percent", "wet_density_kg_m3", "dry_film_um"),
    *("volume_solids_percent", "life_months"),
)


class DataSheet(Inputs):
    biocide_mass_percent: Annotated[
        float | None,
        field("Cuprous oxide", "Share of the wet paint's mass.", unit="%", ge=0, le=100),
    ] = None
    wet_density_kg_m3: Annotated[
        float | None, field("Wet density", "Typically 1700.", unit="kg/m³", ge=100, le=10_000)
    ] = None
    dry_film_um: Annotated[
        float | None, field("Dry film", "All coats together.", unit="µm", gt=0, le=100_000)
    ] = None
    volume_solids_percent: Annotated[
        float | None, field("Volume solids", "Typically 52.", unit="%", ge=1, le=100)
    ] = None
    life_months: Annotated[
        float | None, field("Service life", "Between dockings.", unit="months", ge=0.1, le=600)
    ] = None
    released_fraction: Annotated[
        float | None,
        field("Share released", "Over that life, from 0 to 1. 0.9 unless given.", ge=0, le=1),
    ] = None
    active_fraction: Annotated[
        float | None,
        field("Copper in the biocide", "From 0 to 1. 0.888 for cuprous oxide.", ge=0, le=1),
    ] = None

    @model_validator(mode="after")
    def _check_sheet_is_whole(self) -> Self:
        missing = [name for name in _NEEDED if getattr(self, name) is None]
        if missing and any(getattr(self, name) is not None for name in DataSheet.model_fields):
            message = _("Is required for a rate from the data sheet.")
            raise InvalidFields([FieldError(name, message) for name in missing])
        return self

    def mass_balance(self, notes: Notes) -> dict[str, float]:
        """Return the figures by their names in a result; none, without a data sheet."""
        if self.life_months is None:
            return {}
        released = released_ug_cm2(
            released_fraction=notes.number("released_fraction", self.released_fraction),
            active_fraction=notes.number("active_fraction", self.active_fraction),
            **{name: getattr(self, name) for name in _NEEDED if name != "life_months"},
        )
        rate = released / (self.life_months * DAYS_PER_MONTH)
        return {
            "released_ug_cm2": released,
            "rate_ug_cm2_day": rate,
            "corrected_rate_ug_cm2_day": rate / notes.coefficient("mass_balance_correction"),
        }


class BiocideInputs(VoyageInputs, DataSheet):
    """A data sheet alone, with no hull and no voyage, gives just its leaching rate."""

    FROM_SHIP = biocide.FROM_SHIP
    wetted_area_m2: Annotated[float | None, fields.WETTED_AREA] = None
    duration_h: Annotated[float | None, fields.DURATION_H] = None
    paint_area: Annotated[str | None, fields.PAINT_AREA] = None
    use_application_factor: Annotated[bool, fields.USE_APPLICATION_FACTOR] = True


def _compute(inputs: BiocideInputs, log: Track | None, notes: Notes) -> BiocideResult:
    release = partial(biocide.biocide_release, data_sheet=inputs.mass_balance)
    if inputs.wetted_area_m2 is not None:
        return inputs.estimated(release, log, notes)
    if inputs.life_months is None or log or inputs.route or inputs.duration_h:
        raise refusal("wetted_area_m2", _("Is required."))
    return with_ranges(partial(release, 0, **dict.fromkeys(inputs.FROM_SHIP)), notes)


BIOCIDE = Estimator(
    name="biocide",
    title="Biocide release",
    summary="Copper, zinc and booster biocides that leach from antifouling paint.",
    input_model=BiocideInputs,
    result_model=BiocideResult,
    compute=_compute,
    example={"wetted_area_m2": 4000, "duration_h": 9, "paint_area": "international"},
)
