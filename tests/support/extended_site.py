"""Asks a site for everything that shows loads, and prints the answers as JSON.

tests/estimators/test_loads.py runs it on a copy of the product to which it has added loads.
"""

import io
import json
import sys
from pathlib import Path

import netCDF4
import pyogrio
import pypdfium2
from python_calamine import CalamineWorkbook

from ecomarpol.platform.jobs.queue import Jobs
from ecomarpol.platform.server.app import create_app
from ecomarpol.platform.settings import Settings
from ecomarpol.platform.web.access import admin_secret
from support.three_ships import REGISTER, ais_table, part

SHIP = {"ship_type": "ferry_ropax", "size": 30000, "wetted_area_m2": 5000}
SHIP |= {"main_fuel": "MGO", "aux_fuel": "MGO"}
ROUTE = {"from": "GRPIR", "to": "GRHER", "speed_kn": 20}


def answers(data_dir):
    client, jobs = create_app(Settings(data_dir=data_dir)).test_client(), Jobs(data_dir)
    client.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {admin_secret(data_dir)}"

    def get(address):
        response = client.get(address)
        assert response.status_code == 200, (address, response.text)
        return response

    def reports(address):
        book = CalamineWorkbook.from_filelike(io.BytesIO(get(f"{address}/report.xlsx").data))
        pdf = pypdfium2.PdfDocument(get(f"{address}/report.pdf").data)
        return {
            "page": json.dumps(get(f"{address}/report.page").json["sections"]),
            "xlsx": str([book.get_sheet_by_name(name).to_python() for name in book.sheet_names]),
            "pdf": " ".join(page.get_textpage().get_text_range() for page in pdf),
        }

    def estimated(name, inputs):
        address = f"/api/v1/estimators/{name}"
        page = client.post(f"{address}?format=page", json=inputs).json["sections"]
        return client.post(address, json=inputs).json | {"reports": {"page": json.dumps(page)}}

    (old,) = data_dir.glob("uploads/*/results/*")
    (old_inventory,) = data_dir.glob("inventories/*")
    stored = {
        "voyage": reports(f"/api/v1/voyages/{old.parents[1].name}{old.name}"),
        "inventory": reports(f"/api/v1/inventories/{old_inventory.name}"),
    }

    voyage = client.post("/api/v1/voyages", data={"sample": "ferry", "ship": json.dumps(SHIP)}).json
    address = voyage["links"]["self"]
    voyage |= {"legs": get(f"{address}/legs.csv").text, "reports": reports(address)}
    voyage["stretches"] = list(get(voyage["links"]["stretches"]).json["per_hour"])

    parts = {"log": part(ais_table(), "synthetic.csv"), "ships": part(REGISTER, "ships.csv")}
    address = client.post("/api/v1/inventories", data=parts).location
    while task := jobs.huey.dequeue():
        jobs.huey.execute(task)
    inventory = get(address).json["estimate"] | {"reports": reports(address)}
    grid = pyogrio.read_dataframe(get(f"{address}/export.gpkg").data, layer="grid")
    inventory["grid"] = grid.drop(columns="geometry").sum().to_dict()
    with netCDF4.Dataset("grid", memory=get(f"{address}/export.nc").data) as file:
        inventory["netcdf"] = list(file.variables)

    row = SHIP | {"distance_nm": 480, "speed_kn": 20, "berth_hours": 0, "manoeuvring_hours": 0}
    return {
        "stored": stored,
        "voyage": voyage,
        "inventory": inventory,
        "fleet": estimated("fleet", {"rows": [row], "with_discharges": True}),
        "route": estimated("route-footprint", {"ship": SHIP, "route": ROUTE}),
        "air": estimated(
            "air-emissions",
            {"ship": SHIP, "route": ROUTE, "coefficients": {"nh3_g_kg.distillate": 3}},
        ),
    }


if __name__ == "__main__":
    json.dump(answers(Path(sys.argv[1])), sys.stdout)
