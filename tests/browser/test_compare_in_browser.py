from planner.domain.settings import Settings
from planner.inputs.settings_file import load_settings

NAME = "![x](http://example.invalid/x.png) <b>Cheap</b>"


def test_a_manager_enters_a_price_and_takes_the_scenario_away_and_back(page, app_url, blocked_urls):
    page.goto(f"{app_url}/Compare")
    page.get_by_role("heading", name="The drone does not pay").wait_for()
    price = page.get_by_label("Purchase price (€)", exact=True)
    price.fill("100")
    price.press("Enter")
    page.get_by_role("heading", name="The drone pays").wait_for()

    page.get_by_role("tab", name="Scenarios").click()
    page.get_by_label("Name for the settings in use", exact=True).fill(NAME)
    page.get_by_role("button", name="Save scenario").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download", exact=True).click()
    page.get_by_role("button", name="Delete", exact=True).click()
    page.get_by_text("is deleted").wait_for()

    page.reload()
    page.get_by_role("heading", name="The drone does not pay").wait_for()
    page.get_by_role("tab", name="Scenarios").click()
    path = download.value.path()
    file = {"name": "mine.toml", "mimeType": "text/plain", "buffer": path.read_bytes()}
    page.locator("input[type=file]").set_input_files(file)
    page.get_by_role("cell", name="Purchase price (€)").wait_for()
    page.get_by_role("columnheader", name=NAME, exact=True).wait_for()
    page.get_by_role("button", name="Use", exact=True).click()
    page.get_by_role("heading", name="The drone pays").wait_for()

    assert load_settings(path, Settings()).changes() == {"business.purchase_price": 100}
    assert blocked_urls == []
