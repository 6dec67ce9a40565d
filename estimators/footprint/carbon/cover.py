"""Which of the carbon rules cover a ship, and the tonnages on which that turns."""

from collections.abc import Mapping
from functools import lru_cache

from ecomarpol.common.language import N_, _, current_language, repeated
from ecomarpol.estimators.core import typical
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.core.wording import rounded
from ecomarpol.estimators.methods import cii
from ecomarpol.estimators.methods.carbon_scope import MIN_GT, RULES, first_year, is_large_enough
from ecomarpol.estimators.tables import table

_TYPES = {row["ship_type"]: row for row in table("rules_ship_types")}
_MIN_NM = 1.0
_LAST_CII_YEAR = max(cii.REDUCTION_PCT)
_OTHER_TYPE = N_("This type of ship is not covered.")
_NO_PORT = {
    "ets": N_("No port of this voyage is in the EU or the EEA."),
    "fueleu": N_("No port of this voyage is in the EU."),
    "uk_ets": N_("It counts stays in UK ports and voyages between them, from July 2026."),
}
_SIZE_UNITS = {row["ship_type"]: row["size_unit"] for row in table("ship_types")}
_NEAR_THRESHOLD = 1.4  # how far off a guessed gross tonnage may be
_SCOPE_GUESSED = N_("Whether the rules apply rests on {size} {unit}, guessed from the ship's size.")
_CII_GUESSED = N_("The CII rests on {size} {unit}, guessed from the ship's size.")


class Tonnages:
    """A ship's tonnages. One that has to be guessed is listed only once a rule needs it."""

    def __init__(self, ship: Ship, notes: Notes, advice: Mapping[str, str] | None = None) -> None:
        self.ship, self._notes, self._advice = ship, notes.about("cii"), advice
        self._unit = _SIZE_UNITS[ship.ship_type]
        self._is_gross_guessed = not (
            self._unit == "gt" or ship.gross_tonnage or "gross_tonnage" in notes.overrides
        )
        self._gross = 0.0
        self.cautions: list[str] = []

    def why_not(self, year: int, distance_nm: float, *is_in_scope: bool | None) -> dict[str, str]:
        """Say why the CII or any of `RULES` does not apply. None leaves one of those out."""
        ship_type, is_sailing = self.ship.ship_type, distance_nm >= _MIN_NM
        reasons, others = _at_any_size(current_language(), ship_type, year, is_sailing, is_in_scope)
        if not others or not self.why_too_small("fueleu"):  # whose threshold is the highest
            return reasons.copy()
        reasons = reasons | {rule: self.why_too_small(rule) for rule in others}
        return {rule: reasons[rule] for rule in ("cii", *RULES) if reasons.get(rule)}

    def why_not_covered(self, rule: str, year: int) -> str:
        return _why_not(rule, self.ship.ship_type, year, True) or self.why_too_small(rule)

    def why_too_small(self, rule: str) -> str:
        if not (gross := self._gross):
            gross = self._gross = typical.gross_tonnage(self.ship, self._notes)
            if self._is_gross_guessed and 1 / _NEAR_THRESHOLD < gross / MIN_GT < _NEAR_THRESHOLD:
                self._caution("gross_tonnage", gross, "GT", _SCOPE_GUESSED)
        if is_large_enough(rule, gross):
            return ""
        if gross == MIN_GT:
            return repeated(N_("Only ships above {least:,} GT are covered."), least=MIN_GT)
        if self._is_gross_guessed:
            return repeated(
                N_("Ships are covered from {least:,} GT, and this one has about {size} GT."),
                least=MIN_GT,
                size=rounded(gross),
            )
        return repeated(
            N_("Ships are covered from {least:,} GT, and this one has {size:,.6g} GT."),
            least=MIN_GT,
            size=gross,
        )

    def capacity(self, unit: str) -> float:
        """Return the capacity for the CII, in GT or DWT."""
        ship, notes = self.ship, self._notes
        if unit == "GT":
            gross = self._gross or typical.gross_tonnage(ship, notes)
            if self._is_gross_guessed:
                self._caution("gross_tonnage", gross, unit, _CII_GUESSED)
            return gross
        if self._unit == "dwt":
            return ship.size
        if "cii_deadweight_t" in notes.overrides:
            return notes.coefficient("cii_deadweight_t")
        if ship.deadweight_t:
            return ship.deadweight_t
        guess_t = float(ship.type_row["dwt_per_size"]) * ship.size
        self._caution("deadweight_t", guess_t, unit, _CII_GUESSED)
        return notes.coefficient("cii_deadweight_t", guess_t)

    def _caution(self, name: str, value: float, unit: str, message: str) -> None:
        if self._advice:
            advice = self._advice[name]
        else:
            advice = _(
                "Give the true figure as the ship's “{title}” ({name}).",
                title=_(str(Ship.model_fields[name].title)),
                name=name,
            )
        text = f"{repeated(message, size=rounded(value), unit=unit)} {advice}"
        if text not in self.cautions:
            self.cautions.append(text)


def cii_type_of(ship: Ship) -> str:
    if ship.ship_type == "gas_tanker" and ship.size >= typical.LNG_CARRIER_FROM_M3:
        return "lng_carrier"
    return _TYPES[ship.ship_type]["cii_type"]


def _why_no_cii(cii_type: str, year: int, is_sailing: bool) -> str:
    if not cii_type:
        return repeated(_OTHER_TYPE)
    if year < cii.RATED_FROM_YEAR:
        return repeated(N_("Ratings began in {year}."), year=cii.RATED_FROM_YEAR)
    if year > _LAST_CII_YEAR:
        return repeated(N_("No reduction factor is set beyond {year}."), year=_LAST_CII_YEAR)
    if not is_sailing:
        return repeated(
            N_("It is counted by the mile, and the ship sailed less than {least:g} nm."),
            least=_MIN_NM,
        )
    return ""


def _why_not(rule: str, ship_type: str, year: int, is_in_scope: bool) -> str:
    if not (from_year := first_year(rule, ship_type)):
        return repeated(_OTHER_TYPE)
    if year < from_year:
        return repeated(N_("This type of ship is covered from {year}."), year=from_year)
    return "" if is_in_scope else repeated(_NO_PORT[rule])


@lru_cache(maxsize=4096)  # every row of a fleet asks
def _at_any_size(
    _language: str,
    ship_type: str,
    year: int,
    is_sailing: bool,
    is_in_scope: tuple[bool | None, ...],
) -> tuple[dict[str, str], list[str]]:
    """Return the reasons by rule, and the rules that are left for the size to decide."""
    reasons = {"cii": _why_no_cii(_TYPES[ship_type]["cii_type"], year, is_sailing)}
    for rule, is_in in zip(RULES, is_in_scope, strict=True):
        if is_in is not None:
            reasons[rule] = _why_not(rule, ship_type, year, is_in)
    others = [rule for rule, why in reasons.items() if not why]
    return {rule: why for rule, why in reasons.items() if why}, others
