# SHIM
from ecomarpol.estimators.methods.outflow_ship import MAX_TANKS_ACROSS as MAX_TANKS_ACROSS
