"""The tonnages on which the carbon rules turn, and cautions where they are guessed."""

from collections.abc import Mapping

from ecomarpol.common.language import N_, _, repeated
from ecomarpol.estimators.core import typical
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.core.wording import rounded
from ecomarpol.estimators.methods.carbon_scope import MIN_GT, is_large_enough

_NEAR_THRESHOLD = 1.4  # how far off a guessed gross tonnage may be
_SCOPE_GUESSED = N_("Whether the rules apply rests on {size} {unit}, guessed from the ship's size.")
_CII_GUESSED = N_("The CII rests on {size} {unit}, guessed from the ship's size.")


class Tonnages:
    """A ship's tonnages. One that has to be guessed is listed only once a rule needs it."""

    def __init__(self, ship: Ship, notes: Notes, advice: Mapping[str, str] | None = None) -> None:
        self.ship, self._notes, self._advice = ship, notes.about("cii"), advice
        self._unit = ship.type_row["size_unit"]
        self._is_gross_guessed = not (
            self._unit == "gt" or ship.gross_tonnage or "gross_tonnage" in notes.overrides
        )
        self._gross = 0.0
        self.cautions: list[str] = []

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
            gross = typical.gross_tonnage(ship, notes)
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
