# SHIM
from ecomarpol.estimators.risk import area_choice as choice

choice.MOST_PERIMETER_DEG = choice.MAX_PERIMETER_DEG  # type: ignore[attr-defined]
