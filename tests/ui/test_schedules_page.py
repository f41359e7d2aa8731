from tests.app_cases import few_days, opened


def click(app, label):
    next(button for button in app.button if button.label.startswith(label)).click().run()
    assert not app.exception


def test_a_schedule_is_found_on_request_and_adopted_in_one_click():
    case = few_days().changed({"drone.batteries": 1, "dispatch.moments": ["10:00", "18:33"]})
    app = opened("pages/Schedules.py", case)
    assert not app.subheader
    click(app, "Find the best schedule")
    times = app.subheader[0].value.removeprefix("Decide at ").removesuffix(".")
    assert len(app.dataframe[0].value) == 26
    click(app, "Use this schedule")
    assert ", ".join(app.session_state["case"].settings.dispatch.moments) == times
    assert app.subheader[0].value == f"Keep deciding at {times}."


def test_deciding_at_any_minute_is_not_passed_off_as_a_schedule():
    case = few_days(2).changed({"drone.batteries": 1, "dispatch.moments": "continuous"})
    app = opened("pages/Schedules.py", case)
    click(app, "Find the best schedule")
    assert "You now decide at any minute" in app.markdown[0].value
    click(app, "Use this schedule")
    assert app.session_state["case"].settings.dispatch.moments != "continuous"
