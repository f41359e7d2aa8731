from planner.reporting.replay_story import typical_day
from tests.app_cases import few_days, opened, runs_of, two_orders

PAGE = "pages/Demo.py"


def player(app):
    return app.get("iframe")[0].proto.srcdoc


def test_it_opens_on_a_typical_day_and_plays_the_one_that_is_chosen():
    app = opened(PAGE, few_days())
    run, car_only = runs_of(few_days())
    assert app.selectbox[0].value == typical_day(run, car_only)
    for day in run.days[:2]:
        app.selectbox[0].set_value(day.date).run()
        assert f"€{day.measures.cost:.2f}" in player(app)
    assert app.metric[0].value == f"€{run.totals.cost:.2f}"


def test_it_brings_a_drone_to_a_pharmacy_that_has_none():
    case = two_orders({"drone.count": 0})
    app = opened(PAGE, case)
    assert app.subheader[0].value.replace("\\", "").startswith("Over 1 day: With the drone")
    assert app.session_state["case"] == case


def test_the_drone_used_to_the_full_is_labelled_and_changes_no_other_page():
    app = opened(PAGE, two_orders())
    app.segmented_control[0].set_value("full_use").run()
    assert "Look ahead · At any minute · Combine orders · Split orders" in player(app)
    assert app.session_state["case"] == two_orders()
