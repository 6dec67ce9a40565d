"""From AIS files to an inventory."""

from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import numpy as np

from ecomarpol.common.archives import Progress
from ecomarpol.common.errors import InvalidInput, TooLarge
from ecomarpol.common.language import _
from ecomarpol.estimators.core.estimate import Assumption, Estimate, Influence
from ecomarpol.estimators.core.notes import Notes, Swing
from ecomarpol.estimators.footprint.inventory.footprints import noted_tanker_year, sum_partition
from ecomarpol.estimators.footprint.inventory.model import (
    BASES,
    KEYS,
    MAX_FILES,
    REASONS,
    AreaSubtotal,
    Inventory,
    InventoryOptions,
    InventoryResult,
    Subtotal,
)
from ecomarpol.estimators.footprint.inventory.ships import Register, read_register
from ecomarpol.estimators.footprint.inventory.splitting import Split, split_files
from ecomarpol.estimators.footprint.inventory.sums import Sums, Table, common_warnings, named
from ecomarpol.estimators.footprint.inventory.workers import (
    Workers,
    cluster_workers,
    core_count,
    local_workers,
)
from ecomarpol.estimators.footprint.inventory.workspace import VERSION, Workspace, new_workspace

_READING_SHARE = 0.5
_BYTES_PER_WORKER = 2 * 10**6  # less is done before another process has started
_MAX_NAMED = 5


def build_inventory(
    paths: Path | str | Sequence[Path | str],
    options: InventoryOptions,
    *,
    ships: Path | str | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    workers: int | None = None,
    work_dir: Path | None = None,
) -> Inventory:
    """Run the voyage footprint on every vessel in some AIS files, and sum it on a grid.

    Parameters
    ----------
    paths
        Tables or NMEA, plain or in gzip or ZIP. One that cannot be read is reported in the result.
    ships
        A register, CSV or XLSX. Ships that it lacks are guessed from AIS.
    scheduler
        The address of a Dask scheduler, whose workers can reach `paths` and `work_dir`.
    progress
        Called with the fraction done. It may raise, to cancel.
    workers
        Processes on this machine: one for each core, unless given. 1 stays in this process.
    work_dir
        Where the partitions lie meanwhile; the system's temporary folder, unless given.

    Raises
    ------
    InvalidInput
        If no vessel can be counted, or the run cannot go on.
    """
    named_paths = [paths] if isinstance(paths, Path | str) else paths
    if len(named_paths) > MAX_FILES:
        raise TooLarge(_("An inventory takes up to {most:,} files.", most=MAX_FILES))
    files = list(dict.fromkeys(map(Path, named_paths)))
    register = read_register(Path(ships)) if ships else Register()
    with new_workspace(options, work_dir) as workspace:
        if scheduler:
            team = cluster_workers(scheduler, workspace)
        else:
            team = local_workers(workers or _worker_count(files), workspace)
        with team as running:
            split, sums = _run(files, register, workspace, running, progress or _ignore)
    if not sums.vessels:
        raise InvalidInput(_why_empty(split, sums))
    return _inventory(split, sums, options, register, Path(ships).name if ships else None)


def _ignore(_fraction: float) -> None:
    pass


def _worker_count(paths: list[Path]) -> int:
    size_bytes = sum(path.stat().st_size for path in paths if path.is_file())
    return min(core_count(), size_bytes // _BYTES_PER_WORKER + 1)


def _run(
    paths: list[Path],
    register: Register,
    workspace: Workspace,
    workers: Workers,
    progress: Progress,
) -> tuple[Split, Sums]:
    split = split_files(paths, workers, lambda done: progress(done * _READING_SHARE))
    workspace.write_manifest(split.shards, register.ships)
    partitions = split.partitions(workers.size)
    weights = [float(split.bucket_rows[one.start : one.stop].sum()) for one in partitions]
    sums = Sums(dropped=split.dropped)

    def advance(done: float) -> None:
        progress(_READING_SHARE + done * (1 - _READING_SHARE))

    for _partition, part in workers.run(sum_partition, partitions, weights, advance):
        sums.absorb(part)
    progress(1)
    return split, sums


def _inventory(
    split: Split, sums: Sums, options: InventoryOptions, register: Register, name: str | None
) -> Inventory:
    by_basis = {heading.key: row for heading, row in sums.rows.items() if heading.table == "basis"}
    totals = np.sum([by_basis[basis] for basis in BASES if basis in by_basis], axis=0)
    guessed = totals - by_basis.get("register", 0)
    grid = sums.cells.grid(options.cell_deg)
    result = InventoryResult(
        version=VERSION,
        options=options,
        files=split.files,
        register_name=name,
        first_utc=_utc(sums.first_s),
        last_utc=_utc(sums.last_s),
        positions=int(split.bucket_rows.sum()),
        dropped=dict(sorted((+sums.dropped).items())),
        vessels=len(sums.vessels),
        cells=len(grid),
        totals=named(totals),
        produced=sums.produced,
        kept=sums.kept,
        guessed_share=named(np.divide(guessed, totals, out=np.zeros(len(KEYS)), where=totals > 0)),
        by_basis=sorted(_subtotals(sums, "basis"), key=lambda one: [*BASES].index(one.key)),
        by_ship_type=_subtotals(sums, "ship_type"),
        by_month=sorted(_subtotals(sums, "month"), key=lambda one: one.key),
        by_port=_subtotals(sums, "port"),
        by_protected_area=_subtotals(sums, "area"),
        left_out=[sums.left_out[reason] for reason in REASONS if reason in sums.left_out],
        left_out_vessels=sums.most_left_out(),
    )
    vessels = sorted(sums.vessels, key=lambda one: (-one.totals["co2_kg"], one.id))
    unused = options.coefficients.keys() - sums.coefficients_used
    notes = Notes("regional-risk", {name: options.coefficients[name] for name in unused})
    notes.warn(*_cautions(result), *register.warnings, *split.warnings)
    if result.totals["tanker_years"]:
        noted_tanker_year(notes)
    notes.warn(*common_warnings(vessels))
    own = notes.estimate(result)
    sums.assumptions.add(own.assumptions)
    assumptions = sums.assumptions.listed()
    estimate = Estimate[InventoryResult](
        result=result,
        assumptions=assumptions,
        leading_assumptions=_leading(sums, result, assumptions),
        warnings=own.warnings,
        version=own.version,
    )
    return Inventory(estimate, grid, vessels)


def _leading(sums: Sums, result: InventoryResult, listed: list[Assumption]) -> list[Influence]:
    """Each assumption is moved for all the vessels at once."""
    notes = Notes("inventory", _assumptions={one.name: one for one in listed})
    for (name, key), moves in sorted(sums.swings.items()):
        if total := result.totals.get(key):
            notes.moves(Swing(name, key, total, *(total + moves).tolist()))
    return notes.estimate(result).leading_assumptions


def _subtotals(sums: Sums, table: Table) -> list[Any]:
    model = AreaSubtotal if table == "area" else Subtotal
    rows = [
        model(**heading._asdict(), vessels=sums.vessel_counts[heading], totals=named(row))
        for heading, row in sorted(sums.rows.items(), key=lambda item: item[0])
        if heading.table == table
    ]
    return sorted(rows, key=lambda one: -one.totals["co2_kg"])


def _cautions(result: InventoryResult) -> list[str]:
    cautions = []
    if bad := result.bad_files:
        names = ", ".join(file.name for file in bad[:_MAX_NAMED]) + "…" * (len(bad) > _MAX_NAMED)
        cautions.append(_("These files could not be used: {names}.", names=names))
    guessed = sum(one.vessels for one in result.by_basis if one.key != "register")
    if guessed:
        cautions.append(
            _(
                "Ships guessed from AIS by unconfirmed rules of thumb: {guessed:,} of {count:,}, "
                "with {share:.0%} of the CO₂. A register of ships replaces the guesses.",
                guessed=guessed,
                count=result.vessels,
                share=result.guessed_share["co2_kg"],
            )
        )
    cautions.append(
        _(
            "Only logged time is counted: not a silence of over {limit_s:,.0f} s, nor ships "
            "without AIS or out of the receivers’ range.",
            limit_s=result.options.max_gap_s,
        )
    )
    return cautions


def _why_empty(split: Split, sums: Sums) -> str:
    problems = [f"{file.name}: {file.problem}" for file in split.files if file.problem]
    reasons = [
        _("Left out: {count:,}. {reason}.", count=group.vessels, reason=_(REASONS[reason]))
        for reason, group in sorted(sums.left_out.items())
    ]
    return "\n".join([_("No vessel could be counted."), *problems[:_MAX_NAMED], *reasons])


def _utc(time_s: float) -> str:
    return f"{datetime.fromtimestamp(time_s, UTC):%Y-%m-%dT%H:%M:%SZ}"
