"""One column of a file, made into the columns of one field."""

from dataclasses import dataclass

import pandas as pd

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _
from ecomarpol.gis_layers.importing import cells
from ecomarpol.gis_layers.importing.findings import Findings
from ecomarpol.gis_layers.importing.headings import SourceColumn, factor, is_zero_missing
from ecomarpol.gis_layers.layers.catalogue import NOT_DETECTED, Field

_NOT_A_DATE = N_("Its “{heading}”, such as “{example}”, is not a date, and was left empty.")
_NOT_A_NUMBER = N_(
    "Its “{heading}”, such as “{example}”, is not one clear number, and was left empty."
)
_NEGATIVE = N_("Its “{heading}”, such as “{example}”, is not zero or more, and was left empty.")
_NOT_A_CONCENTRATION = N_(
    "Its “{heading}”, such as “{example}”, is not a concentration, and was left empty."
)
_UNFIT_UNIT = N_(
    "Its “{heading}”, such as “{example}”, is not in a fitting unit, and was left empty."
)
_NEVER_NEGATIVE = ("spilled_", "potential_", "area_", "capacity_", "annex_", "total_")


@dataclass(frozen=True)
class ValueReader:
    table: pd.DataFrame
    findings: Findings
    date_order: str | None = None
    unit_heading: str | None = None
    """Of a column that gives each row's unit, for measurements whose headings give none."""

    @property
    def mark(self) -> str:
        return self.table.attrs.get(cells.DECIMAL_MARK, ".")

    def read(self, field: Field, column: SourceColumn | None) -> dict[str, pd.Series]:
        if column is None:
            kinds: dict[str, list[type]] = {
                "number": [float],
                "measurement": [float, object, float],
            }
            pairs = zip(field.columns, kinds.get(field.kind, [object]), strict=False)
            return {name: pd.Series(None, self.table.index, kind) for name, kind in pairs}
        given = self.table[column.heading]
        if field.kind == "measurement":
            parts = self._measurements(field, column)
            return dict(zip(field.columns, (parts[one] for one in parts), strict=True))
        if field.kind == "number":
            return {field.name: self._numbers(field, column)}
        if field.kind == "date":
            read, is_guess = cells.dates(given, self.date_order)
            if is_guess:
                self.findings.note(
                    _(
                        "The dates in “{heading}” could be read both ways, and were read with "
                        "the day first. If that is wrong, choose the other order (--date-order).",
                        heading=column.heading,
                    )
                )
            self._report_unread(column, read.isna(), _NOT_A_DATE)
            return {field.name: read}
        return {field.name: cells.texts(given)}

    def _numbers(self, field: Field, column: SourceColumn) -> pd.Series:
        read = cells.amounts(self.table[column.heading], self.mark)
        self._report_unread(column, read.isna(), _NOT_A_NUMBER)
        if field.unit and field.name.startswith(_NEVER_NEGATIVE):
            self._report_unread(column, read < 0, _NEGATIVE)
            read = read.mask(read < 0)
        if is_zero_missing(column.heading):
            self.findings.note(
                _("0 in “{heading}” was read as not reported.", heading=column.heading)
            )
            read = read.mask(read == 0)
        return scaled(read, self._factor(field, column))

    def _measurements(self, field: Field, column: SourceColumn) -> pd.DataFrame:
        read = cells.measurements(self.table[column.heading], self.mark)
        if (flags := f"{column.heading}_flag") in self.table:  # as an export has them
            read["flag"] = read["flag"].combine_first(cells.flags(self.table[flags]))
        if (limits := f"{column.heading}_limit") in self.table:
            read["limit"] = read["limit"].fillna(cells.amounts(self.table[limits], self.mark))
        if field.unit:
            flag_zeros(read, self.findings)
            read["value"] = read["value"].mask(read["value"] < 0)
        read["value"] = read["value"].where(read["flag"].isna())
        self._report_unread(
            column, read["value"].isna() & read["flag"].isna(), _NOT_A_CONCENTRATION
        )
        by: float | pd.Series
        if self.unit_heading and field.unit and not column.unit:
            by = row_factors(self.table[self.unit_heading], field.unit)
            self._report_unread(column, by.isna() & read["value"].notna(), _UNFIT_UNIT)
        else:
            by = self._factor(field, column)
        return read.assign(value=scaled(read["value"], by), limit=scaled(read["limit"], by))

    def _factor(self, field: Field, column: SourceColumn) -> float:
        if not field.unit or field.unit == column.unit:
            return 1
        if not column.unit:
            if column.heading != field.name or field.kind == "measurement":
                self.findings.note(
                    _(
                        "Where a heading names no unit, the layer’s is assumed: {unit}.",
                        unit=_(field.unit),
                    )
                )
            return 1
        if (by := factor(column.unit, field.unit)) is None:
            raise InvalidInput(
                _(
                    "“{heading}” is in {given}, which cannot be turned into the "
                    "{unit} of {field}. Choose another column.",
                    heading=column.heading,
                    given=column.unit,
                    unit=_(field.unit),
                    field=field.name,
                ),
                field="columns",
            )
        if by != 1:
            self.findings.note(
                _(
                    "“{heading}” was converted to {unit}.",
                    heading=column.heading,
                    unit=_(field.unit),
                )
            )
        return by

    def _report_unread(self, column: SourceColumn, is_unread: pd.Series, message: str) -> None:
        given = self.table.loc[is_unread, column.heading]
        if len(lost := given[cells.holds_value(given)]):
            what = _(message, heading=column.heading, example=str(lost.iloc[0])[:40])
            self.findings.change(lost.index, what)


def flag_zeros(read: pd.DataFrame, findings: Findings) -> None:
    """No method measures a concentration of zero, so a 0 says that nothing was found."""
    if (is_zero := read["value"].eq(0) & read["flag"].isna()).any():
        read["flag"] = read["flag"].mask(is_zero, NOT_DETECTED)
        read["value"] = read["value"].mask(is_zero)
        findings.note(_("A concentration of 0 was read as not detected."))


def row_factors(units: pd.Series, to_unit: str) -> pd.Series:
    return cells.by_distinct(units, lambda all_: [factor(u, to_unit) for u in all_]).astype(float)


def scaled(values: pd.Series, by: "float | pd.Series") -> pd.Series:
    """Multiply, without the stray last digits that would show in an export."""
    if isinstance(by, int | float) and by == 1:
        return values
    return (values * by).map(lambda value: float(f"{value:.12g}")).astype(float)
