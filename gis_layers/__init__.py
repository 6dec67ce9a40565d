"""All that has coordinates: track readers, geography, layers and tiles.

docs/interface.md lists the names that are exported here, which are promised.
"""

from typing import TYPE_CHECKING

from ecomarpol.common.exports import on_first_use

if TYPE_CHECKING:
    from ecomarpol.gis_layers.currents.field import CurrentField
    from ecomarpol.gis_layers.currents.reading import read_currents
    from ecomarpol.gis_layers.geography.areas import areas_containing
    from ecomarpol.gis_layers.geography.coast import distance_to_land_nm
    from ecomarpol.gis_layers.geography.land import is_on_land
    from ecomarpol.gis_layers.geography.ports import nearest_port, ports
    from ecomarpol.gis_layers.layers.choice import using_data_folder
    from ecomarpol.gis_layers.tracks.reader import read_track
    from ecomarpol.gis_layers.tracks.track import Track
else:
    __getattr__ = on_first_use(
        __name__,
        {
            "currents.field": ["CurrentField"],
            "currents.reading": ["read_currents"],
            "geography.areas": ["areas_containing"],
            "geography.coast": ["distance_to_land_nm"],
            "geography.land": ["is_on_land"],
            "geography.ports": ["nearest_port", "ports"],
            "layers.choice": ["using_data_folder"],
            "tracks.reader": ["read_track"],
            "tracks.track": ["Track"],  # untranslated
        },
    )

__all__ = [
    "CurrentField",
    "Track",
    "areas_containing",
    "distance_to_land_nm",
    "is_on_land",
    "nearest_port",
    "ports",
    "read_currents",
    "read_track",
    "using_data_folder",
]
