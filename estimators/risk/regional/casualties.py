# SHIM
from ecomarpol.estimators.risk.regions.frequency import ZONES as ZONES
