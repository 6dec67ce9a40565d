"""Paint thickness: the film wet and dry, and where the rest of the paint went."""

from ecomarpol.common.language import _, pgettext
from ecomarpol.estimators.tools.paint_thickness import PaintThicknessInputs, PaintThicknessResult
from ecomarpol.platform.reports import charts
from ecomarpol.platform.reports.model import Block, Chart, Figure, Report, Section, Table
from ecomarpol.platform.reports.presenters._parts import carry, next_steps
from ecomarpol.platform.reports.runs import Run


def present(run: Run) -> Report:
    inputs: PaintThicknessInputs = run.inputs
    result: PaintThicknessResult = run.result
    dry = Figure(
        label=_("Dry film"), value=result.dry_mm, unit="mm", note=_("Carried into the next form")
    )
    if inputs.volume_solids_percent is None:
        dry.note, dry.tone = _("Too thick: no volume solids given"), "doubtful"
    figures = [Figure(label=_("Wet film"), value=result.wet_mm, unit="mm"), dry]
    if density := result.dry_density_kg_m3:
        figures.append(Figure(label=_("Density of the dry film"), value=density, unit="kg/m³"))
    # The density that was typed is the wet paint's, which the later forms must not get.
    hull = {"wetted_area_m2": inputs.wetted_area_m2, "paint_density_kg_m3": density}
    return Report(
        subtitle=_("A mean over the hull, with the old paint removed."),
        figures=figures,
        sections=[
            Section(blocks=_parts(inputs, result)),
            next_steps(
                carry(
                    _("Find the erosion coefficient"),
                    "erosion-coefficient",
                    thickness_start_mm=result.dry_mm,
                    **hull,
                ),
                carry(
                    _("Estimate erosion"),
                    "antifouling-erosion",
                    thickness_um=1000 * result.dry_mm,
                    **hull,
                ),
                carry(
                    _("Estimate biocide release"), "biocide", wetted_area_m2=inputs.wetted_area_m2
                ),
            ),
        ],
    )


def _parts(inputs: PaintThicknessInputs, result: PaintThicknessResult) -> list[Block]:
    applied_mm = result.wet_mm * (1 - (inputs.loss_percent or 0) / 100)
    stages_mm = {
        _("As bought"): result.wet_mm,
        _("On the hull, wet"): applied_mm,
        pgettext("paint film", "Dry"): result.dry_mm,
    }
    return [
        Chart(
            title=_("From the can to the dry film"),
            spec=charts.bars(
                [(stage, "", mm) for stage, mm in stages_mm.items()], _("Thickness (mm)")
            ),
        ),
        Table(
            title=_("The paint at each stage"),
            columns=[_("Stage"), (_("Thickness"), "µm"), (_("Volume"), "L")],
            rows=[
                [stage, 1000 * mm, mm * inputs.wetted_area_m2] for stage, mm in stages_mm.items()
            ],
        ),
    ]
