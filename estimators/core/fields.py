"""Fields that a ship shares with the single estimators, so that each is worded once."""

from pydantic import Field

from ecomarpol.common.language import N_
from ecomarpol.estimators.core.inputs import choice, field

ENGINES_AND_FUEL = N_("Engines and fuel")
HULL_AND_PAINT = N_("Hull and paint")
PEOPLE_AND_WATER = N_("People and water")

MAIN_POWER = field(
    "Main engine power",
    "Installed power of all propulsion engines together.",
    unit="kW",
    group=ENGINES_AND_FUEL,
    gt=0,
    le=500_000,
)
WETTED_AREA = field(
    "Wetted area",
    "The painted hull under water, best taken from the ship's drawings.",
    unit="m²",
    group=HULL_AND_PAINT,
    gt=0,
    le=200_000,
)
EROSION_COEFFICIENT = field(
    "Erosion coefficient",
    "Thickness lost each second, over speed squared; typically 5e-14.",
    unit="s/m",
    group=HULL_AND_PAINT,
    ge=0,
    le=1e-9,
)
PAINT_DENSITY = field(
    "Paint density",
    "Of the dry film; typically 2440.",
    unit="kg/m³",
    group=HULL_AND_PAINT,
    ge=100,
    le=10_000,
)
EROSION_SPEED = choice(
    "Speed that wears the paint",
    "With a log. Use the kind of speed that the erosion coefficient was found with. "
    "Currents must have been imported to this site.",
    {
        "water": "Through water, as logged",
        "currents": "Through water, from currents",
        "ground": "Over ground",
    },
    group=HULL_AND_PAINT,
)
PAINT_AREA = choice(
    "Paint made for",
    "The worst fouling that the ship meets. Choose International for the Mediterranean.",
    {
        "international": "International",
        "kattegat": "Kattegat",
        "baltic_proper": "Baltic Proper",
        "gulf_of_bothnia": "Gulf of Bothnia",
    },
    group=HULL_AND_PAINT,
)
USE_APPLICATION_FACTOR = Field(
    title=N_("Biocides in the paint"),
    description=N_(
        "For an unknown paint, each biocide is scaled by the share of hulls that carry it."
    ),
    json_schema_extra={
        "unit": "",
        "group": HULL_AND_PAINT,
        "labels": {
            "true": N_("Unknown: the fleet's average"),
            "false": N_("The paint contains them all"),
        },
    },
)
CREW = field("Crew", "All who work on board.", unit="persons", group=PEOPLE_AND_WATER, ge=0, le=1e4)
PASSENGER_CAPACITY = field(
    "Passenger capacity",
    "The most passengers that the ship may carry.",
    unit="persons",
    group=PEOPLE_AND_WATER,
    ge=0,
    le=20_000,
)
OCCUPANCY = field(
    "Occupancy",
    "Share of the passenger places taken, from 0 to 100.",
    unit="%",
    group=PEOPLE_AND_WATER,
    ge=0,
    le=100,
)
SEWAGE_TREATMENT = choice(
    "Sewage treatment",
    "Only nutrient removal, or landing it, lowers the load to the sea.",
    {
        "none": "None",
        "comminuted_disinfected": "Comminuted and disinfected",
        "approved_plant": "Approved treatment plant",
        "nutrient_removal_plant": "Plant with nutrient removal",
        "landed": "Held and landed in port",
    },
    group=PEOPLE_AND_WATER,
)
SHARE_DISCHARGED = field(
    "Bilge water let out",
    "Share that goes to sea, from 0 to 1; the rest is landed. Along a track, it is a share of what "
    "MARPOL lets out.",
    group=PEOPLE_AND_WATER,
    ge=0,
    le=1,
)
OIL_CONTENT = field(
    "Oil in bilge water",
    "After the separator. MARPOL allows 15.",
    unit="mg/L",
    group=PEOPLE_AND_WATER,
    ge=0,
    le=1_000_000,
)
STERN_TUBE_LUBRICANT = choice(
    "Stern-tube bearings",
    "Those lubricated with water leak no oil.",
    {"oil": "Lubricated with oil", "water": "Lubricated with water, or none"},
    group=PEOPLE_AND_WATER,
)
DURATION_H = field("Duration", "Of a planned voyage; not with a log.", unit="h", gt=0, le=1e6)
