"""Naming a user's file so that it can be known again, without keeping it."""

import hashlib
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, Field

Part = Literal["log", "table"]


class InputFile(BaseModel, defer_build=True):
    part: Part = Field(description="The part of the request that it goes in")
    name: str
    size_bytes: int
    sha256: str


def input_file(part: Part, path: Path) -> InputFile:
    with path.open("rb") as file:
        sha256 = hashlib.file_digest(file, "sha256").hexdigest()
        return InputFile(part=part, name=path.name, size_bytes=file.tell(), sha256=sha256)
