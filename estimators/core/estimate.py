"""The answer of an estimator."""

from typing import Any, Generic, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, Field, field_serializer

from ecomarpol.common.input_files import InputFile
from ecomarpol.estimators.core.recorded import as_json_value

Status = Literal["confirmed", "unconfirmed"]


class Result(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False, defer_build=True)


R = TypeVar("R", bound=BaseModel)


class Assumption(BaseModel):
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
    status: Status = Field(description="Confirmed: read in a source, or checked against one")
    estimators: list[str] = Field(description="Those whose figures rest on it")


class Estimate(BaseModel, Generic[R]):
    result: R
    assumptions: list[Assumption]
    warnings: list[str]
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
        return self.model_dump(mode="json", exclude={"result", "assumptions", "warnings"})
