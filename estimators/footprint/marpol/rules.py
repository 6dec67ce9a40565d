# SHIM
from types import SimpleNamespace

from ecomarpol.estimators.footprint.marpol.permits import citation, terms
from ecomarpol.estimators.methods.marpol import RULES


def all_rules() -> list[SimpleNamespace]:
    return [SimpleNamespace(id=one.id, citation=citation(one), terms=terms(one)) for one in RULES]
