"""Uploaded logs and their results on disk.

    uploads/UPLOAD/upload.json       format version and expiry
    uploads/UPLOAD/files/N/NAME      the files, in the order given
    uploads/UPLOAD/results/RESULT/   order.json, state.json, answer.json, stretches.json

A record's id is UPLOAD followed by RESULT. Both are random, and knowing them is the only key.
"""

import json
import logging
import re
import secrets
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel, Field

from ecomarpol.common.archives import GZIP_MARK, ZIP_MARK
from ecomarpol.common.data_folder import check_format
from ecomarpol.common.json_text import json_text
from ecomarpol.common.language import SOURCE_LANGUAGE
from ecomarpol.common.storage import flush, remove_folder, remove_older, replacing
from ecomarpol.platform.reports.runs import ReadingOptions
from ecomarpol.platform.store.job import Gone, Job, State, read_or_gone
from ecomarpol.platform.store.uploads import NamedStream, save_files

Kind = Literal["track", "voyage"]
FORMAT_VERSION = 1
_UPLOAD_DIGITS, _RESULT_DIGITS = 32, 16
_ABANDONED_AFTER_S = 3600
_USUAL_PACKING_RATIO = 10
_log = logging.getLogger(__name__)


class VoyageRequest(BaseModel):
    kind: Kind
    options: ReadingOptions
    ship: dict[str, Any] | None = Field(None, description="As given, without the defaults")
    fill_gaps: bool = False
    with_private_layers: bool = Field(False, description="Then only the administrator may see it")
    language: str = Field(SOURCE_LANGUAGE, description="Of the warnings and labels in the result")


@dataclass(frozen=True)
class Upload:
    folder: Path

    @property
    def data_dir(self) -> Path:
        return self.folder.parents[1]

    @property
    def paths(self) -> list[Path]:
        return sorted(self.folder.glob("files/*/*"))

    @property
    def likely_unpacked_bytes(self) -> int:
        total = 0
        for path in self.paths:
            with path.open("rb") as file:
                is_packed = file.read(2) in (GZIP_MARK, ZIP_MARK)
            total += path.stat().st_size * (_USUAL_PACKING_RATIO if is_packed else 1)
        return total

    @property
    def expires(self) -> datetime:
        described = json.loads(read_or_gone(self.folder / "upload.json"))
        if described["format_version"] > FORMAT_VERSION:
            raise RuntimeError("this upload was stored by a newer release of ecomarpol")
        return datetime.fromisoformat(described["expires_utc"])

    def add_record(self, asked: VoyageRequest, state: State) -> "Record":
        record = Record(self, self.folder / "results" / secrets.token_hex(_RESULT_DIGITS // 2))
        try:
            record.folder.mkdir()
            flush(record.folder.parent)
            record.write("order.json", asked.model_dump_json())
            record.set_state(state)
        except FileNotFoundError:
            raise Gone from None
        except OSError:
            record.discard()
            raise
        return record

    def delete(self) -> None:
        remove_folder(self.folder, via=self.folder.parent)


@dataclass(frozen=True)
class Record(Job):
    """One request about an upload, and its answer."""

    upload: Upload
    folder: Path

    @property
    def id(self) -> str:
        return self.upload.folder.name + self.folder.name

    @property
    def request(self) -> VoyageRequest:
        return VoyageRequest.model_validate_json(self.read("order.json"))

    @property
    def language(self) -> str:
        return self.request.language

    @property
    def answer(self) -> dict[str, Any]:
        return json.loads(self.read("answer.json"))

    @property
    def stretches_json(self) -> bytes:
        return self.read("stretches.json")

    def finish(self, answer: dict[str, Any], stretches: dict[str, Any]) -> None:
        for name, content in (("answer.json", answer), ("stretches.json", stretches)):
            self.write(name, json_text(content, separators=(",", ":")))
        self.set_state(State(status="done", progress=1))

    def discard(self) -> None:
        """Remove this record, and the log too unless another record rests on it."""
        remove_folder(self.folder, via=self.upload.folder.parent)
        if not any(self.upload.folder.glob("results/*/state.json")):
            self.upload.delete()


class VoyageStore:
    def __init__(self, data_dir: Path) -> None:
        check_format(data_dir)
        self._folder = data_dir / "uploads"
        self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)

    def add_upload(self, files: Sequence[NamedStream], keep_days: float) -> Upload:
        upload = Upload(self._folder / secrets.token_hex(_UPLOAD_DIGITS // 2))
        expires = datetime.now(UTC) + timedelta(days=keep_days)
        described = {"format_version": FORMAT_VERSION, "expires_utc": expires.isoformat()}
        with replacing(upload.folder) as folder:
            (folder / "results").mkdir(parents=True)
            save_files(folder / "files", files)
            (folder / "upload.json").write_text(json_text(described), encoding="utf-8")
        return upload

    def record(self, record_id: str) -> Record:
        if not re.fullmatch(f"[0-9a-f]{{{_UPLOAD_DIGITS + _RESULT_DIGITS}}}", record_id):
            raise Gone
        upload = Upload(self._folder / record_id[:_UPLOAD_DIGITS])
        record = Record(upload, upload.folder / "results" / record_id[_UPLOAD_DIGITS:])
        if upload.expires <= datetime.now(UTC) or not (record.folder / "state.json").exists():
            raise Gone
        return record

    def records(self) -> Iterator[Record]:
        for state in self._folder.glob("*/results/*/state.json"):
            yield Record(Upload(state.parents[2]), state.parent)

    def remove_expired(self) -> None:
        """Also remove the uploads that a crash left with no record, and so with no link."""
        for folder in list(self._folder.glob("[0-9a-f]" * _UPLOAD_DIGITS)):
            upload = Upload(folder)
            try:
                with suppress(Gone):
                    if upload.expires <= datetime.now(UTC):
                        upload.delete()
            except (OSError, ValueError, KeyError, TypeError, RuntimeError) as error:
                _log.warning("The upload %s… is left alone: %r", folder.name[:8], error)
                continue
            if not any(folder.glob("results/*/state.json")):
                remove_older([folder], _ABANDONED_AFTER_S)
