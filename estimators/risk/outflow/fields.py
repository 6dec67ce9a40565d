"""What the inputs for a tanker and for fuel tanks have in common."""

from collections.abc import Mapping
from typing import Any

from pydantic import model_validator

from ecomarpol.common.language import _
from ecomarpol.estimators.core.inputs import Inputs, field

LENGTH = field("Length", "Between perpendiculars.", unit="m", ge=10, le=600)
BREADTH = field("Breadth", "Moulded.", unit="m", ge=2, le=120)
DEPTH = field("Moulded depth", "At side.", unit="m", ge=1, le=60)
DRAUGHT = field("Draught", "At the load line.", unit="m", ge=0.1, le=60)
LIGHT_DRAUGHT = field("Light draught", "Of the empty ship.", unit="m", ge=0, le=60)
FUEL_DENSITY = field(
    "Fuel density", "1, unless the ship is restricted to less.", unit="t/m³", ge=0.3, le=1.2
)
BOTH_SIDES = field("Average both sides", "IMO asks for it if the tanks are not symmetric.")


class HullInputs(Inputs):
    """`Inputs` knows names in lower case only; the main dimensions go by their capitals."""

    @model_validator(mode="before")
    @classmethod
    def _capitals(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        tidy: dict[str, Any] = {}
        for given_name, value in data.items():
            capital = str(given_name).strip().upper()
            if capital not in ("L", "B", "D"):
                tidy[given_name] = value
            elif capital in tidy:
                raise ValueError(_("Has {name} twice, in different spellings.", name=capital))
            elif value is not None and str(value).strip():
                tidy[capital] = value
        return tidy
