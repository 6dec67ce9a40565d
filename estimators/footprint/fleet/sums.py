"""Adding a fleet's operations up by row."""

from collections import defaultdict
from functools import cached_property

import numpy as np

from ecomarpol.common.arrays import Floats, Ints, Mask
from ecomarpol.estimators.footprint.air.model import Operation
from ecomarpol.estimators.footprint.air.results import TimedEmissions

AMOUNTS = tuple(TimedEmissions.model_fields)


class RowSums:
    """Every attribute has an element for each row."""

    def __init__(self, count: int) -> None:
        def zeros() -> Floats:
            return np.zeros(count)

        self.amounts = {name: zeros() for name in AMOUNTS}
        self.fuel_by_type_kg: defaultdict[str, Floats] = defaultdict(zeros)
        self.lng_kg: defaultdict[str, Floats] = defaultdict(zeros)
        """By `aux` and `boiler`."""
        self.shore_kwh, self.sea_co2_kg, self.sea_nm = zeros(), zeros(), zeros()
        self.is_capped: Mask = np.zeros(count, bool)
        self.is_off_at_sea: Mask = np.zeros(count, bool)
        self.is_over_limit: Mask = np.zeros(count, bool)

    def add(self, ships: Ints, operation: Operation) -> None:
        def add_to(sums: Floats, values: Floats) -> None:
            np.add.at(sums, ships, values)

        is_at_sea, distance_nm = operation.phase.key == "sea", operation.hours * operation.speed_kn
        add_to(self.amounts["hours"], operation.hours)
        add_to(self.amounts["distance_nm"], distance_nm)
        add_to(self.sea_nm, distance_nm * is_at_sea)
        add_to(self.shore_kwh, operation.shore_kw * operation.hours)
        for unit, run in operation.runs.items():
            for name, values in run.amounts.items():
                add_to(self.amounts[name], values)
            for fuel, burnt_kg in run.fuel_by_type_kg():
                add_to(self.fuel_by_type_kg[fuel], burnt_kg)
                if fuel == "LNG" and unit != "main":
                    add_to(self.lng_kg[unit], burnt_kg)
            add_to(self.sea_co2_kg, run.amounts["co2_kg"] * is_at_sea)
            is_over = run.burns([fuel.is_over_limit for fuel in run.fuels.values])
            self.is_over_limit[ships[is_over]] = True
        self.is_capped[ships[operation.is_capped]] = True
        self.is_off_at_sea[ships[operation.is_under_least_load & is_at_sea]] = True

    @cached_property
    def fuels_of_rows(self) -> list[dict[str, float]]:
        """Each row's `fuel_by_type_kg`. Read it only once all is added."""
        fuels: list[dict[str, float]] = [{} for _ in range(len(self.shore_kwh))]
        for fuel, burnt_kg in self.fuel_by_type_kg.items():
            burning = np.flatnonzero(burnt_kg)
            for place, kg in zip(burning.tolist(), burnt_kg[burning].tolist(), strict=True):
                fuels[place][fuel] = kg
        return fuels
