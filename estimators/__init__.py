"""The estimators: what a ship puts into the air and the sea, and what each figure rests on.

docs/interface.md lists the names that are exported here, which are promised.
"""

from typing import TYPE_CHECKING

from ecomarpol.common.exports import on_first_use

if TYPE_CHECKING:
    from ecomarpol.common.validation import validate
    from ecomarpol.estimators.core.estimate import Assumption, Estimate
    from ecomarpol.estimators.core.estimator import Estimator
    from ecomarpol.estimators.core.loads import Load, Quantity
    from ecomarpol.estimators.core.ship.classes import ShipType, ship_types
    from ecomarpol.estimators.core.ship.description import Ship
    from ecomarpol.estimators.footprint.air.phases import PHASES, Phase
    from ecomarpol.estimators.footprint.inventory.build import build_inventory
    from ecomarpol.estimators.footprint.inventory.files import write_geopackage, write_netcdf
    from ecomarpol.estimators.footprint.inventory.model import Inventory, InventoryOptions
    from ecomarpol.estimators.footprint.loads import LOADS, QUANTITIES
    from ecomarpol.estimators.footprint.voyage.footprint import (
        VoyageResult,
        leg_tables,
        voyage_footprint,
    )
    from ecomarpol.estimators.footprint.voyage.legs import LegTable
    from ecomarpol.estimators.registry import ESTIMATORS
else:
    __getattr__ = on_first_use(  # untranslated
        __name__,
        {
            "core.estimator": ["Estimator", "validate"],
            "core.estimate": ["Assumption", "Estimate"],
            "core.loads": ["Load", "Quantity"],
            "core.ship.classes": ["ShipType", "ship_types"],
            "core.ship.description": ["Ship"],
            "footprint.air.phases": ["PHASES", "Phase"],
            "footprint.inventory.build": ["build_inventory"],
            "footprint.inventory.files": ["write_geopackage", "write_netcdf"],
            "footprint.inventory.model": ["Inventory", "InventoryOptions"],
            "footprint.loads": ["LOADS", "QUANTITIES"],
            "footprint.voyage.footprint": ["VoyageResult", "leg_tables", "voyage_footprint"],
            "footprint.voyage.legs": ["LegTable"],
            "registry": ["ESTIMATORS"],
        },
    )

__all__ = [
    "ESTIMATORS",
    "LOADS",
    "PHASES",
    "QUANTITIES",
    "Assumption",
    "Estimate",
    "Estimator",
    "Inventory",
    "InventoryOptions",
    "LegTable",
    "Load",
    "Phase",
    "Quantity",
    "Ship",
    "ShipType",
    "VoyageResult",
    "build_inventory",
    "leg_tables",
    "ship_types",
    "validate",
    "voyage_footprint",
    "write_geopackage",
    "write_netcdf",
]
