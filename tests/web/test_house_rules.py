"""A server that was started with house rules."""

import json

from playwright.sync_api import expect

from tests.support.house_rules import STAMP, policy_with
from tests.support.interviews import BOOK
from tests.support.pages import press
from tests.support.servers import served


def test_a_house_rule_asks_in_the_interview_and_then_in_the_project(browser, tmp_path):
    policy_with(tmp_path, STAMP)
    answers = {"interview": 1, "answers": BOOK["pv-001"] | {"noise_limit": "", "intermittent": ""}}
    (tmp_path / "a.json").write_text(json.dumps(answers))
    options = ("--jobs", "1", "--policy", tmp_path / "policy.yaml", "--database", tmp_path / "own.db")
    with served(*options) as url, browser.new_context(base_url=url, locale="en-US") as context:
        context.set_default_timeout(90_000)
        page = context.new_page()
        page.goto("/interview")
        page.wait_for_selector(".question")
        page.set_input_files("#open", tmp_path / "a.json")
        page.locator(".asking", has_text="inside the boiler's limits?").get_by_label("I don't know").check()
        page.get_by_role("button", name="Continue").click()
        page.locator(".keeping [name=project]").fill("Boiler")
        press(page, "Save in a project")
        page.goto("/project?name=Boiler&tab=queries")
        query = page.locator(".query", has_text="inside the boiler's limits?")
        query.get_by_role("combobox").select_option("yes")
        press(page, "Answer", query)
        expect(query).to_have_count(0)
        page.goto("/project-tag?name=Boiler&tag=PV-001")
        expect(page.locator(".result")).to_contain_text("Order it with a code stamp.")

        (tmp_path / "ours.py").write_text(STAMP + "# edited\n")
        page.locator(".valve:visible [name=reason]").fill("Spares")
        page.keyboard.press("Enter")
        expect(page.locator(".use .problems")).to_contain_text("house rules ours.py, which have changed")
