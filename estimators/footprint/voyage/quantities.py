from ecomarpol.estimators.core.loads import Load as Quantity  # SHIM # noqa
from ecomarpol.estimators.footprint.loads import LOADS as QUANTITIES  # noqa
