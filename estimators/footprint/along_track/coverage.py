from ecomarpol.estimators.core.estimator import covered_s  # SHIM # noqa
