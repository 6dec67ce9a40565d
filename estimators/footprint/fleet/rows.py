"""Parting the rows that can run from those that cannot."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache, lru_cache
from typing import Any, Generic, NoReturn, TypeVar

from pydantic import ConfigDict, TypeAdapter, field_validator, model_validator

from ecomarpol.common.errors import FieldError, InvalidFields, InvalidInput
from ecomarpol.common.language import _, pgettext
from ecomarpol.common.typed_text import folded
from ecomarpol.common.validation import validate
from ecomarpol.estimators.core.inputs import Inputs
from ecomarpol.estimators.footprint.fleet.table import COLUMNS, Origin, heading
from ecomarpol.estimators.footprint.fleet.totals import Problem
from ecomarpol.estimators.footprint.fleet.voyage import Voyage

_OTHER_NAMES = {"from": "from_port", "to": "to_port", "departure_date": "date"}
_OTHER_SHAPES = {"ship", *_OTHER_NAMES}
MAX_FAULTS = 10_000
_LONGEST_NAME = 200
_MAX_LISTED_ROWS, _MAX_LISTED_PROBLEMS = 12, 200
M = TypeVar("M", bound=Inputs)


class RowChecker(Generic[M]):
    """Validates thousands of rows at a fraction of the cost of validating each alone.

    The model stays the only definition: it reads each distinct cell, and explains each faulty row.
    """

    def __init__(self, model: type[M]) -> None:
        class Read(model):  # type: ignore[valid-type, misc]
            """For rows whose names are exact and whose cells have been read."""

            model_config = ConfigDict(strict=True)
            # Overriding the two validators by name spares a call of Python for every cell.
            _tidy_names_and_blanks = model_validator(mode="after")(lambda row: row)
            _read_as_typed = field_validator("coefficients")(lambda given: given)

        self._model, self._validate = model, TypeAdapter(Read).validator.validate_python
        self._read = lru_cache(maxsize=16_384)(self._read_cell)

    def check(self, row: Any) -> M:
        """Do as `validate`."""
        try:
            cells, read = row.copy(), self._read
            for name, cell in row.items():
                if type(cell) is str and not (name == "name" and cell.strip()):
                    cells[name] = read(name, cell)
                elif type(cell) is list:
                    cells[name] = read(name, tuple(cell))
            return self._validate(cells)
        except (AttributeError, LookupError, TypeError, ValueError):
            return validate(self._model, row)

    def _read_cell(self, name: str, cell: object) -> object:
        if not str(cell).strip():
            raise ValueError
        value = self._model.read_field(name, cell)
        return int(value) if type(value) is float and value.is_integer() else value  # for a year


class FleetRows:
    def __init__(self, rows: Sequence[Any], origin: Origin | None) -> None:
        self.voyages: dict[int, Voyage] = {}
        """By row number."""
        self.problems: list[Problem] = []
        self._headings = (
            {name: heading(name) for name in COLUMNS} | origin.headings if origin else {}
        )
        numbers = origin.row_numbers if origin else range(1, len(rows) + 1)
        faults, check = origin.faults if origin else {}, _checker().check
        for number, row in zip(numbers, rows, strict=True):
            try:
                if number in faults:
                    raise InvalidFields([faults[number]])
                self.voyages[number] = check(_flat(row))
            except InvalidInput as error:
                self._report(number, _name_in(row), error.errors)
            if len(self.problems) > MAX_FAULTS:  # each costs far more than a sound row
                self._refuse(
                    _("There are over {most:,} faults. Mend these first.", most=MAX_FAULTS)
                )

    def leave_out(self, number: int, errors: Iterable[FieldError]) -> None:
        self._report(number, self.voyages.pop(number).name, errors)

    def require_some(self) -> None:
        if not self.voyages:
            verdict = _("None can be used.")
            if (more := len(self.problems) - _MAX_LISTED_PROBLEMS) > 0:
                verdict += " " + _("There are {count:,} more faults.", count=more)
            self._refuse(verdict)

    def _refuse(self, verdict: str) -> NoReturn:
        listed = self.problems[:_MAX_LISTED_PROBLEMS]
        errors = [FieldError(_place(one), one.message) for one in listed]
        raise InvalidFields([FieldError("rows", verdict), *errors])

    def _report(self, number: int, name: str | None, errors: Iterable[FieldError]) -> None:
        for error in errors:
            column = "" if error.field == "input" else self._headings.get(error.field, error.field)
            problem = Problem(row=number, name=name, column=column[:200], message=error.message)
            self.problems.append(problem)


def rows_text(numbers: Sequence[int]) -> str:
    """Name some rows, as the object of a verb or a preposition: "rows 3, 7 and 9"."""
    *firsts, last = map(str, numbers[:_MAX_LISTED_ROWS])
    if len(numbers) > _MAX_LISTED_ROWS:
        more = len(numbers) - _MAX_LISTED_ROWS
        first = ", ".join([*firsts, last])
        return pgettext("object", "rows {first} and {count:,} more", first=first, count=more)
    if firsts:
        return pgettext("object", "rows {first} and {last}", first=", ".join(firsts), last=last)
    return pgettext("object", "row {row}", row=last)


def _place(problem: Problem) -> str:
    return ", ".join(filter(None, [_("Row {row}", row=problem.row), problem.column]))


@cache
def _checker() -> RowChecker[Voyage]:
    return RowChecker(Voyage)


def _flat(row: Any) -> Any:
    """Take the ship's fields also from `ship`, and a route's names for its own."""
    if not isinstance(row, dict) or _OTHER_SHAPES.isdisjoint(row):
        return row
    pairs = list(row.items())
    if isinstance(ship := row.get("ship"), Mapping):
        pairs = [*ship.items(), *(pair for pair in pairs if pair[0] != "ship")]
    flat: dict[str, Any] = {}
    for given, value in pairs:
        if flat.setdefault(name := _OTHER_NAMES.get(str(given), str(given)), value) != value:
            raise InvalidInput(_("Is given twice, with different values."), field=name)
    return flat


def _name_in(row: Any) -> str | None:
    cells = row.items() if isinstance(row, Mapping) else ()
    names = (value for key, value in cells if folded(str(key)) == "name" and value is not None)
    return next((str(name)[:_LONGEST_NAME] for name in names), None)
