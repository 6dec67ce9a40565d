"""The machinery of one ship or of many, as columns."""

from collections.abc import Sequence
from functools import cache
from operator import itemgetter

import numpy as np

from ecomarpol.common.arrays import Floats
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.footprint.air.columns import Kinds, Members, coefficients, columns_of
from ecomarpol.estimators.footprint.air.factors import Engine, Supply, era_of
from ecomarpol.estimators.footprint.air.machinery import Machinery
from ecomarpol.estimators.footprint.air.phases import Phase
from ecomarpol.estimators.methods.air_emissions import Values, service_power_kw
from ecomarpol.estimators.tables import Row, one_row


class Plant:
    def __init__(self, fleet: Sequence[Machinery]) -> None:
        ships, class_rows, power_kw, speed_kn, years, engines, fuels, aux_fuels = zip(
            *fleet, strict=True
        )
        self.main_kw: Floats = np.array(power_kw, float)
        self.design_speed_kn: Floats = np.array(speed_kn, float)
        rpm, abatement, switching, main_pct, aux_pct = columns_of(
            ships, "main_rpm", "abatement", "fuel_switching", "main_sulphur_pct", "aux_sulphur_pct"
        )
        self.main_rpm: Floats = np.array(rpm, float)
        """NaN where it is not given, as is `draught_ratio`."""
        self.draught_ratio: Floats = np.array([ship.draught_ratio for ship in ships], float)
        self._classes: Kinds[tuple[str, str]] = Kinds.of(
            map(itemgetter("ship_type", "bin"), class_rows)
        )

        self.has_shore_power = np.array(["shore_power" in measures for measures in abatement])
        scrubbers = [ship.has_scrubber for ship in ships]
        switches = [choice == "comply" for choice in switching]
        aux_supplies = _supplies(aux_fuels, aux_pct, scrubbers, switches)
        self.supplies = {
            "main": _supplies(fuels, main_pct, scrubbers, switches),
            "aux": aux_supplies,
            "boiler": aux_supplies,
        }

        eras = list(map(era_of, years))
        scr, egr = ([name in measures for measures in abatement] for name in ("scr", "egr"))
        main = Kinds.of(zip(engines, eras, scr, egr, strict=True))
        other = Kinds.of(zip(eras, scr, strict=True))
        self.engines = {"main": Kinds([Engine("main", *one) for one in main.values], main.codes)}
        for unit in ("aux", "boiler"):
            kinds = [Engine(unit, unit.upper(), *one, has_egr=False) for one in other.values]
            self.engines[unit] = Kinds(kinds, other.codes)

    def of_class(self, name: str, ships: Members, notes: Notes) -> Values:
        """Return a coefficient that the size class sets."""
        tabled = self._classes[ships].numbers(lambda key: _class_row(*key)[name])
        return coefficients(notes, name, tabled)

    def service_kw(self, unit: str, phase: Phase, ships: Members, notes: Notes) -> Values:
        """Return the power of `aux` or `boiler`: Table 17, and the rule for small engines."""
        main_kw, column = self.main_kw[ships], f"{unit}_kw"
        power_kw = self._classes[ships].numbers(lambda key: _service_row(*key, phase.key)[column])
        power_kw = service_power_kw(power_kw, main_kw, is_boiler=unit == "boiler")
        return coefficients(notes, f"{column}.{phase.key}", power_kw)


def _supplies(*columns: Sequence[object]) -> Kinds[Supply]:
    plain = Kinds.of(zip(*columns, strict=True))
    return Kinds(list(map(Supply._make, plain.values)), plain.codes)


@cache
def _class_row(ship_type: str, size_bin: str) -> Row:
    return one_row("imo_size_classes", ship_type=ship_type, bin=size_bin)


@cache
def _service_row(ship_type: str, size_bin: str, phase: str) -> Row:
    return one_row("imo_aux_boiler_power", ship_type=ship_type, bin=size_bin, phase=phase)
