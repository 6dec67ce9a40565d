"""Computing a stored track or voyage, in a request or in the worker alike."""

from functools import cache, partial
from importlib.metadata import version
from typing import Any

from ecomarpol.common.archives import Progress
from ecomarpol.estimators import LegTable, voyage_footprint
from ecomarpol.gis_layers.layers.choice import using_layers
from ecomarpol.gis_layers.layers.store import store_of
from ecomarpol.platform.reports.runs import read_logs
from ecomarpol.platform.reports.stretches import Stretches
from ecomarpol.platform.store.job import carry_out
from ecomarpol.platform.store.voyages import Record, VoyageRequest

_READING_SHARE = {"track": 0.9, "voyage": 0.7}


def run_record(record: Record) -> None:
    carry_out(record, lambda report: record.finish(*computed_answer(record, report)))


def computed_answer(
    record: Record, report: Progress = lambda fraction: None
) -> tuple[dict[str, Any], ...]:
    """Return a record's answer and stretches, worked out from its log in the current language."""
    asked, store = record.request, store_of(record.upload.data_dir)
    with using_layers(cache(partial(store.view, with_private=asked.with_private_layers))):
        return _answer(record, asked, report)


def _answer(record: Record, asked: VoyageRequest, report: Progress) -> tuple[dict[str, Any], ...]:
    share = _READING_SHARE[asked.kind]
    track = read_logs(record.upload.paths, asked.options, lambda read: report(read * share))
    stretches = Stretches(track)

    def add_table(table: LegTable) -> None:
        stretches.add_table(table)
        if len(table.legs):
            report(share + (0.99 - share) * table.legs.index[-1] / len(track))

    if asked.ship is None:
        for legs in track.logged_legs():
            stretches.add_legs(legs)
        answer = {"track": track.summary().model_dump(mode="json")}
    else:
        estimate = voyage_footprint(track, asked.ship, fill_gaps=asked.fill_gaps, on_legs=add_table)
        answer = estimate.model_dump(mode="json")
    return answer | {"version": version("ecomarpol")}, stretches.as_json()
