from streamlit.testing.v1 import AppTest

from planner.paths import APP_FOLDER
from planner.ui.scenarios import scenario_store
from tests.studies.small import small_case


def compare_page(case=None):
    app = AppTest.from_file(str(APP_FOLDER / "pages" / "Compare.py"), default_timeout=120)
    app.session_state["case"] = case or small_case()
    return run(app)


def run(app, tab=None):
    if tab:
        app.session_state["compare:tab"] = tab
    app.run()
    assert not app.exception
    return app


def click(app, label, index=0):
    [button for button in app.button if button.label == label][index].click()
    return run(app, "Scenarios")


def save(app, name):
    run(app, "Scenarios").text_input("scenario:name").set_value(name)
    return click(app, "Save scenario")


def metrics(app):
    return {metric.label: metric.value for metric in app.metric}


def test_a_dearer_drone_turns_the_verdict():
    app = compare_page()
    assert "The drone pays" in app.success[0].value

    app.number_input("setting:business.purchase_price").set_value(20_000.0)
    run(app)

    assert "The drone does not pay" in app.warning[0].value
    assert metrics(app)["Payback"] == "Not paid back"
    assert "whether another way would pay" in app.markdown[0].value


def test_the_figures_follow_the_baseline_and_the_span():
    app = compare_page(small_case({"day.lead_time_minutes": 600}))
    assert app.metric[0].delta == "-€198"

    app.button_group("setting:baseline").set_value("same_policy")
    assert run(app).metric[0].delta == "-€94"
    app.button_group("setting:span").set_value(12)
    assert run(app).metric[0].delta == "-€1,127"


def test_every_study_and_a_days_two_plans_appear():
    app = run(compare_page(small_case(days=2)), "How to run it")
    assert len(app.subheader) == len(app.get("plotly_chart")) == 7

    app.toggle("two_plans").set_value(True)

    assert len(run(app, "How to run it").get("plotly_chart")) == 9


def test_the_fleet_study_and_the_downloads_have_their_tabs():
    app = run(compare_page(small_case(days=2)), "Fleet size")
    assert any("smallest fleet" in text.value for text in app.markdown)

    labels = [button.label for button in run(app, "Report").get("download_button")]

    assert labels == ["Download the report", "Download the workbook"]


def test_without_orders_it_says_where_to_go():
    assert "no past orders" in compare_page(small_case(days=0)).info[0].value


def test_scenarios_are_saved_compared_used_and_deleted_with_undo():
    app = save(compare_page(), "Two")
    assert "needs two scenarios" in app.info[0].value
    app.session_state["case"] = small_case({"drone.batteries": 1})
    save(app, "One")
    assert any('"One" is the cheapest' in text.value for text in app.markdown)

    assert click(app, "Use").session_state["case"] == small_case()
    assert click(app, "Undo").session_state["case"].settings.drone.batteries == 1
    click(app, "Delete")
    assert [each.name for each in scenario_store().scenarios()] == ["Two"]
    click(app, "Undo")
    assert [each.name for each in scenario_store().scenarios()] == ["One", "Two"]


def test_a_scenario_needs_a_name():
    assert "Type a name" in save(compare_page(), " ").error[0].value
