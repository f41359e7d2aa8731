import socket
from collections import Counter
from dataclasses import replace

from planner.domain.network import Site
from planner.inputs.network.draft import Draft
from planner.inputs.network.edits import with_position, without_site
from planner.inputs.network.writing import network_files
from planner.inputs.samples import sample_case
from tests.app_cases import opened, two_orders, without_coordinates
from tests.osrm import PLACES, osrm_server

PAGE = "pages/Network.py"
USE = "Use this network"


def button(app, label):
    return next(button for button in app.button if button.label == label)


def press(app, label):
    button(app, label).click().run()
    assert not app.exception


def words(elements):
    return " ".join(element.value for element in elements).replace("\\", "")


def draft_of(app):
    return app.session_state["network_workspace"].draft


def change(app, draft):
    """As the map and the tables do, which only a browser can work."""
    app.session_state["network_workspace"].change(draft)
    assert not app.run().exception


def upload(app, files):
    app.file_uploader[0].set_value([(name, data, "text/csv") for name, data in files.items()]).run()
    press(app, "Read the files")


def test_it_opens_and_takes_a_home_without_calling_any_server(monkeypatch):
    calls = []
    monkeypatch.setattr(socket.socket, "connect", lambda _socket, address: calls.append(address))
    app = opened(PAGE)
    assert "5 homes, 5 with an approved flight route" in words(app.markdown)
    change(app, with_position(draft_of(app), "Sol", (40.55, -8.0), sample_case().settings))
    assert "include estimates" in words(app.markdown)
    press(app, USE)
    case = app.session_state["case"]
    assert case.network.road_times_estimated and case.history.synthetic
    assert set(case.history.orders) > set(sample_case().history.orders)
    assert Counter(order.site for order in case.history.orders)["Sol"] > 300
    assert calls == []


def test_removing_a_home_with_orders_waits_for_a_decision():
    app = opened(PAGE, two_orders())
    change(app, without_site(draft_of(app), "Home 2"))
    assert button(app, USE).disabled
    assert app.session_state["case"] == two_orders()
    app.selectbox(key="fate:Home 2").set_value("Home 1").run()
    press(app, USE)
    assert [order.site for order in app.session_state["case"].history.orders] == [
        "Home 4",
        "Home 1",
    ]


def test_a_new_start_can_be_undone_and_changes_survive_a_page_switch():
    app = opened(PAGE, without_coordinates(two_orders()))
    before = draft_of(app)
    press(app, "Start a new pharmacy")
    assert not app.error
    assert button(app, USE).disabled
    app.switch_page("app.py").run().switch_page(PAGE).run()
    assert "No homes yet" in words(app.markdown)
    press(app, "Undo")
    assert draft_of(app) == before


def test_an_upload_in_seconds_with_swapped_coordinates_is_cured_in_two_clicks():
    app = opened(PAGE, two_orders())
    right = draft_of(app)
    sites = tuple(replace(site, lat=site.lon, lon=site.lat) for site in right.sites)
    seconds = {pair: 60 * minutes for pair, minutes in right.minutes.items()}
    upload(app, network_files(replace(right, sites=sites, minutes=seconds)))
    assert "swapped" in words(app.error) and "in seconds" in words(app.error)
    press(app, "Swap latitude and longitude")
    press(app, "Convert seconds to minutes")
    assert not app.error
    assert (draft_of(app).sites, draft_of(app).minutes) == (right.sites, right.minutes)


def test_a_missing_time_keeps_the_network_from_use():
    app = opened(PAGE, two_orders())
    change(app, draft_of(app).with_site(Site("Sol")))
    assert 'missing between "Sol"' in words(app.error)
    assert button(app, USE).disabled


def test_a_bad_upload_changes_nothing():
    app = opened(PAGE, two_orders())
    before = draft_of(app)
    upload(app, {"sites.csv": b"site,role,lat,lon\nP,pharmacy,north,1\nH,customer,,\n"})
    assert '"north" is not a coordinate' in words(app.error)
    assert draft_of(app) == before


def test_samples_and_regions_replace_the_case():
    app = opened(PAGE, two_orders())
    press(app, "Ten homes, orders after 17:54 left out")
    assert app.session_state["case"] == sample_case("ten-homes-late-left-out")
    next(field for field in app.number_input if field.label == "Homes").set_value(50)
    press(app, "Generate the region")
    assert "50 homes" in words(app.markdown)
    assert app.session_state["case"].settings.car.count == 5


def test_road_times_come_from_the_server_that_the_user_names(tmp_path):
    app = opened(PAGE, two_orders())
    press(app, "Fetch the road times")
    assert "not the address of a server" in words(app.error)
    change(app, Draft(tuple(Site(name, *PLACES[name]) for name in "ACG")))
    with osrm_server(tmp_path) as address:
        next(field for field in app.text_input if field.label == "Server address").input(address)
        press(app, "Fetch the road times")
    assert "fetched: 2 of 6" in words(app.success)
    assert "no way for: A → G" in words(app.warning)
    press(app, "Estimate the missing road times")
    assert (len(draft_of(app).estimated), len(draft_of(app).shapes)) == (4, 2)


def test_undoing_all_changes_keeps_the_fleet_that_a_region_came_with():
    app = opened(PAGE)
    for label, value in {"Homes": 6, "Orders a day": 2, "Days": 1}.items():
        next(field for field in app.number_input if field.label == label).set_value(value)
    press(app, "Generate the region")
    region = app.session_state["case"]
    assert region.settings.changes()
    app.session_state["case"] = region.changed({"drone.batteries": 5})
    app.switch_page("pages/What_if.py").run().button(key="reset").click().run()
    assert app.session_state["case"] == region


def test_orders_says_when_the_network_is_still_being_set_up():
    app = opened("pages/Orders.py", two_orders())
    assert not app.info
    press(app.switch_page(PAGE).run(), "Start a new pharmacy")
    assert "not in use yet" in app.switch_page("pages/Orders.py").run().info[0].value
