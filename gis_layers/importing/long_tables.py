"""Tables with a row for each substance, as ICES and EMODnet give them, made one row a sample."""

import re
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from ecomarpol.common.language import N_, _, ngettext
from ecomarpol.common.text import heading_key
from ecomarpol.gis_layers.importing import cells
from ecomarpol.gis_layers.importing.findings import Findings, some
from ecomarpol.gis_layers.importing.headings import WET_WEIGHT, SourceColumn, factor, keys_of
from ecomarpol.gis_layers.importing.values import ValueReader, flag_zeros, scaled
from ecomarpol.gis_layers.layers.catalogue import BELOW_LIMIT, NOT_AVAILABLE, Field

LONG_FIELDS = (
    Field(name="parameter", label=N_("Substance, if each has a row")),
    Field(name="cas", label=N_("Its CAS number")),
    Field(name="value", label=N_("Its value")),
    Field(name="unit", label=N_("Unit")),
    Field(name="qualifier", label=N_("Its flag")),
    Field(name="basis", label=N_("Dry or wet weight")),
    Field(name="subsample", label=N_("Subsample")),
)
_CAS = re.compile(r"\b\d{2,7}-\d\d-\d\b")
_IN_LABEL = re.compile(r"(?:Concentration of )?(.*?)(?: \{.*| per unit .*)?", re.DOTALL)
_ICES_ONLY = {"FLU": "flth"}  # elsewhere "Flu" is as often fluorene
_BELOW = re.compile(r"[<DQ6](~[<DQ])*", re.IGNORECASE)  # ICES's letters, SeaDataNet's 6 and Q
_UNUSABLE = (">", "3", "4", "7")  # above the range, or bad
_MATRICES = {
    "biota": r"biota|^(MU|LI|SB|WO)$",
    N_("sediment"): r"^SED|sediment|ίζημα",
    N_("particulate"): r"^SPM|suspended|^particulate",
    N_("water"): r"^WT$|water|νερό",
}


def is_long(columns: Mapping[str, SourceColumn]) -> bool:
    return "value" in columns and not columns.keys().isdisjoint({"parameter", "cas"})


def results(reader: ValueReader, columns: Mapping[str, SourceColumn]) -> pd.DataFrame:
    """Return each row's `value`, `flag` and `limit`. A flagged row's number is its limit."""
    read = cells.measurements(reader.table[columns["value"].heading], reader.mark)
    qualifier = _texts(reader.table, columns, "qualifier")
    flag = read["flag"].combine_first(cells.flags(qualifier))
    flag = flag.mask(
        qualifier.map(lambda one: bool(_BELOW.fullmatch(one))).astype(bool), BELOW_LIMIT
    )
    flag = flag.mask(qualifier.eq("9"), NOT_AVAILABLE)
    limit = read["limit"].fillna(read["value"].where(flag.notna() & flag.ne(NOT_AVAILABLE)))
    value = read["value"].where(flag.isna())
    return pd.DataFrame({"value": value, "flag": flag, "limit": limit.where(limit > 0)})


def widened(
    reader: ValueReader,
    columns: Mapping[str, SourceColumn],
    samples: pd.DataFrame,
    fields: Sequence[Field],
    matrix: str,
) -> pd.DataFrame:
    """Return the fields' columns, indexed by each sample's first row.

    Rows that agree in all of `samples` are one sample. A repeated result starts another row, so
    that nothing is averaged or lost.
    """
    read = _usable_results(reader, columns, fields, matrix)
    keys = samples.assign(subsample=_texts(reader.table, columns, "subsample")).loc[read.index]
    read["sample"] = keys.groupby(list(keys.columns), dropna=False, sort=False).ngroup()
    read["repeat"] = read.groupby(["sample", "field"]).cumcount()
    read["row"] = read.index
    read["row"] = read.groupby(["sample", "repeat"])["row"].transform("first")
    rows = pd.Index(read["row"].unique())
    wide: dict[str, pd.Series] = {}
    for field in fields:
        found = read[read["field"] == field.name].set_index("row").reindex(rows)
        wide |= dict(
            zip(field.columns, (found["value"], found["flag"], found["limit"]), strict=True)
        )
    reader.findings.note(
        _(
            "Gathered {results} into {samples}.",
            results=ngettext("{n:,} result", "{n:,} results", len(read)),
            samples=ngettext("{n:,} sample", "{n:,} samples", len(rows)),
        )
    )
    return pd.DataFrame(wide, rows)


def _usable_results(
    reader: ValueReader, columns: Mapping[str, SourceColumn], fields: Sequence[Field], matrix: str
) -> pd.DataFrame:
    table, findings = reader.table, reader.findings
    text = {
        name: _texts(table, columns, name)
        for name in ("parameter", "cas", "unit", "qualifier", "basis", "matrix")
    }
    units = text["unit"].replace("", columns["value"].unit or "")
    read = results(reader, columns)
    kinds = list(zip(text["parameter"], text["cas"], units, strict=True))
    known = {kind: _field_and_factor(fields, *kind) for kind in set(kinds)}
    read["field"] = pd.Series([known[kind][0] for kind in kinds], table.index, object)
    by = pd.Series([known[kind][1] for kind in kinds], table.index, float)
    _note_others(text["parameter"][read["field"].isna()], findings)
    is_wet = cells.by_distinct(
        text["basis"], lambda all_: np.array([b == "W" or bool(WET_WEIGHT.search(b)) for b in all_])
    )
    medium = cells.by_distinct(text["matrix"], lambda all_: [_medium(one) for one in all_])
    elsewhere = _("It was not measured in this layer’s matrix, {matrix}.", matrix=_(matrix))
    faults = {
        elsewhere: medium.notna() & medium.ne(matrix),
        _("It is by wet weight, and the layer is by dry weight."): is_wet & (matrix == "sediment"),
        _("Its unit is missing, or cannot be turned into the layer’s."): by.isna(),
        _("Its flag marks it as bad or above the range."): text["qualifier"].isin(_UNUSABLE),
        _("Its value is not a concentration."): read["flag"].isna() & ~read["value"].ge(0),
    }
    is_kept = read["field"].notna()
    for reason, is_faulty in faults.items():
        findings.reject(table.index[is_kept & is_faulty], reason)
        is_kept &= ~is_faulty
    read, by = read[is_kept].copy(), by[is_kept]
    flag_zeros(read, findings)
    return read.assign(value=scaled(read["value"], by), limit=scaled(read["limit"], by))


def _note_others(substances: pd.Series, findings: Findings) -> None:
    if len(substances):
        findings.note(
            ngettext(
                "Left out {n:,} row of substances that the layer has no field for: {names}.",
                "Left out {n:,} rows of substances that the layer has no field for: {names}.",
                len(substances),
                names=some(substances.value_counts().index),
            )
        )


def _texts(table: pd.DataFrame, columns: Mapping[str, SourceColumn], name: str) -> pd.Series:
    if name not in columns:
        return pd.Series("", table.index, object)
    return cells.by_distinct(table[columns[name].heading], list)


def _medium(matrix: str) -> str | None:
    found = (name for name, signs in _MATRICES.items() if re.search(signs, matrix, re.IGNORECASE))
    return next(found, None)


def _field_and_factor(
    fields: Sequence[Field], label: str, cas: str, unit: str
) -> tuple[str | None, float | None]:
    numbers = set(_CAS.findall(f"{label} {cas}"))
    keys = {heading_key(_ICES_ONLY.get(label) or _IN_LABEL.sub(r"\1", label[:300], count=1))}
    if len(numbers) == 1 and "+" not in label:  # a sum of isomers is none of them
        keys.add(heading_key(numbers.pop()))
    named = [field for field in fields if not keys.isdisjoint(keys_of(field, [label]))]
    for field in named:
        if by := factor(unit, field.unit) if field.unit else 1:
            return field.name, by
    return named[0].name if named else None, None
