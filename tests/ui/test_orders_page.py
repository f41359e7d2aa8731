import asyncio
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import date, datetime

import pytest
from starlette.datastructures import Headers
from starlette.formparsers import MultiPartParser

from planner.domain.orders import History
from planner.inputs.samples import sample_case
from tests.app_cases import opened, two_orders
from tests.order_files import named_network, xlsx

PAGE = "pages/Orders.py"
HEAD = "Data;Lar;Utente;Qtd\n"
GOOD = "2018-03-01 10:00;Home 1;Zulmira;2\n"


@pytest.fixture
def app():
    return opened(PAGE, two_orders())


def upload(app, content):
    data = content.encode() if isinstance(content, str) else content
    app.file_uploader[0].set_value(("o.csv", data, "text/csv")).run()
    assert not app.exception


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label == label)


def history(app):
    assert not app.exception
    return app.session_state["case"].history


def test_a_good_file_is_used_at_once_and_keeps_the_settings():
    app = opened(PAGE, replace(two_orders(), first_day=date(2018, 5, 22)))
    upload(app, HEAD + GOOD)
    assert [order.site for order in history(app).orders] == ["Home 1"]
    assert app.session_state["case"].first_day is None
    assert app.session_state["case"].settings == two_orders().settings
    assert "Zulmira" not in repr(app.session_state["order_upload"])


def test_the_server_keeps_a_large_upload_off_the_disk(app):
    async def body():
        yield b'--b\r\nContent-Disposition: form-data; name="f"; filename="o.csv"\r\n\r\n'
        yield bytes(5_000_000) + b"\r\n--b--\r\n"

    headers = Headers({"content-type": "multipart/form-data; boundary=b"})
    # In a thread, because a browser test may have left an event loop running in this one.
    with ThreadPoolExecutor(1) as pool:
        form = pool.submit(asyncio.run, MultiPartParser(headers, body()).parse()).result()
    with form["f"].file as received:
        assert received.name is None  # a spooled file gets its name when it reaches the disk


def test_an_unreadable_file_changes_nothing(app):
    upload(app, b"%PDF-1.7")
    assert "not a CSV" in app.error[0].value
    assert history(app) == two_orders().history


def test_questions_are_answered_one_by_one_and_bad_rows_left_out(app):
    upload(app, "Data;Lar;Menge\n01/02/2018 9:00;Hom 2;3\n01/02/2018 9:30;Home 1;-1\n")
    labelled(app.selectbox, "Units").select("3").run()
    labelled(app.radio, "In a date such as 01/02/2018").set_value("mdy").run()
    urged = [button.label for button in app.button if button.proto.type == "primary"]
    assert urged == ["Accept the suggestions"]
    labelled(app.button, "Accept the suggestions").click().run()
    assert history(app) == two_orders().history
    labelled(app.button, "Go on without 1 row").click().run()
    (order,) = history(app).orders
    assert (order.received_at, order.site, order.units) == (datetime(2018, 1, 2, 9), "Home 2", 3)
    assert "1 faulty row was left out." in app.warning[0].value


def test_sheets_can_be_joined(app):
    sheets = {
        name: [["Data", "Lar", "Qtd"], [datetime(2018, month, 1, 9), "Home 1", 1]]
        for month, name in enumerate(["Jan", "Fev"], 1)
    }
    upload(app, xlsx(sheets))
    app.multiselect[0].set_value(["Jan", "Fev"]).run()
    assert len(history(app).orders) == 2


def test_an_unknown_home_can_be_mapped(app):
    upload(app, HEAD + GOOD.replace("Home 1", "Quinta"))
    labelled(app.selectbox, 'Which home is "Quinta"?').select("Home 3").run()
    assert history(app).orders[0].site == "Home 3"


def test_the_file_waits_while_a_home_is_added_to_the_network(app):
    upload(app, HEAD + GOOD.replace("Home 1", "Quinta"))
    labelled(app.button, "Add them as new homes").click().run()
    assert "Quinta" in app.session_state["network_workspace"].draft.names
    network = named_network(("Quinta", "Home 2", "Home 3", "Home 4", "Home 5"))
    app.session_state["case"] = replace(two_orders(), network=network)
    app.switch_page(PAGE).run()
    assert app.file_uploader[0].value is None
    assert history(app).orders[0].site == "Quinta"


def test_chosen_days_stay_while_the_file_is_still_there(app):
    upload(app, HEAD + GOOD + GOOD.replace("03-01", "03-05"))
    labelled(app.date_input, "First day").set_value(date(2018, 3, 5)).run()
    assert app.run().session_state["case"].first_day == date(2018, 3, 5)
    labelled(app.button, "All days").click().run()
    assert app.session_state["case"].first_day == date(2018, 3, 1)


def test_a_sample_replaces_an_upload(app):
    upload(app, HEAD + GOOD)
    labelled(app.button, "Five homes").click().run()
    assert app.run().session_state["case"] == sample_case()


def test_no_orders_has_a_next_step():
    app = opened(PAGE, replace(two_orders(), history=History(())))
    assert "Upload a file" in app.info[0].value
