"""The engine energy whose exhaust passes through a scrubber."""

import numpy as np

from ecomarpol.common.arrays import Floats
from ecomarpol.estimators.footprint.along_track.air import AirLegs


def scrubbed_mwh(air: AirLegs) -> Floats:
    """Return each leg's energy from the engines and boilers that the air model scrubs."""
    energy_kwh = np.zeros(len(air.phase))
    for members, operation in air.operations:
        for run in operation.runs.values():
            if any(is_scrubbed := [fuel.is_scrubbed for fuel in run.fuels.values]):
                energy_kwh[members] += run.amounts["energy_kwh"] * run.burns(is_scrubbed)
    return energy_kwh / 1000
