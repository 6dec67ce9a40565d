"""A port that only the site knows, from the Greek template to the search and a route."""

import io

from ecomarpol.platform.web.access import admin_secret

ROUTE = {"from": "Πειραιάς", "to": "Νέο Λιμάνι", "speed_kn": 12}


def test_a_filled_template_gives_a_port_to_those_who_may_see_the_layer(client, data_dir):
    admin = {"Authorization": f"Bearer {admin_secret(data_dir)}"}
    template = client.get("/api/v1/layers/port-areas/template.csv?lang=el").data
    table = template + "Προβλήτας Α,37.70,23.54,,θέση πρόσδεσης,Νέο Λιμάνι,,GR,,\r\n".encode()
    parts = {"file": (io.BytesIO(table), "a.csv"), "private": "true"}
    assert client.put("/api/v1/layers/port-areas", data=parts, headers=admin).status_code == 200

    def found(headers):
        ports = client.get("/api/v1/ports?q=neo limani", headers=headers).json["ports"]
        return "GR-NEO-LIMANI" in [port["id"] for port in ports]

    assert (found(admin), found({})) == (True, False)
    inputs = {"ship": {"ship_type": "ferry_ropax", "size": 5000}, "route": ROUTE}
    address = "/api/v1/estimators/route-footprint"
    places = client.post(address, json=inputs, headers=admin).json["result"]["whereabouts"]
    assert [(port["id"], port["berth_s"]) for port in places["ports"]] == [
        ("GRPIR", 0),
        ("GR-NEO-LIMANI", 3600),
    ]
    assert client.post(address, json=inputs).status_code == 422
