# SHIM
from ecomarpol.estimators.risk.regions.frequency import TRENDS as TRENDS
