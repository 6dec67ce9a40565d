"""The format version of a data folder. Every store checks it before it reads or writes."""

import json
from pathlib import Path

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.json_text import json_text
from ecomarpol.common.language import _

FORMAT_VERSION = 1
MARKER = "format.json"


def check_format(data_dir: Path) -> None:
    """Refuse a folder of a newer release. One with no marker is of version 1. Writes nothing."""
    marker = data_dir / MARKER
    try:
        version = json.loads(marker.read_bytes())["format_version"]
        is_newer = version > FORMAT_VERSION
    except (FileNotFoundError, NotADirectoryError):
        return
    except OSError as error:
        raise unusable(data_dir, error) from None
    except (ValueError, LookupError, TypeError):
        message = _(
            "{path} is damaged, so the data folder's format is unknown. Restore it from a backup.",
            path=marker,
        )
        raise InvalidInput(message) from None
    if is_newer:
        message = _(
            "The data folder {path} has format {found}, from a newer release of ecomarpol; this "
            "one reads format {known}. Nothing was changed. Upgrade, or use another folder.",
            path=data_dir,
            found=str(version),
            known=str(FORMAT_VERSION),
        )
        raise InvalidInput(message)


def prepare_folder(data_dir: Path) -> None:
    """Check a folder before writing to it; make it and mark it, if that is still to do."""
    from ecomarpol.common.storage import write_once  # only writers should wait for filelock

    check_format(data_dir)
    data_dir.mkdir(parents=True, exist_ok=True)
    write_once(data_dir / MARKER, json_text({"format_version": FORMAT_VERSION}).encode() + b"\n")


def unusable(data_dir: Path, error: OSError) -> InvalidInput:
    return InvalidInput(
        _("The data folder {path} cannot be used: {reason}.", path=data_dir, reason=error.strerror)
    )


def usual_data_dir() -> Path:
    from platformdirs import user_data_path  # slow to import

    return user_data_path("ecomarpol")
