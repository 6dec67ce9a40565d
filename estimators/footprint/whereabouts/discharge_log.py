# SHIM
from ecomarpol.estimators.footprint.marpol import log


class DischargeLog(log.DischargeLog):
    def result(self, produced_l_day):  # noqa: ANN001, ANN201
        # A dict suits either copy of MarpolResult.
        return super().result(produced_l_day).model_dump()
