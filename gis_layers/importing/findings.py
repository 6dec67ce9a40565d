"""What an import did to the data, and how the page, the terminal and the API tell it."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from pydantic import BaseModel, Field

from ecomarpol.common.language import _

MAX_LISTED_ROWS = 1000


@dataclass
class Findings:
    """Rows go by the index of the frame that was read: a table's row, or a feature's number."""

    rejected: dict[str, list[int]] = field(default_factory=dict)
    """Rows left out, by reason."""
    changed: dict[str, list[int]] = field(default_factory=dict)
    """Rows kept, by what was repaired or left empty."""
    notes: list[str] = field(default_factory=list)
    headings: list[str] = field(default_factory=list)
    columns: dict[str, str | None] = field(default_factory=dict)
    """For each thing that a column can supply, the heading that did."""

    def reject(self, rows: Iterable[int], reason: str) -> None:
        if listed := list(rows):
            self.rejected.setdefault(reason, []).extend(listed)

    def change(self, rows: Iterable[int], what: str) -> None:
        if listed := list(rows):
            self.changed.setdefault(what, []).extend(listed)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)


def some(names: Iterable[object], most: int = 12) -> str:
    """List the first few, and count the rest."""
    listed = list(names)
    shown = ", ".join(str(name)[:60] for name in listed[:most])
    if len(listed) <= most:
        return shown
    return _("{names} and {count:,} more", names=shown, count=len(listed) - most)


class Rows(BaseModel):
    reason: str
    count: int
    rows: list[int] = Field(description=f"The first {MAX_LISTED_ROWS} rows or features, from 1")


class Summary(BaseModel):
    id: str
    features: int
    rejected: list[Rows] = Field(description="Left out")
    changed: list[Rows] = Field(description="Kept, but repaired or with a cell left empty")
    notes: list[str]
    headings: list[str] = Field(description="The file's columns")
    columns: dict[str, str | None] = Field(description="The heading that was used for each field")


def summary_of(layer_id: str, features: int, findings: Findings) -> Summary:
    def listed(by_reason: dict[str, list[int]]) -> list[Rows]:
        return [
            Rows(reason=reason, count=len(rows), rows=rows[:MAX_LISTED_ROWS])
            for reason, rows in by_reason.items()
        ]

    return Summary(
        id=layer_id,
        features=features,
        rejected=listed(findings.rejected),
        changed=listed(findings.changed),
        notes=findings.notes,
        headings=findings.headings,
        columns=findings.columns,
    )
