"""Running an estimator on what a user sent, and making its report."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from pydantic import BaseModel, Field

from ecomarpol import gis_layers
from ecomarpol.common.archives import Progress
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _, format_date, format_number, ngettext
from ecomarpol.common.validation import validate
from ecomarpol.estimators import ESTIMATORS, Assumption, Estimate, Estimator
from ecomarpol.estimators.core.estimator import ShipInputs
from ecomarpol.estimators.core.inputs import choice_labels
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.gis_layers import Track
from ecomarpol.platform.reports.cautions import UNCONFIRMED_FLAG, leading_lines, unconfirmed_line
from ecomarpol.platform.reports.model import Cell, Report, Section, Table
from ecomarpol.platform.samples import samples_among

if TYPE_CHECKING:
    from ecomarpol.estimators import Inventory


class ReadingOptions(BaseModel):
    """The keyword arguments of `read_track`, as typed."""

    vessel: str | None = Field(None, description="MMSI or name, where the log holds several")
    columns: str | None = Field(None, description="For a table with no header: id,lon,lat,time")
    date: str | None = Field(None, description="UTC date of the first fix, where the log has none")
    max_gap_s: str | None = Field(None, description="A longer interval is a gap; 3600 by default")

    def as_inputs(self) -> dict[str, Any]:
        """Without a log only the gap limit has a use: for a track among an estimator's inputs."""
        given = self.model_dump(exclude_none=True)
        if name := next((name for name in given if name != "max_gap_s"), None):
            raise InvalidInput(
                _("{name} tells how to read a log, and none was given.", name=name), field=name
            )
        return given


@dataclass(frozen=True)
class Run:
    """All that a report is made from, whether the estimate is fresh or was stored."""

    name: str
    """That of its estimator, or `inventory`."""
    inputs: Any
    """An instance of the input model."""
    estimate: "Estimate[Any]"
    track: Track | None = None
    log_names: Sequence[str] = ()
    drawn: Any = None
    """What pictures need and a result lacks: a voyage's stretches, or an `Inventory`."""

    @classmethod
    def of_voyage(
        cls, estimate: "Estimate[Any]", ship: Ship, log_names: Sequence[str], drawn: Any = None
    ) -> Self:
        inputs = validate(ESTIMATORS["voyage"].input_model, {"ship": ship})
        return cls("voyage", inputs, estimate, log_names=log_names, drawn=drawn)

    @classmethod
    def of_inventory(cls, inventory: "Inventory") -> Self:
        return cls("inventory", inventory.result.options, inventory.estimate, drawn=inventory)

    @property
    def estimator(self) -> Estimator:
        return ESTIMATORS[self.name]

    @property
    def result(self) -> Any:
        return self.estimate.result

    @cached_property
    def report(self) -> Report:
        return report_of(self)


def checked_ship(document: dict[str, Any]) -> Ship:
    """Accept the fields on their own, or under `ship` as in an estimator's input."""
    inner = document.get("ship")
    is_wrapped = len(document) == 1 and isinstance(inner, dict)
    return validate(Ship, inner if is_wrapped else document, prefix="ship.")


def read_logs(
    paths: Sequence[Path], options: ReadingOptions, progress: Progress | None = None
) -> Track:
    track = gis_layers.read_track(paths, **options.model_dump(), progress=progress)
    track.quality.warnings[:0] = [_(one.credit) for one in samples_among(paths) if one.is_synthetic]
    return track


def run_estimator(
    estimator: Estimator,
    inputs: Mapping[str, Any],
    *,
    table: Path | None = None,
    logs: Sequence[Path] = (),
    options: ReadingOptions | None = None,
    progress: Progress | None = None,
) -> Run:
    """Read the table and the logs, if any, and estimate. The gap limit may be among the inputs."""
    if logs and not estimator.takes_log:
        raise InvalidInput(_("{name} takes no log.", name=estimator.name), field="log")
    question = estimator.question(inputs, table)
    checked, track = question.inputs, None
    if logs:
        options = options or ReadingOptions()
        if options.max_gap_s is None and checked.max_gap_s is not None:
            options = options.model_copy(update={"max_gap_s": f"{checked.max_gap_s:.4f}"})
        track = read_logs(logs, options, progress)
    return Run(
        estimator.name,
        checked,
        estimator.answer(question, track),
        track,
        [log.name for log in logs],
    )


def report_of(run: Run) -> Report:
    name = f"{__package__}.presenters.{run.name.replace('-', '_')}"
    report: Report = import_module(name).present(run) if find_spec(name) else _plain_report(run)
    report.title = report.title or _(run.estimator.title)
    report.inputs = report.inputs or list(given_inputs(run.inputs))
    report.assumptions = _in_words(run.estimate.assumptions, type(run.inputs))
    report.warnings = run.estimate.warnings
    report.leading = leading_lines(run.estimate)
    report.unconfirmed = unconfirmed_line(run.estimate.assumptions)
    if any(one.tone == "unconfirmed" for one in report.figures):
        for table in report.tables:  # the top of the report has said it
            table.tag = "" if table.tag == _(UNCONFIRMED_FLAG) else table.tag
    report.provenance = run.estimate.provenance()
    return report


def _in_words(assumptions: Sequence[Assumption], model: type[BaseModel]) -> list[Assumption]:
    """Give each assumed choice by its label, and each date in the reader's format."""
    labels = choice_labels(Ship) | choice_labels(model)

    def worded(one: Assumption) -> float | str:
        if re.fullmatch(r"\d{4}-\d\d-\d\d", text := str(one.value)):
            return format_date(date.fromisoformat(text))
        return _(labels.get(one.name, {}).get(text, "")) or one.value

    return [one.model_copy(update={"value": worded(one)}) for one in assumptions]


def given_inputs(inputs: BaseModel) -> Iterator[tuple[str, Cell, str]]:
    """Yield the label, value and unit of each input that the user gave."""
    for name, field in type(inputs).model_fields.items():
        value, extra = getattr(inputs, name), field.json_schema_extra
        described: Any = extra if isinstance(extra, dict) else {}
        title = _(field.title or name)
        is_taken = isinstance(inputs, ShipInputs) and name in inputs.taken_from_ship
        if name not in inputs.model_fields_set or value is None or is_taken:
            continue
        labels = described.get("labels", {})
        if isinstance(value, BaseModel):
            yield from given_inputs(value)
        elif name == "imo" or name.endswith("year"):  # they take no thousands separator
            yield title, str(value), ""
        elif isinstance(value, dict):
            yield from (
                (f"{title}: {_cell(k, labels)}", _cell(v, {}), "") for k, v in value.items()
            )
        else:
            yield title, _cell(value, labels), _(described.get("unit", ""))


def _cell(value: Any, labels: Mapping[str, str]) -> Cell:
    if isinstance(value, list | tuple):
        is_short = len(value) <= 12 and all(isinstance(one, int | float | str) for one in value)
        cells = (_cell(one, labels) for one in value if is_short)
        texts = (format_number(one) if isinstance(one, float) else str(one) for one in cells)
        return ", ".join(texts) or ngettext("{n:,} entry", "{n:,} entries", len(value))
    if isinstance(value, bool):
        return _(labels.get(str(value).lower(), N_("Yes") if value else N_("No")))
    if isinstance(value, int | float):
        return value
    if isinstance(value, date):
        return format_date(value)
    return _(labels[str(value)]) if str(value) in labels else str(value)[:200]


def _plain_report(run: Run) -> Report:
    rows = list(_flattened("", run.result.model_dump(mode="json")))
    columns = [_("Name"), _("Value")]
    return Report(sections=[Section(blocks=[Table(title=_("Result"), columns=columns, rows=rows)])])


def _flattened(name: str, value: Any) -> Iterator[list[Cell]]:
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _flattened(f"{name}.{key}".lstrip("."), inner)
    elif value is not None:
        yield [name, _cell(value, {})]
