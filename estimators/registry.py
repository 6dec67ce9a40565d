"""Every estimator, by name. A new one is an `Estimator` in a module of tools/."""

import pkgutil
from collections import UserDict
from collections.abc import Mapping
from functools import cached_property
from importlib import import_module

from ecomarpol.estimators import tools
from ecomarpol.estimators.core.estimator import Estimator


def _defined_in(module: str) -> dict[str, Estimator]:
    values = vars(import_module(f"{tools.__name__}.{module}")).values()
    return {one.name: one for one in values if isinstance(one, Estimator)}


class _Estimators(UserDict[str, Estimator]):
    """Asked for one, it imports only the module of that name. Asked for more, it imports all."""

    def __init__(self, known: Mapping[str, Estimator] | None = None) -> None:
        self._modules = [module.name for module in pkgutil.iter_modules(tools.__path__)]
        if known is not None:
            self.data = dict(known)

    @cached_property
    def data(self) -> dict[str, Estimator]:  # type: ignore[override]
        return {name: one for module in self._modules for name, one in _defined_in(module).items()}

    def __getitem__(self, name: str) -> Estimator:
        if "data" not in vars(self) and (module := str(name).replace("-", "_")) in self._modules:
            return _defined_in(module).get(name) or self.data[name]
        return self.data[name]


ESTIMATORS = _Estimators()
