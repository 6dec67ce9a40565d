# SHIM
from ecomarpol.estimators.risk.drift.plan import DriftInputs as DriftInputs
