"""The answer of an estimator, with its inputs recorded so that they can be sent again."""

import hashlib
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, Generic, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, Field, field_serializer, model_validator
from pydantic_core import from_json, to_json

from ecomarpol.common.input_files import InputFile
from ecomarpol.common.typed_text import read_number
from ecomarpol.estimators.core.coefficients import UNCATALOGUED, default_rows
from ecomarpol.estimators.core.inputs import Inputs

Status = Literal["confirmed", "unconfirmed"]
Kind = Literal["setting", "guess", "source"]
Standing = Literal["guess", "unconfirmed", "setting", "confirmed"]
R = TypeVar("R", bound=BaseModel)
MAX_COPIED_BYTES = 250_000
_MAX_ENTRIES_VISITED = 50


class Result(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False, defer_build=True)


class Assumption(BaseModel, defer_build=True):
    """A default that a result rests on."""

    name: str
    set_by: Literal["field", "coefficients"] | None = Field(
        None, description="Where a value of your own goes, under `name`; null for a fixed rule"
    )
    label: str
    value: int | float | str
    unit: str
    low: float | None = Field(None, description="With `high`, a plausible range, where known")
    high: float | None = None
    source: str
    status: Status = Field(
        description="Confirmed: read in a source, or checked against one. A setting has nothing "
        "to check, and is never unconfirmed"
    )
    kind: Kind = Field(
        "source",
        description="A choice of how to compute, a guess about this ship or case, or a figure "
        "from the literature or the law",
    )
    estimators: list[str] = Field(description="Those whose figures rest on it")

    @model_validator(mode="before")
    @classmethod
    def _with_kind(cls, given: Any) -> Any:
        """The catalogue has the kind, also for a result that was stored without one."""
        if not isinstance(given, dict):
            return given
        row = default_rows().get(str(given.get("name")).partition(".")[0], UNCATALOGUED)
        return {"kind": row["kind"]} | given

    @property
    def standing(self) -> Standing:
        """What a report calls it: its kind, or for a source, its status."""
        return self.status if self.kind == "source" else self.kind


class Influence(BaseModel, defer_build=True):
    """How far one assumption moves a headline figure, over the assumption's plausible range."""

    assumption: str = Field(description="Its `name`, or that which a family of them shares")
    label: str
    figure: str = Field(description="Its dotted name in `result`")
    figure_label: str
    value: float = Field(description="The figure as estimated")
    low: float = Field(description="The least that this assumption alone makes it")
    high: float

    @property
    def relative_span(self) -> float:
        return (self.high - self.low) / abs(self.value)


class Estimate(BaseModel, Generic[R], defer_build=True):
    result: R
    assumptions: list[Assumption]
    warnings: list[str]
    leading_assumptions: list[Influence] = Field(
        default_factory=list,
        description="Up to three that move the result most. Only one with a known range can lead",
    )
    version: str | None = Field(None, description="The release that computed it")
    estimator: str | None = Field(None, description="Its name, or `voyage`")
    inputs: dict[str, Any] | None = Field(
        None,
        description="As given. Sent again with the same files, they give the same result. One of "
        "over 250 kB stands as its `size_bytes` and `sha256`. Null in older results",
    )
    input_files: list[InputFile] = Field(default_factory=list)
    log_options: dict[str, str | float] = Field(
        default_factory=dict, description="How the log was read, where not by default"
    )

    @field_serializer("inputs", when_used="json-unless-none")
    def _inputs_as_json(self, inputs: dict[str, Any]) -> dict[str, Any]:
        return {name: as_json_value(value) for name, value in inputs.items()}

    def provenance(self) -> dict[str, Any]:
        """Return, as JSON values, what it takes to compute this again."""
        answer = {"result", "assumptions", "warnings", "leading_assumptions"}
        return self.model_dump(mode="json", exclude=answer)


def recorded(given: Any, read: Any = None) -> Any:
    """Copy inputs as given, less blank fields, and with typed numbers as validation `read` them."""
    if isinstance(given, BaseModel):
        given = {
            field.alias or name: getattr(given, name)
            for name, field in type(given).model_fields.items()
            if name in given.model_fields_set and not field.exclude
        }
    if isinstance(given, Mapping):
        inner = dict(read) if isinstance(read, Mapping | BaseModel) else {}
        return {
            str(name): recorded(value, inner.get(name))
            for name, value in given.items()
            if not (isinstance(read, Inputs) and isinstance(value, str) and not value)
        }
    if isinstance(given, list | tuple):
        if 0 < len(given) <= _MAX_ENTRIES_VISITED and isinstance(given[0], Mapping | BaseModel):
            return [recorded(entry) for entry in given]
        return list(given)  # visiting each row would slow a large fleet
    if isinstance(given, str) and isinstance(read, bool):
        return read
    if isinstance(given, str) and type(read) in (int, float):
        with suppress(ValueError):
            if read_number(given, most=abs(read)) == read:
                return int(read) if float(read).is_integer() else read
    return given


def as_json_value(value: Any) -> Any:
    """Give a large input by its digest, which no estimator would mistake for the input itself."""
    text = to_json(value, fallback=_plain, inf_nan_mode="strings")
    if len(text) <= MAX_COPIED_BYTES:
        return from_json(text)
    return {"size_bytes": len(text), "sha256": hashlib.sha256(text).hexdigest()}


def _plain(value: Any) -> Any:
    """Take NumPy's numbers and arrays, which Python callers pass."""
    return value.tolist() if hasattr(value, "tolist") else str(value)
