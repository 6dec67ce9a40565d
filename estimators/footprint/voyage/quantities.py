"""What is counted on every leg of a voyage."""

from collections.abc import Mapping
from dataclasses import dataclass

from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core.ranges import Range, RangedResult


@dataclass(frozen=True)
class Quantity:
    key: str
    english_label: str
    unit: str
    estimator: str
    figure: str = ""
    """Of a discharge: its dotted name in that estimator's result."""

    @property
    def label(self) -> str:
        return _(self.english_label)


QUANTITIES = (
    Quantity("co2_kg", "CO₂", "kg", "air-emissions"),
    Quantity("co2e_kg", N_("CO₂ equivalent"), "kg", "air-emissions"),
    Quantity("fuel_kg", N_("Fuel"), "kg", "air-emissions"),
    Quantity("sox_kg", "SOx", "kg", "air-emissions"),
    Quantity("nox_kg", "NOx", "kg", "air-emissions"),
    Quantity("pm10_kg", "PM10", "kg", "air-emissions"),
    Quantity("pm25_kg", "PM2.5", "kg", "air-emissions"),
    Quantity("bc_kg", N_("Black carbon"), "kg", "air-emissions"),
    Quantity("ch4_kg", N_("Methane"), "kg", "air-emissions"),
    Quantity("n2o_kg", N_("Nitrous oxide"), "kg", "air-emissions"),
    Quantity("co_kg", N_("Carbon monoxide"), "kg", "air-emissions"),
    Quantity("nmvoc_kg", "NMVOC", "kg", "air-emissions"),
    Quantity("paint_kg", N_("Paint eroded"), "kg", "antifouling-erosion", "total_kg"),
    Quantity("copper_g", N_("Copper"), "g", "biocide", "total_g.copper"),
    Quantity("zinc_g", N_("Zinc"), "g", "biocide", "total_g.zinc"),
    Quantity("bilge_water_l", N_("Bilge water discharged"), "L", "bilge", "discharged_l"),
    Quantity("bilge_oil_g", N_("Oil in bilge water, at most"), "g", "bilge", "oil_g"),
    Quantity("nitrogen_g", N_("Nitrogen"), "g", "grey-water", "nitrogen_after_treatment_g"),
    Quantity("phosphorus_g", N_("Phosphorus"), "g", "grey-water", "phosphorus_after_treatment_g"),
    Quantity("grey_water_l", N_("Grey water generated"), "L", "grey-water", "volume_l.grey_water"),
    Quantity("sewage_l", N_("Sewage generated"), "L", "grey-water", "volume_l.sewage"),
    Quantity("scrubber_water_m3", N_("Scrubber water"), "m³", "scrubber", "volume_m3"),
    Quantity("scrubber_metals_g", N_("Metals in scrubber water"), "g", "scrubber", "metals_g"),
    Quantity("scrubber_pahs_g", N_("PAHs in scrubber water"), "g", "scrubber", "pahs_g"),
    Quantity("stern_tube_oil_l", N_("Stern-tube oil"), "L", "stern-tube", "oil_l"),
)


def quantities_of(estimator: str) -> list[Quantity]:
    return [one for one in QUANTITIES if one.estimator == estimator]


def amounts_of(results: Mapping[str, RangedResult | None]) -> dict[str, float]:
    """Return discharges, given by estimator, by the keys of `QUANTITIES`. None counts as zero."""
    return {
        one.key: result.figures()[one.figure] if result else 0.0
        for name, result in results.items()
        for one in quantities_of(name)
    }


def ranges_of(results: Mapping[str, RangedResult | None]) -> dict[str, Range]:
    return {
        one.key: result.ranges[one.figure]
        for name, result in results.items()
        if result
        for one in quantities_of(name)
    }
