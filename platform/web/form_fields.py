"""An input model's fields, as a form shows them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, Literal

from pydantic import BaseModel

from ecomarpol.common.language import N_, _


@dataclass(frozen=True)
class FormField:
    name: str
    title: str
    help: str
    kind: Literal["text", "number", "choice", "choices"]
    group: str = ""
    """In English, since templates choose by it."""
    unit: str = ""
    is_required: bool = False
    labels: dict[str, str] | None = None
    default_label: str | None = None

    def with_choices(self, labels: dict[str, str]) -> "FormField":
        """Return it as a list to choose from, where the choices depend on the site."""
        return replace(self, kind="choice", labels=labels, is_required=True)


def form_fields(model: type[BaseModel]) -> dict[str, FormField]:
    """Return the fields that a control can hold, those of inner models by dotted name."""
    schema = _schema(model)
    return {field.name: field for field in _fields(schema, schema.get("$defs", {}), "")}


@cache
def _schema(model: type[BaseModel]) -> dict[str, Any]:
    return model.model_json_schema()


def grouped_fields(model: type[BaseModel]) -> dict[str, list[FormField]]:
    """Return the fields that have a group, by group, the required ones first."""
    groups: dict[str, list[FormField]] = {}
    for field in sorted(form_fields(model).values(), key=lambda field: not field.is_required):
        if field.group:
            groups.setdefault(field.group, []).append(field)
    return groups


def _fields(schema: dict[str, Any], models: dict[str, Any], prefix: str) -> Iterator[FormField]:
    # A form has the single fields, which are required since it sends no ship.
    required = [*schema.get("required", []), *schema.get("anyOf", [{}])[0].get("required", [])]
    for name, described in schema.get("properties", {}).items():
        references = [one["$ref"] for one in described.get("anyOf", [described]) if "$ref" in one]
        for reference in references:
            yield from _fields(models[reference.rpartition("/")[2]], models, f"{prefix}{name}.")
        if not references and described.get("type") != "object":
            yield _form_field(prefix + name, described, name in required)


def _form_field(name: str, described: dict[str, Any], is_required: bool) -> FormField:
    types = {one.get("type") for one in described.get("anyOf", [described])}
    labels = described.get(
        "labels", {"true": N_("Yes"), "false": N_("No")} if "boolean" in types else None
    )
    if order := described.get("items", described).get("enum"):  # a schema sorts its keys
        labels = labels and {value: labels[value] for value in order}
    labels = labels and {value: _(label) for value, label in labels.items()}
    kind: Any = "number" if types & {"number", "integer"} else "text"
    if labels:
        kind = "choices" if "array" in types else "choice"
    default = described.get("default")
    default_key = str(default).lower() if isinstance(default, bool) else default
    return FormField(
        name=name,
        title=_(described["title"]),
        help=_(described.get("description", "")),
        kind=kind,
        group=described.get("group", ""),
        unit=_(described.get("unit", "")),
        is_required=is_required,
        labels=labels,
        default_label=labels.get(default_key) if labels else None,
    )
