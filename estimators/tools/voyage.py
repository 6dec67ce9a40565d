"""`voyage`: the whole footprint of a logged voyage."""

from typing import Annotated

from ecomarpol.estimators.core.estimator import Estimator, LogInputs, check_plan
from ecomarpol.estimators.core.inputs import field
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ship import Ship
from ecomarpol.estimators.footprint.voyage import VoyageResult, voyage_footprint
from ecomarpol.estimators.footprint.voyage_inputs import InlineTrack, track_of_sentences
from ecomarpol.gis_layers.tracks.options import DEFAULT_MAX_GAP_S
from ecomarpol.gis_layers.tracks.track import Track


class FootprintInputs(LogInputs):
    ship: Ship
    fill_gaps: Annotated[
        bool, field("Fill the gaps", "Also estimate the gaps in the log, apart from the totals.")
    ] = False
    nmea: Annotated[list[str] | None, InlineTrack.model_fields["nmea"]] = None

    def sailed(self, log: Track | None, notes: Notes) -> Track:
        check_plan(self, ["nmea"], log, notes)
        return log or track_of_sentences(self.nmea or [], self.max_gap_s or DEFAULT_MAX_GAP_S)


def _compute(inputs: FootprintInputs, log: Track | None, notes: Notes) -> VoyageResult:
    track = inputs.sailed(log, notes)
    return voyage_footprint(track, inputs.ship, fill_gaps=inputs.fill_gaps, notes=notes).result


VOYAGE = Estimator(
    name="voyage",
    title="Voyage footprint",
    summary="A logged voyage’s modelled releases to the air and the sea, place by place.",
    input_model=FootprintInputs,
    result_model=VoyageResult,
    compute=_compute,
    example={
        "ship": {
            "name": "Illustrative ferry, synthetic log",
            "ship_type": "ferry_ropax",
            "size": 30000,
            "design_speed_kn": 27,
        },  # untranslated
        "nmea": [
            "$GPRMC,001350.00,A,3603.8192,N,02440.2597,E,21.5,150.8,150725,,,A*68",
            "$GPRMC,004350.00,A,3554.6698,N,02446.7499,E,20.9,150.1,150725,,,A*67",
            "$GPRMC,011350.00,A,3545.6200,N,02453.1682,E,20.5,150.1,150725,,,A*60",
        ],
    },
)
