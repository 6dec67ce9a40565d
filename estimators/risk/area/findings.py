"""The features of each layer that lie within reach, listed and summed."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ecomarpol.common.arrays import Floats
from ecomarpol.common.language import _
from ecomarpol.estimators.risk.area.contents import AccidentYear, Listing, Nearby, Substance
from ecomarpol.gis_layers.geography.geodesy import wrapped
from ecomarpol.gis_layers.geography.vicinity import Vicinity
from ecomarpol.gis_layers.layers.catalogue import FLAGS
from ecomarpol.gis_layers.layers.store import LayerData
from ecomarpol.gis_layers.layers.wording import shown_value

MAX_LISTED = 1000
_MAX_BEYOND = 3


@dataclass(frozen=True)
class Finding:
    """One layer's rows, nearest first."""

    data: LayerData
    rows: pd.DataFrame
    distance_km: Floats
    places: Floats

    @classmethod
    def of(cls, data: LayerData, vicinity: Vicinity) -> "Finding":
        at, distance_km, places = vicinity.find(data.tree)
        return cls(data, data.frame.iloc[at], distance_km, places)

    def numbers(self, *names: str) -> pd.DataFrame:
        """Return these columns; NaN where the layer lacks one, or holds text in it."""
        columns = self.rows.reindex(columns=list(names))
        return pd.DataFrame({name: pd.to_numeric(columns[name], errors="coerce") for name in names})


def listing(findings: Sequence[Finding]) -> Listing:
    features = sorted(
        (one for found in findings for one in _nearest(found)), key=lambda one: one.distance_km
    )
    inside = sum(int((found.distance_km == 0).sum()) for found in findings)
    near = sum(len(found.rows) for found in findings) - inside
    return Listing(inside=inside, near=near, features=features[:MAX_LISTED])


def nearest_beyond(findings: Sequence[Finding], wider: Vicinity) -> list[Nearby]:
    """Where these layers held nothing, return their nearest few in a wider vicinity."""
    if any(len(found.rows) for found in findings):
        return []
    return listing([Finding.of(found.data, wider) for found in findings]).features[:_MAX_BEYOND]


def _nearest(found: Finding) -> Iterator[Nearby]:
    rows = found.rows.head(MAX_LISTED)
    records = json.loads(
        rows[found.data.dataset.columns].to_json(orient="records", date_format="iso")
    )
    for at, (row_id, shape, told) in enumerate(
        zip(rows.index, rows.geometry, records, strict=True)
    ):
        lon, lat = found.places[at].round(6)
        name = shown_value(found.data.dataset, told, "name")
        yield Nearby(
            layer=found.data.layer.id,
            id=row_id,
            name=name if told.pop("name") else _("Unnamed"),
            distance_km=found.distance_km[at],
            is_point="Point" in shape.geom_type,
            lon=wrapped(lon),
            lat=lat,
            properties={name: value for name, value in told.items() if value is not None},
        )


def accidents_by_year(found: Finding) -> Iterator[AccidentYear]:
    dates = found.rows.reindex(columns=[found.data.dataset.time_field or "date"]).iloc[:, 0]
    years = pd.to_numeric(dates.astype("string").str[:4], errors="coerce").fillna(0).to_numpy(int)
    tonnes = found.numbers("spilled_t", "spilled_low_t", "spilled_high_t")
    # "Up to 100 t" has no lower end, and "at least 100 t" no other figure to give.
    least_t = tonnes[["spilled_t", "spilled_low_t"]].max(axis=1).fillna(0).to_numpy()
    most_t = tonnes.max(axis=1).to_numpy()
    for year in np.unique(years):
        chosen = years == year
        known = chosen & ~np.isnan(most_t)
        inside = int((found.distance_km[chosen] == 0).sum())
        yield AccidentYear(
            layer=found.data.layer.id,
            year=int(year) or None,
            inside=inside,
            near=int(chosen.sum()) - inside,
            without_tonnes=int((chosen & ~known).sum()),
            least_t=least_t[known].sum() if known.any() else None,
            most_t=most_t[known].sum() if known.any() else None,
        )


def substances(found: Finding) -> Iterator[Substance]:
    layer, rows = found.data.layer.id, found.rows
    dataset = found.data.shown_dataset
    for field in (field for field in dataset.fields if field.kind == "measurement"):
        flags = rows[f"{field.name}_flag"]
        values = found.numbers(field.name)[field.name][~flags.isin(FLAGS)].dropna()
        counts: dict[str, Any] = {
            flag.replace(" ", "_"): int((flags == flag).sum()) for flag in FLAGS
        }
        if len(values) or any(counts.values()):
            yield _substance(layer, field.label, field.unit or "", values, len(values), **counts)
    if {"parameter", "unit", "min", "max"} <= set(rows.columns):  # ranges from papers
        for (name, unit), papers in rows.groupby(["parameter", "unit"]):
            told = {"parameter": name, "unit": unit}
            label, shown_unit = (shown_value(dataset, told, column) for column in told)
            ends = _substance(
                layer, label, shown_unit, papers[["min", "max"]].stack().dropna(), len(papers)
            )
            yield ends.model_copy(update={"lowest": None}) if papers["min"].isna().any() else ends


def _substance(
    layer: str, name: str, unit: str, values: Any, count: int, **flags: int
) -> Substance:
    lowest, highest = (values.min(), values.max()) if len(values) else (None, None)
    return Substance(
        layer=layer,
        substance=name,
        unit=unit,
        measured=count,
        lowest=lowest,
        highest=highest,
        **flags,
    )
