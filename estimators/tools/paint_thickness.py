"""`paint-thickness`: the mean film, wet and dry, that a quantity of paint leaves."""

from typing import Annotated, ClassVar

from pydantic import Field

from ecomarpol.common.errors import missing_fields, refusal
from ecomarpol.common.language import _
from ecomarpol.estimators.core import fields, typical
from ecomarpol.estimators.core.estimate import Result
from ecomarpol.estimators.core.estimator import Estimator, FromShip, ShipInputs
from ecomarpol.estimators.core.inputs import field
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.wording import rounded
from ecomarpol.estimators.methods.paint import dry_density_kg_m3, dry_film_mm, wet_film_mm
from ecomarpol.gis_layers.tracks.track import Track

_USUAL_WET_MM = (0.02, 3)
_POSSIBLE_DRY_KG_M3 = (500, 10_000)


class PaintThicknessInputs(ShipInputs):
    # The ship's paint density is that of the dry film, so it is not taken.
    FROM_SHIP: ClassVar[FromShip] = {"wetted_area_m2": typical.wetted_area_m2}

    wetted_area_m2: Annotated[float, fields.WETTED_AREA]
    paint_mass_kg: Annotated[
        float | None,
        field("Paint mass", "Of all coats together, as bought.", unit="kg", gt=0, le=1e6),
    ] = None
    paint_volume_m3: Annotated[
        float | None,
        field("Paint volume", "Of all coats together, as bought.", unit="m³", gt=0, le=1000),
    ] = None
    paint_volume_l: Annotated[
        float | None,
        field("Paint in litres", "Of all coats together, as bought.", unit="L", gt=0, le=1e6),
    ] = None
    paint_density_kg_m3: Annotated[
        float | None,
        field(
            "Density of the wet paint",
            "Needed with a mass. A data sheet's 1.7 kg/L is 1700.",
            unit="kg/m³",
            ge=500,
            le=5000,
        ),
    ] = None
    volume_solids_percent: Annotated[
        float | None,
        field(
            "Volume solids",
            "From the data sheet, such as 52. Without it the film stays wet.",
            unit="%",
            ge=5,
            le=100,
        ),
    ] = None
    loss_percent: Annotated[
        float | None,
        field(
            "Lost in application",
            "Overspray and waste; perhaps 10 to 40 (unconfirmed).",
            unit="%",
            ge=0,
            le=95,
        ),
    ] = None
    solvent_kg_m3: Annotated[
        float | None,
        field(
            "Solvent content",
            "The data sheet's VOC in g/L, such as 430. It gives the density of the dry film.",
            unit="kg/m³",
            ge=0,
            le=1500,
        ),
    ] = None


class PaintThicknessResult(Result):
    wet_mm: float = Field(description="Had all the paint reached the hull")
    dry_mm: float = Field(description="What a gauge reads in dry dock")
    paint_volume_m3: float
    dry_density_kg_m3: float | None = Field(description="Known from the solvent content")


def _volume_m3(inputs: PaintThicknessInputs) -> float:
    names = ("paint_mass_kg", "paint_volume_m3", "paint_volume_l")
    given = [name for name in names if getattr(inputs, name) is not None]
    if not given:
        raise refusal(names[0], _("Give the quantity of paint, as a mass or as a volume."))
    if len(given) > 1:
        raise refusal(
            given[1], _("Give the quantity of paint once; {given} is given too.", given=given[0])
        )
    if inputs.paint_mass_kg is None:
        return inputs.paint_volume_m3 or (inputs.paint_volume_l or 0) / 1000
    if inputs.paint_density_kg_m3 is None:
        raise refusal("paint_density_kg_m3", _("Is required with a mass of paint."))
    return inputs.paint_mass_kg / inputs.paint_density_kg_m3


def _dry_density(inputs: PaintThicknessInputs) -> float | None:
    if inputs.solvent_kg_m3 is None:
        return None
    wet_kg_m3, solids_percent = inputs.paint_density_kg_m3, inputs.volume_solids_percent
    if wet_kg_m3 is None or solids_percent is None:
        needed = {"paint_density_kg_m3": wet_kg_m3, "volume_solids_percent": solids_percent}
        raise missing_fields(needed, _("Is required with the solvent content."))
    dry_kg_m3 = dry_density_kg_m3(
        wet_kg_m3, solvent_kg_m3=inputs.solvent_kg_m3, solids_share=solids_percent / 100
    )
    least, most = _POSSIBLE_DRY_KG_M3
    if not least <= dry_kg_m3 <= most:
        raise refusal(
            "solvent_kg_m3",
            _(
                "With this density and these solids it leaves a dry film of {dry_kg_m3} kg/m³, "
                "which must be from {least} to {most}.",
                dry_kg_m3=rounded(dry_kg_m3),
                least=least,
                most=most,
            ),
        )
    return dry_kg_m3


def _warn(inputs: PaintThicknessInputs, wet_mm: float, notes: Notes) -> None:
    if inputs.volume_solids_percent is None:
        notes.warn(
            _(
                "Without the volume solids, the dry film is taken to be as thick as the wet one. A "
                "gauge reads about half of it, and an erosion coefficient found from it is too "
                "large."
            )
        )
    if inputs.loss_percent and inputs.loss_percent < 1:
        notes.warn(
            _(
                "The loss was read as {loss_percent:g}%. For three tenths, write 30.",
                loss_percent=inputs.loss_percent,
            )
        )
    least, most = _USUAL_WET_MM
    if not least <= wet_mm <= most:
        notes.warn(
            _(
                "A wet film of {wet_mm} mm is outside the usual {least} to {most} mm. Check the "
                "area, and the unit of the paint.",
                wet_mm=rounded(wet_mm),
                least=least,
                most=most,
            )
        )


def _compute(
    inputs: PaintThicknessInputs, _log: Track | None, notes: Notes
) -> PaintThicknessResult:
    volume_m3 = _volume_m3(inputs)
    if volume_m3 > inputs.wetted_area_m2:
        raise refusal(
            "wetted_area_m2", _("Is too small: this paint would lie over 1 m deep on it.")
        )
    wet_mm = wet_film_mm(volume_m3, inputs.wetted_area_m2)
    _warn(inputs, wet_mm, notes)
    return PaintThicknessResult(
        wet_mm=wet_mm,
        dry_mm=dry_film_mm(
            wet_mm,
            solids_share=notes.number("volume_solids_percent", inputs.volume_solids_percent) / 100,
            loss_share=notes.number("loss_percent", inputs.loss_percent) / 100,
        ),
        paint_volume_m3=volume_m3,
        dry_density_kg_m3=_dry_density(inputs),
    )


PAINT_THICKNESS = Estimator(
    name="paint-thickness",
    title="Paint thickness",
    summary="The mean film, wet and dry, that a quantity of paint leaves on a bare hull.",
    input_model=PaintThicknessInputs,
    result_model=PaintThicknessResult,
    compute=_compute,
    example={
        "wetted_area_m2": 4000,
        "paint_mass_kg": 5100,
        "paint_density_kg_m3": 1700,
        "volume_solids_percent": 52,
        "loss_percent": 30,
    },
)
