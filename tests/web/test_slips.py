"""What people do to a page: click twice, go back, type in several forms, and edit a file that they have chosen."""

import io
import os

import openpyxl
from playwright.sync_api import expect

from tests.support.pages import act, downloaded, press, started
from tests.support.projects import LIST_A, written
from tests.support.services import WATER, merged


def test_a_double_click_makes_one_project_and_back_finds_the_form_ready(page):
    page.goto("/")
    page.get_by_label("Name of a new project").fill("Twice")
    page.get_by_role("button", name="Create").dblclick()
    expect(page.locator("h1")).to_have_text("Twice")
    page.go_back()
    expect(page.get_by_role("link", name="Twice")).to_have_count(1)
    expect(page.locator("[aria-busy]")).to_have_count(0)


def test_answering_one_query_keeps_what_was_typed_for_the_others(page, client):
    unknown = {"tag": "FV-9", "fluid": {"name": "product K", "specific_gravity": 0.9, "vapor_pressure": "0.1 bara"}}
    started(client, "Drafts", [LIST_A[1], merged(WATER, unknown)])
    page.goto("/project?name=Drafts&tab=queries")
    traits = page.locator(".query", has=page.get_by_label("toxic"))
    traits.get_by_label("toxic").check()
    traits.get_by_label("flammable").check()
    traits.locator("[name=text]").fill("From its safety data sheet")
    page.get_by_label("Fail action").select_option("open")
    press(page, "Answer", page.locator(".query", has=page.get_by_label("Fail action")))
    expect(traits.locator("[name=text]")).to_have_value("From its safety data sheet")
    press(page, "Answer", traits)
    history = client.get("/project", params={"name": "Drafts", "tab": "history"}).text
    assert all(said in history for said in ("toxic", "flammable", "From its safety data sheet"))


def test_a_file_that_was_edited_since_it_was_chosen_is_asked_for_again(page, client, tmp_path):
    act(client, "create", name="Edited")
    page.goto("/project?name=Edited")
    page.set_input_files("[name=services]", file := written(tmp_path, "a.json", LIST_A[:2]))
    written(tmp_path, "a.json", LIST_A[:1])
    os.utime(file, (1e9, 1e9))
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.locator(".status .problems")).to_have_text("a.json: The file has changed or moved. Choose it again.")
    page.set_input_files("[name=services]", file)
    press(page, "Import")
    expect(page.locator("#rows a")).to_have_text(["FV-1"])


def test_a_worked_list_fills_a_companys_form_and_becomes_a_project_in_its_own_units(page, tmp_path):
    blank = openpyxl.Workbook()
    blank.active.append(["Our tag", "{{tag}}"])
    blank.save(tmp_path / "ours.xlsx")

    def filled_tag():
        page.get_by_text("Your company's own data sheet").click()
        page.set_input_files("[name=form]", tmp_path / "ours.xlsx")
        return openpyxl.load_workbook(io.BytesIO(downloaded(page, "Fill in my form"))).worksheets[0]["B1"].value

    case = {"flow": "250 gpm", "p1": "90 psig", "p2": "70 psig", "temperature": "70 degF"}
    page.goto("/list")
    page.set_input_files("[name=services]", written(tmp_path, "a.json", {**WATER, "tag": "FV-7", "cases": [case]}))
    assert filled_tag() == "FV-7"
    page.locator(".keeping [name=project]").fill("From the list")
    press(page, "Save in a project")
    page.get_by_role("link", name="FV-7").click()
    expect(page.locator(".valve:visible tr", has_text="gpm").first).to_contain_text("250")
    expect(page.locator(".switch [aria-current]")).to_have_text(["EN", "Own"])
    page.goto("/project?name=From+the+list&tab=documents")
    assert filled_tag() == "FV-7"
