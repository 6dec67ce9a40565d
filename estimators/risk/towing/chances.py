"""How often a casualty ends in a tow, from counts of 2006 to 2010.

Ship type, cause and zone are separate splits of the casualties, so their shares never multiply.
"""

from dataclasses import dataclass

from ecomarpol.estimators.tables import rows

_TABLES = {
    "ship_type": "casualties_by_ship_type",
    "cause": "tows_by_cause",
    "zone_id": "casualties_by_zone",
}


@dataclass(frozen=True)
class TowCount:
    casualties: int
    tows: int

    @property
    def p_tow(self) -> float:
        return self.tows / self.casualties

    def interval95(self) -> tuple[float, float]:
        """Return the Clopper-Pearson interval of `p_tow`."""
        from scipy.special import betaincinv  # slow to import

        untowed = self.casualties - self.tows
        low = betaincinv(self.tows, untowed + 1, 0.025) if self.tows else 0
        high = betaincinv(self.tows + 1, untowed, 0.975) if untowed else 1
        return float(low), float(high)


def keys_of(split: str) -> list[str]:
    """Return the values that `ship_type`, `cause` or `zone_id` has in the counts."""
    return list(dict.fromkeys(row[split] for row in rows(_TABLES[split])))


def tow_count(split: str, key: str) -> TowCount:
    return TowCount(
        *(_total(_TABLES[split], column, split, key) for column in ("casualties", "tows"))
    )


def casualties_per_ship_year(ship_type: str) -> float:
    ship_years = _total("fleet_by_ship_type", "ships", "ship_type", ship_type)
    return tow_count("ship_type", ship_type).casualties / ship_years


def cause_share(cause: str) -> float:
    """Return a cause's share of the world's casualties."""
    own, every = (
        _total("casualties_by_cause", "casualties", "cause", key) for key in (cause, "all")
    )
    return own / every


def _total(name: str, column: str, split: str, key: str) -> int:
    return sum(int(row[column]) for row in rows(name) if key in ("all", row[split]))
