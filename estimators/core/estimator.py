"""An estimator: the one definition behind its route, its command and its form."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Annotated, Any, ClassVar, Self

import numpy as np
from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    ModelWrapValidatorHandler,
    PrivateAttr,
    model_validator,
)

from ecomarpol.common.errors import FieldError, InvalidFields, InvalidInput
from ecomarpol.common.input_files import InputFile, input_file
from ecomarpol.common.language import _, listed
from ecomarpol.common.validation import validate
from ecomarpol.estimators.core.coefficients import Overrides
from ecomarpol.estimators.core.estimate import Estimate, recorded
from ecomarpol.estimators.core.headlines import IN_PROPORTION, RERUN
from ecomarpol.estimators.core.inputs import Inputs, field
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ranges import note_swings
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.core.typical import size_warnings
from ecomarpol.gis_layers import Track
from ecomarpol.gis_layers.tracks.track import LegKind


class EstimatorInputs(Inputs):
    coefficients: Overrides = Field(default_factory=dict)


class LogInputs(EstimatorInputs):
    """The inputs of an estimator that can work from a log."""

    max_gap_s: Annotated[
        float | None,
        field(
            "Gap limit",
            "With a log: a longer silence adds to no total. 3600 unless given.",
            unit="s",
            gt=0,
            le=366 * 86_400,
        ),
    ] = None


FromShip = Mapping[str, str | Callable[[Ship, Notes], Any]]
"""For some fields, the ship's field of the same meaning, or a function that works them out."""


def particulars(wanted: FromShip, ship: Ship, notes: Notes) -> dict[str, Any]:
    return {
        name: getattr(ship, how) if isinstance(how, str) else how(ship, notes)
        for name, how in wanted.items()
    }


class _ShipAlone(EstimatorInputs):
    ship: Ship


def _required_unless_ship(schema: dict[str, Any], model: Any) -> None:
    required = schema.get("required", [])
    if supplied := [name for name in required if name in model.from_ship({})]:
        schema["required"] = [name for name in required if name not in supplied]
        schema["anyOf"] = [{"required": supplied}, {"required": ["ship"]}]


class ShipInputs(EstimatorInputs):
    """The inputs of an estimator that has fields of its own for the little it needs of a ship."""

    model_config = ConfigDict(json_schema_extra=_required_unless_ship)
    FROM_SHIP: ClassVar[FromShip] = {}

    ship: Annotated[
        Ship | None, field("Ship", "It supplies the fields about the ship that are not given.")
    ] = None
    _taken: frozenset[str] = PrivateAttr(frozenset())
    _notes: Notes | None = PrivateAttr(None)

    @property
    def taken_from_ship(self) -> frozenset[str]:
        return self._taken

    @classmethod
    def from_ship(cls, given: Mapping[str, Any]) -> FromShip:
        """Return `FROM_SHIP`, or what stands for it where that depends on the other inputs."""
        return cls.FROM_SHIP

    @model_validator(mode="wrap")
    @classmethod
    def _take_from_ship(cls, data: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        if not isinstance(data, Mapping) or "ship" not in (given := cls.tidied(data)):
            return handler(data)
        alone = validate(_ShipAlone, {name: given.get(name) for name in _ShipAlone.model_fields})
        notes = Notes("", alone.ship.coefficients | alone.coefficients)
        notes.warn(*size_warnings(alone.ship))
        wanted = {name: how for name, how in cls.from_ship(given).items() if name not in given}
        taken = cls.tidied(particulars(wanted, alone.ship, notes))
        inputs = handler(taken | given | {"ship": alone.ship})
        inputs._taken, inputs._notes = frozenset(taken), notes
        return inputs


def notes_for(estimator: str, inputs: EstimatorInputs) -> Notes:
    """Begin an estimate's notes. Coefficients beside a ship go before the ship's own."""
    ship = getattr(inputs, "ship", None)
    notes = Notes(
        estimator, (ship.coefficients if isinstance(ship, Ship) else {}) | inputs.coefficients
    )
    if isinstance(inputs, ShipInputs) and inputs._notes:
        notes.absorb(inputs._notes)
    return notes


@dataclass(frozen=True)
class Question:
    """What an estimator was asked, once checked."""

    inputs: Any
    """An instance of its input model, with the table's contents."""
    given: dict[str, Any]
    tables: list[InputFile]


@dataclass(frozen=True)
class Estimator:
    name: str
    title: str
    summary: str
    input_model: type[EstimatorInputs]
    result_model: type[BaseModel]
    example: dict[str, Any]
    """Valid input without a log."""
    compute: Callable[[Any, Track | None, Notes], BaseModel]
    read_table: Callable[[Path, Mapping[str, Any]], Mapping[str, Any]] | None = None
    """Takes a user's CSV or XLSX file and the other inputs, and returns all the inputs."""

    @property
    def takes_log(self) -> bool:
        return issubclass(self.input_model, LogInputs)

    def run(
        self,
        inputs: Mapping[str, Any] | BaseModel,
        track: Track | None = None,
        *,
        table: str | PathLike[str] | None = None,
    ) -> "Estimate[Any]":
        """Estimate. `table` is a CSV or XLSX file, for an estimator that takes one."""
        return self.answer(self.question(inputs, table), track)

    def question(
        self, inputs: Mapping[str, Any] | BaseModel, table: str | PathLike[str] | None = None
    ) -> Question:
        """Check the inputs: the first half of `run`, for a caller that has a log yet to read."""
        whole = inputs
        if table:
            if not self.read_table:
                raise InvalidInput(_("{name} takes no table.", name=self.name), field="table")
            try:
                whole = self.read_table(Path(table), recorded(inputs))
            except InvalidInput as error:
                error.default_field("table")
                raise
        checked = validate(self.input_model, whole)
        tables = [input_file("table", Path(table))] if table else []
        return Question(checked, recorded(inputs, checked), tables)

    def answer(self, question: Question, track: Track | None = None) -> "Estimate[Any]":
        checked = question.inputs
        notes = notes_for(self.name, checked)
        if track is not None:
            if not isinstance(checked, LogInputs):
                raise InvalidInput(_("{name} takes no log.", name=self.name), field="log")
            notes.warn(*track.quality.warnings)
            if checked.max_gap_s not in (None, track.quality.max_gap_s):
                notes.warn(
                    _(
                        "The log was read with a gap limit of {max_gap_s:g} s, which the totals "
                        "follow. Give max_gap_s to the reader to change it.",
                        max_gap_s=track.quality.max_gap_s,
                    )
                )
        result = self.compute(checked, track, notes)
        if self.name in RERUN and track is None:
            figures = [one.figure for one in RERUN[self.name]]
            note_swings(partial(self.compute, checked, None), result, figures, notes)
        if self.name in IN_PROPORTION:
            default, figure = IN_PROPORTION[self.name]
            notes.moves_in_proportion(default, figure, getattr(result, figure))
        return notes.estimate(result, question.given, track, question.tables)


def check_plan(inputs: Inputs, names: list[str], track: Track | None, notes: Notes) -> None:
    """Require the inputs that describe a planned voyage, unless a log takes their place."""
    given = [name for name in names if getattr(inputs, name) is not None]
    if track is not None and given:
        notes.warn(_("The log was used in place of {names}.", names=listed(given)))
    if track is None and given != names:
        message = _("Is required, unless a log is given.")
        raise InvalidFields([FieldError(name, message) for name in names if name not in given])


def covered_s(track: Track, notes: Notes) -> float:
    """Return the logged time, which includes time at rest."""
    unknown = np.flatnonzero(track.leg_kind != LegKind.LOGGED)
    if len(unknown) == len(track.leg_kind):
        if not track.quality.lines_read:  # the reader says so itself
            notes.warn(
                _(
                    "No two fixes are close enough in time to count as logged, so every total is "
                    "zero. Raise the gap limit."
                )
            )
        return 0
    unknown_s = (track.time_s[unknown + 1] - track.time_s[unknown]).sum()
    return round(float(track.time_s[-1] - track.time_s[0] - unknown_s), 3)


def is_planned(track: Track) -> bool:
    return track.quality.format == "route"
