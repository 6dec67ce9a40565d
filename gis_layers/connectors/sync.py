"""Syncing sources one after another, and storing each beside the others of its layer."""

import logging
from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from functools import partial

import pandas as pd
from geopandas import GeoDataFrame

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _, ngettext
from ecomarpol.gis_layers.connectors.area import Area
from ecomarpol.gis_layers.connectors.clients import CLIENTS
from ecomarpol.gis_layers.connectors.pages import fitted, gather
from ecomarpol.gis_layers.connectors.sources import Outcome, Source, Sources
from ecomarpol.gis_layers.connectors.transport import Connection, SourceFailed
from ecomarpol.gis_layers.importing.findings import Findings
from ecomarpol.gis_layers.importing.storing import store_standard
from ecomarpol.gis_layers.layers.store import LayerData, LayerStore
from ecomarpol.gis_layers.layers.wording import FETCHED_BETWEEN, FETCHED_ON, SYNCED_FROM

_KEPT = N_("The layer is unchanged.")
_SKIPPED = N_("The layer was imported from a file. Ask to replace imported layers to overwrite it.")
_log = logging.getLogger(__name__)
_FETCHED = ", fetched "


def sync_sources(
    store: LayerStore,
    sources: Sources,
    source_ids: Sequence[str],
    area: Area,
    report: Callable[[str, Outcome], None],
    *,
    replace_imported: bool = False,
) -> None:
    """Sync the sources named. `report` hears of each one's progress, and then of its end."""
    for source_id in source_ids:
        source, tell = sources.sources[source_id], partial(report, source_id)
        try:
            outcome = _sync(store, sources, source, area, tell, replace_imported)
        except (SourceFailed, InvalidInput, OSError) as error:
            outcome = Outcome(status="failed", detail=f"{str(error).rstrip('.')}. {_(_KEPT)}")
        except Exception as error:  # whatever one service sends, the others must still run
            _log.exception("The source %s could not be synced", source_id)
            fault = _("It met an error ({kind}), which is in the log.", kind=type(error).__name__)
            outcome = Outcome(status="failed", detail=f"{fault} {_(_KEPT)}")
        tell(outcome)


def _sync(
    store: LayerStore,
    sources: Sources,
    source: Source,
    area: Area,
    tell: Callable[[Outcome], None],
    replace_imported: bool,
) -> Outcome:
    def on_rows(count: int, total: int | None) -> None:
        if total:
            detail = ngettext(
                "{count:,} of {n:,} row read.", "{count:,} of {n:,} rows read.", total, count=count
            )
        else:
            detail = ngettext("{n:,} row read.", "{n:,} rows read.", count)
        tell(Outcome(status="running", detail=detail))

    if not replace_imported and holds_import(store, source.layer):
        return Outcome(status="skipped", detail=_(_SKIPPED))
    tell(Outcome(status="running", detail=_("Asking {host}.", host=source.url.host)))
    with Connection(str(source.url), sources.limits) as connection:
        sent = gather(CLIENTS[source.protocol](connection, source, area), on_rows)
    findings = Findings()
    rows = fitted(sent, source, area, findings)
    if rows.empty:
        detail = _("The service has nothing for this layer in the area.") + f" {_(_KEPT)}"
        return Outcome(status="empty", detail=detail, notes=_notes(findings))
    if not replace_imported and holds_import(store, source.layer):  # since the first look
        return Outcome(status="skipped", detail=_(_SKIPPED))
    store_rows(store, sources, source, rows)
    detail = ngettext("{n:,} feature stored.", "{n:,} features stored.", len(rows))
    return Outcome(status="synced", detail=detail, features=len(rows), notes=_notes(findings))


def _notes(findings: Findings) -> list[str]:
    left_out = [
        ngettext("{n:,} row left out: {why}", "{n:,} rows left out: {why}", len(rows), why=why)
        for why, rows in findings.rejected.items()
    ]
    changed = [
        ngettext("{n:,} row changed: {why}", "{n:,} rows changed: {why}", len(rows), why=why)
        for why, rows in findings.changed.items()
    ]
    return [*left_out, *changed, *findings.notes]


def holds_import(store: LayerStore, layer_id: str) -> bool:
    held = store.view(with_private=True)[layer_id]
    return not held.layer.is_empty and not _is_synced(held)


def store_rows(store: LayerStore, sources: Sources, source: Source, rows: GeoDataFrame) -> None:
    """Replace what this source gave before, in one step."""
    by_title = {one.title: one for one in sources.sources.values() if one.layer == source.layer}
    rows = rows.assign(source=f"{source.title}{_FETCHED}{datetime.now(UTC):%Y-%m-%d}")
    if _is_synced(held := store.view(with_private=True)[source.layer]):
        old = held.frame
        is_kept = old["source"].str.rpartition(_FETCHED)[0].isin(by_title.keys() - {source.title})
        if source.key:
            is_kept &= ~old[source.key].isin(rows[source.key].dropna())
        if is_kept.any():
            rows = pd.concat([old[is_kept], rows], ignore_index=True)[rows.columns]
    marks = [mark.rpartition(_FETCHED) for mark in sorted(rows["source"].unique())]
    used, days = [by_title[mark[0]] for mark in marks], sorted(mark[2] for mark in marks)
    when = FETCHED_ON if days[0] == days[-1] else FETCHED_BETWEEN
    store_standard(
        store,
        source.layer,
        rows,
        source=SYNCED_FROM.format(sources="; ".join(one.title for one in used)),
        licence="; ".join(dict.fromkeys(one.licence for one in used)),
        credit=", ".join(dict.fromkeys(one.credit for one in used)),
        date=when.format(day=days[0], first_day=days[0], last_day=days[-1]),
    )


def _is_synced(held: LayerData) -> bool:
    return (
        held.dataset.source.startswith(SYNCED_FROM.format(sources=""))
        and not held.layer.is_empty
        and bool(held.frame["source"].map(lambda mark: _FETCHED in str(mark)).all())
    )
