"""The defaults of a fleet, which may differ from row to row."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ecomarpol.common.language import _
from ecomarpol.estimators.core.notes import Notes, V


@dataclass(frozen=True)
class FleetNotes(Notes):
    """Gathers every value that a default takes, and lists it once, with its range."""

    _values: defaultdict[tuple[str, str], set[Any]] = field(
        default_factory=lambda: defaultdict(set)
    )
    _details: dict[str, Mapping[str, Any]] = field(default_factory=dict)
    _views: dict[str, Notes] = field(default_factory=dict, init=False)

    @classmethod
    def beside(cls, notes: Notes) -> "FleetNotes":
        """Return notes that share the warnings and the user's values of `notes`."""
        return cls(**vars(notes))

    def about(self, estimator: str) -> Notes:
        if estimator not in self._views:
            self._views[estimator] = super().about(estimator)
        return self._views[estimator]

    def assume(self, name: str, value: V, details: Mapping[str, Any] | None = None) -> V:
        self._values[name, self.estimator].add(value)
        if details:
            self._details[name] = details
        return value

    def write_to(self, notes: Notes) -> None:
        for (name, estimator), values in self._values.items():
            notes.about(estimator).assume(name, _summary(values), self._details.get(name))


def _summary(values: set[Any]) -> Any:
    if len(values) == 1:
        return next(iter(values))
    if any(isinstance(value, str) for value in values):
        return _("By row: {values}", values=", ".join(sorted(map(str, values))))
    return _("By row: {least:.6g} to {most:.6g}", least=min(values), most=max(values))
