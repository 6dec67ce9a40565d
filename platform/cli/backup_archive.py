"""A data folder as one ZIP file: `data/…`, and a manifest that lists the files that count."""

import shutil
import tempfile
import zlib
from contextlib import suppress
from datetime import UTC, datetime
from fnmatch import fnmatch
from importlib.metadata import version
from pathlib import Path, PurePosixPath, PureWindowsPath
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile, is_zipfile

from pydantic import BaseModel, ValidationError

from ecomarpol.common.data_folder import MARKER, check_format
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.storage import flush, replacing

FORMAT_VERSION = 1
MANIFEST = "ecomarpol-backup.json"
_MAX_MANIFEST_BYTES = 500 * 10**6
_PASSING_AT_TOP = ("tmp", "imports", "queue.db*", "admitted*", "lost+found")
_PASSING = (".*", "*.lock", "*.partial", "writing-*", "deleted-*")
_WRITTEN_LAST = ("upload.json", "state.json")
"""Each says that the files beside it are whole, so it is copied before they are even listed."""


class _Versioned(BaseModel):
    format_version: int


class _Manifest(_Versioned):
    release: str
    made_utc: datetime
    files: list[str]


def write_backup(data_dir: Path, target: Path) -> int:
    """Write the archive whole or not at all, and return how many files it holds."""
    try:
        _check_backup(data_dir, target)
        with replacing(target) as partial:
            partial.touch(0o600)  # it holds the administrator's secret
            with ZipFile(partial, "w", ZIP_DEFLATED, compresslevel=1) as archive:
                manifest = _Manifest(
                    format_version=FORMAT_VERSION,
                    release=version("ecomarpol"),
                    made_utc=datetime.now(UTC),
                    files=_add_folder(archive, data_dir, PurePosixPath()),
                )
                archive.writestr(MANIFEST, manifest.model_dump_json(indent=1))
    except OSError as error:
        raise InvalidInput(f"{target} was not written: {_reason(error)}.") from None
    return len(manifest.files)


def _check_backup(data_dir: Path, target: Path) -> None:
    if not any((data_dir / name).exists() for name in (MARKER, "uploads", "layers", "currents")):
        raise InvalidInput(f"{data_dir} is not a data folder. Name one with --data-dir.")
    check_format(data_dir)
    if target.resolve().is_relative_to(data_dir.resolve()):
        raise InvalidInput("Put the backup outside the data folder.")
    if not target.parent.is_dir():
        raise InvalidInput(f"There is no folder {target.parent}.")
    if target.exists() and not _is_backup(target):
        raise InvalidInput(f"{target} exists and is not a backup. Choose another name.")


def _is_backup(path: Path) -> bool:
    if not is_zipfile(path):
        return False
    with suppress(BadZipFile), ZipFile(path) as archive:
        return MANIFEST in archive.namelist()
    return False


def _add_folder(archive: ZipFile, data_dir: Path, inner: PurePosixPath) -> list[str]:
    """The site replaces files whole and renames a folder to delete it, so no lock is needed."""
    folder, added = data_dir / inner, []
    for name in _WRITTEN_LAST:
        added += _add_file(archive, data_dir, inner / name)
    with suppress(FileNotFoundError):
        for name in sorted(entry.name for entry in folder.iterdir()):
            if name not in _WRITTEN_LAST and not _is_passing(inner / name):
                add = _add_folder if (folder / name).is_dir() else _add_file
                added += add(archive, data_dir, inner / name)
    return added if folder.is_dir() else []  # deleted meanwhile, so only a part was copied


def _is_passing(inner: PurePosixPath) -> bool:
    if inner.parts[0] == "uploads" and "files" in inner.parts[2:3]:  # users name these
        return False
    if inner.match("inventories/*/input"):  # deleted file by file as the run ends
        return True
    patterns = _PASSING + (_PASSING_AT_TOP if len(inner.parts) == 1 else ())
    return any(fnmatch(inner.name, pattern) for pattern in patterns)


def _add_file(archive: ZipFile, data_dir: Path, inner: PurePosixPath) -> list[str]:
    if (path := data_dir / inner).is_file():
        with (
            suppress(FileNotFoundError),
            path.open("rb") as file,
            archive.open(f"data/{inner}", "w", force_zip64=True) as member,
        ):
            shutil.copyfileobj(file, member, 1 << 20)
            return [str(inner)]
    return []


def restore_backup(source: Path, data_dir: Path) -> int:
    """Fill an empty folder, or leave it empty, and return how many files it got."""
    try:
        if data_dir.exists() and any(one.name != "lost+found" for one in data_dir.iterdir()):
            raise InvalidInput(
                f"{data_dir} is not empty. Stop the site and move that folder away, or name "
                "another with --data-dir."
            )
        with ZipFile(source) as archive:
            names = _listed_files(archive, source)
            _unpack(archive, names, data_dir)
    except (BadZipFile, EOFError, KeyError, RuntimeError, ValidationError, zlib.error):
        raise InvalidInput(f"{source} is damaged, or is not an ecomarpol backup.") from None
    except OSError as error:
        raise InvalidInput(f"Nothing was restored: {_reason(error)}.") from None
    return len(names)


def _listed_files(archive: ZipFile, source: Path) -> list[str]:
    with archive.open(MANIFEST) as file:
        text = file.read(_MAX_MANIFEST_BYTES)
    if (found := _Versioned.model_validate_json(text).format_version) > FORMAT_VERSION:
        raise InvalidInput(
            f"{source} has backup format {found}, and this release reads up to {FORMAT_VERSION}. "
            "Upgrade ecomarpol."
        )
    names = _Manifest.model_validate_json(text).files
    for name in names:
        path = PureWindowsPath(name)  # which parts at either kind of slash, and knows drives
        if path.anchor or ".." in path.parts or not path.parts or "\0" in name:
            raise InvalidInput(f"{source} holds a path that leads outside the folder: {name}")
    return names


def _unpack(archive: ZipFile, names: list[str], data_dir: Path) -> None:
    needed_bytes = sum(archive.getinfo(f"data/{name}").file_size for name in names)
    data_dir.mkdir(mode=0o700, parents=True, exist_ok=True)
    if needed_bytes > (free_bytes := shutil.disk_usage(data_dir).free):
        raise InvalidInput(
            f"The backup unpacks to {needed_bytes / 1e6:,.0f} MB, and {data_dir} has "
            f"{free_bytes / 1e6:,.0f} MB free."
        )
    # Inside the folder, which may be a disk of its own. Only plain files are made, never links.
    with tempfile.TemporaryDirectory(dir=data_dir, prefix=".restoring-") as unpacked:
        for name in names:
            (path := Path(unpacked, name)).parent.mkdir(parents=True, exist_ok=True)
            with archive.open(f"data/{name}") as member, path.open("wb") as file:
                shutil.copyfileobj(member, file, 1 << 20)
            flush(path)
        try:
            check_format(Path(unpacked))
        except InvalidInput:
            raise InvalidInput(
                "The backup holds the data folder of a newer release. Upgrade ecomarpol."
            ) from None
        for entry in list(Path(unpacked).iterdir()):
            entry.chmod(0o700 if entry.is_dir() else 0o600)
            entry.rename(data_dir / entry.name)
    flush(data_dir)


def _reason(error: OSError) -> str:
    return f"{error.strerror} ({error.filename})" if error.filename else str(error.strerror)
