"""Saving the files of a request, under names that any disk takes."""

import re
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import IO

NamedStream = tuple[str, IO[bytes]]
_MAX_NAME_BYTES = 200


def save_files(folder: Path, files: Sequence[NamedStream]) -> list[Path]:
    """Write each file into a numbered folder, so that it keeps its name for messages."""
    paths = []
    for number, (name, stream) in enumerate(files):
        path = folder / f"{number:05}" / _safe_name(name)
        path.parent.mkdir(parents=True)
        with path.open("wb") as file:
            shutil.copyfileobj(stream, file, 1 << 20)
        paths.append(path)
    return paths


def _safe_name(name: str) -> str:
    """Keep letters of any alphabet, within what every file system takes."""
    plain = re.sub(r"[^\w .,()+-]", "_", re.split(r"[/\\]", name)[-1])
    plain = plain.encode()[-_MAX_NAME_BYTES:].decode(errors="ignore").strip(" .")
    return re.sub(r"(?i)^(?=(con|prn|aux|nul|com\d|lpt\d)(\.|$))", "_", plain) or "log"
