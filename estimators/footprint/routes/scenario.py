"""A second scenario: the same ship on the same route, with something changed."""

from typing import Annotated

from ecomarpol.common.validation import validate
from ecomarpol.estimators.core.inputs import Inputs, choice, field
from ecomarpol.estimators.core.ship.description import Ship
from ecomarpol.estimators.core.ship.engines import FUELS, fuels_for

_ABATEMENT = Ship.model_json_schema()["properties"]["abatement"]["labels"]
_AUX_FUELS = {fuel: FUELS[fuel] for fuel in fuels_for("AUX")}


class Changes(Inputs):
    """What is not given stays as in the first scenario."""

    speed_kn: Annotated[
        float | None, field("Speed at sea", "Such as a slower one.", unit="kn", ge=1, le=80)
    ] = None
    main_fuel: Annotated[
        str | None, choice("Main engine fuel", "With an engine that can burn it.", FUELS)
    ] = None
    aux_fuel: Annotated[
        str | None, choice("Auxiliary fuel", "For the generators and the boiler.", _AUX_FUELS)
    ] = None
    abatement: Annotated[
        list[str] | None,
        choice("Abatement", "All that is in use, in place of the ship's.", _ABATEMENT, many=True),
    ] = None

    def applied_to(self, ship: Ship, *, prefix: str) -> Ship:
        changed = self.model_dump(exclude_none=True, exclude={"speed_kn"})
        described = ship.model_dump() | changed
        for unit in ("main", "aux"):
            if described[f"{unit}_fuel"] != getattr(ship, f"{unit}_fuel"):
                described[f"{unit}_sulphur_pct"] = None  # it was the other fuel's
        if ship.engine and self.main_fuel not in (None, *fuels_for(ship.engine)):
            described["engine"] = None
        return validate(Ship, described, prefix=prefix)
