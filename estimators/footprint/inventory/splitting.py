"""The first stage: from files to shards on disk, and from those to partitions of whole vessels."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

import numpy as np

from ecomarpol.common.archives import Progress
from ecomarpol.common.arrays import Ints, run_starts
from ecomarpol.common.errors import InvalidInput, TooLarge
from ecomarpol.common.language import N_, _
from ecomarpol.estimators.footprint.inventory.model import InputFile
from ecomarpol.estimators.footprint.inventory.workers import Workers
from ecomarpol.estimators.footprint.inventory.workspace import Workspace, require_shared
from ecomarpol.gis_layers.tracks.dates import day_of
from ecomarpol.gis_layers.tracks.recording import MAX_RECORDS, Notes
from ecomarpol.gis_layers.tracks.shards import BUCKETS, Reading, Shard, Written, write_shard
from ecomarpol.gis_layers.tracks.traffic import Piece, pieces_of, read_piece

PARTITION_POSITIONS = 10**6
_PARTITIONS_PER_WORKER = 8  # so that none waits long for the last
_PACKED_WEIGHT = 5
_MAX_REMARKS = 5
_EITHER_WAY = N_(
    "Dates such as 01/06 in {name} can be read either way. They were read from {day} on. "
    "Write them as 2024-06-01 to leave no doubt."
)


@dataclass(frozen=True)
class _Part:
    order: tuple[int, int, int]
    """Of entry, sheet and block in the file."""
    name: str
    written: Written | None
    notes: Notes


@dataclass
class _File:
    path: Path
    size_bytes: int = 0
    parts: list[_Part] = field(default_factory=list)
    problems: dict[int, str] = field(default_factory=dict)
    """By piece."""

    def written(self) -> list[Written]:
        return [part.written for part in self.parts if part.written]

    def problem(self) -> str | None:
        if self.problems:
            return self.problems[min(self.problems)]
        written = self.written()
        has_rows = any(one.shard.rows for one in written)
        if any(one.usable_rows if has_rows else one.vessels for one in written):
            return None
        found = list(dict.fromkeys(text for part in self.parts for text in part.notes.found))
        opening = _("It has no AIS position with a vessel, a date and a time.")
        return " ".join([opening, *found[:_MAX_REMARKS]])


@dataclass
class Split:
    files: list[InputFile] = field(default_factory=list)
    shards: list[Shard] = field(default_factory=list)
    """In the order of the files."""
    bucket_rows: Ints = field(default_factory=lambda: np.zeros(BUCKETS, np.int64))
    dropped: Counter[str] = field(default_factory=Counter)
    warnings: list[str] = field(default_factory=list)

    def partitions(self, workers: int) -> list[range]:
        """Group the buckets. A partition passes `PARTITION_POSITIONS` by one bucket at most."""
        if self.bucket_rows.max() > MAX_RECORDS:
            raise TooLarge(
                _(
                    "A few vessels hold more than {most:,} positions. Run a shorter period.",
                    most=MAX_RECORDS,
                )
            )
        even = self.bucket_rows.sum() // (_PARTITIONS_PER_WORKER * workers) + 1
        before = np.cumsum(self.bucket_rows) - self.bucket_rows
        starts = run_starts(before // min(even, PARTITION_POSITIONS)).tolist()
        return [range(*ends) for ends in pairwise([*starts, BUCKETS])]


def split_files(paths: Sequence[Path], workers: Workers, progress: Progress) -> Split:
    files = [_File(path) for path in paths]
    pieces: list[tuple[int, Piece]] = []
    for number, file in enumerate(files):
        try:
            pieces += [(number, one) for one in pieces_of(file.path.absolute(), workers.size)]
            file.size_bytes = file.path.stat().st_size
        except InvalidInput as error:
            file.problems[0] = str(error)
    weights = [
        files[number].size_bytes / piece.shares * (_PACKED_WEIGHT if piece.is_packed else 1)
        for number, piece in pieces
    ]
    for (number, piece), outcome in workers.run(_split_piece, pieces, weights, progress):
        if isinstance(outcome, str):
            files[number].problems[piece.nth] = outcome
        else:
            files[number].parts += outcome
    return _summed(files)


def _split_piece(
    workspace: Workspace, item: tuple[int, Piece], progress: Progress
) -> list[_Part] | str:
    """Return what was written, or why the file is bad."""
    (number, piece), parts = item, []
    require_shared(piece.path)
    try:
        for block in read_piece(piece, workspace.track_options.columns, progress):
            order, written = (*block.source, block.number), None
            if block.recording:
                path = workspace.folder / "{}-{}-{}-{}.shard".format(number, *order)
                written = write_shard(path, block.recording, block.notes)
            parts.append(_Part(order, block.name, written, block.notes))
    except InvalidInput as error:
        return str(error)
    return parts


def _summed(files: list[_File]) -> Split:
    split, sources = Split(), defaultdict(list)
    remarks: defaultdict[str, dict[str, None]] = defaultdict(dict)
    for number, file in enumerate(files):
        file.parts.sort(key=lambda part: part.order)
        problem, name = file.problem(), file.path.name
        rows = 0 if problem else sum(one.shard.rows for one in file.written())
        split.files.append(
            InputFile(name=name, size_bytes=file.size_bytes, positions=rows, problem=problem)
        )
        if not problem and (usable := sum(one.usable_rows for one in file.written())) < rows / 2:
            warning = _(
                "Only {usable:,} of its {count:,} reports have a position, a date and a time.",
                usable=usable,
                count=rows,
            )
            remarks[warning][name] = None
        read = {part.order[:2] for part in file.parts if part.written}
        for part in [] if problem else file.parts:
            split.dropped += part.notes.dropped
            is_unread = part.order[:2] not in read
            left_out = [_("Left out: {found}", found=one) for one in part.notes.found if is_unread]
            for warning in (*part.notes.warnings, *left_out):
                remarks[warning][name] = None
            if part.written:
                split.shards.append(part.written.shard)
                split.bucket_rows += part.written.bucket_rows
                if part.written.readings:
                    sources[number, part.order[:2], part.name].append(part.written)
    for warning, names in list(remarks.items())[: 4 * _MAX_REMARKS]:
        shown = ", ".join(list(names)[:_MAX_REMARKS]) + "…" * (len(names) > _MAX_REMARKS)
        split.warnings.append(f"{shown}: {warning}")
    split.warnings += _settle_dates([(key[-1], blocks) for key, blocks in sources.items()])
    return split


def _settle_dates(sources: list[tuple[str, list[Written]]]) -> list[str]:
    """Choose day or month first for each text: by its own dates, or else by all of its format."""
    warnings = []
    formats = {blocks[0].format for _name, blocks in sources}
    shared = {
        kind: _readings([one for _name, blocks in sources for one in blocks if one.format == kind])
        for kind in formats
    }
    for name, blocks in sources:
        own, kind = _readings(blocks), blocks[0].format
        day_first, month_first = (
            (own[nth].implausibility(), shared[kind][nth].implausibility()) for nth in (0, 1)
        )
        is_guess = day_first == month_first
        is_month_first = kind == "AIS" if is_guess else month_first < day_first
        for block in blocks:
            block.shard.is_month_first = is_month_first
        if is_guess:
            warnings.append(_(_EITHER_WAY, name=name, day=day_of(own[is_month_first].first_s)))
    return warnings[:_MAX_REMARKS]


def _readings(blocks: list[Written]) -> list[Reading]:
    pairs = [block.readings for block in blocks if block.readings]
    return [sum((pair[nth] for pair in pairs), Reading()) for nth in (0, 1)]
