"""The pages in Chromium, as a user works them."""

import io
import json

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.support.interviews import BOOK, COOLING_WATER, printed
from tests.support.pages import downloaded
from tests.support.services import EXAMPLES, WATER


def settled(page):
    """The key of the question that is shown once the page has stopped working, or None at the result."""
    page.wait_for_selector("#step:not([aria-busy]) :is(.question, .result)")
    return page.evaluate("() => document.querySelector('.question')?.dataset.key")


def answer(page, answers):
    """Fills in a screen, with "I don't know" for what `answers` lacks, and sends it by the keyboard."""
    for row, name in enumerate(answers.get("cases", "normal").split(", ")):
        own = {key.replace(f"case.{name}.", f"{row}."): text for key, text in answers.items()}
        answers = own | answers
    for name in dict.fromkeys(page.eval_on_selector_all(".question [name]", "all => all.map(each => each.name)")):
        box, text = page.locator(f'.question [name="{name}"]'), answers.get(name)
        if text and box.first.get_attribute("type"):
            page.locator(f'[name="{name}"][value="{text}"]').check()
        elif text and box.evaluate("box => box.tagName") == "SELECT":
            box.select_option(text)
        elif text:
            box.fill(text)
    page.locator(".question .primary").press("Enter")
    return settled(page)


def interviewed(page, answers, until=None):
    """Answers from the screen that is shown; returns how many screens that took."""
    count, key = 0, settled(page)
    while key != until:
        before, key = key, answer(page, answers)
        assert key != before, page.inner_text(".question .problems")
        count += 1
    return count


def pdf_text(content):
    return " ".join(" ".join(each.extract_text() for each in PdfReader(io.BytesIO(content)).pages).split())


@pytest.mark.parametrize("name", ["fv-001", "fv-002"])
def test_three_liquid_cases_take_at_most_six_screens_to_the_first_choice_of_their_file(page, name):
    page.goto("/interview")
    assert interviewed(page, BOOK[name]) <= 5  # and the result
    ours, its = downloaded(page, "JSON"), printed("select", EXAMPLES / f"{name}.yaml")
    assert len({json.loads(each)["services"][0]["candidates"][0]["id"] for each in (ours, its)}) == 1


def test_an_interview_through_to_the_pdf(page, tmp_path):
    page.goto("/")
    page.get_by_role("link", name="Start the interview").click()
    assert interviewed(page, COOLING_WATER) == 3
    choice = page.inner_text(".headline")
    expect(page.locator(".charts img").first).to_be_visible()
    assert page.locator(".charts img").first.evaluate("picture => picture.decode().then(() => picture.naturalWidth)")

    page.locator("[data-show]").nth(1).click()
    expect(page.locator(".valve:visible h3").first).to_contain_text("#2")
    page.get_by_role("tab", name="Short list").press("ArrowRight")
    expect(page.locator(".comparison thead")).to_contain_text("#5")
    page.get_by_role("tab", name="Why not?").click()
    page.fill("#candidate", "1 in")
    page.keyboard.press("Enter")
    expect(page.locator(".reply")).to_contain_text("size.half_line")

    page.get_by_text("Heading of the report").click()
    page.get_by_label("Project", exact=True).fill("North tower")
    text = pdf_text(downloaded(page, "Download the PDF report"))
    second = page.text_content("[data-rank='2'] h3 >> nth=0").removeprefix("#2 · ")
    assert all(part in text for part in ("TV-101", "North tower", f"{second} To order", choice))
    assert json.loads(downloaded(page, "JSON"))["services"][0]["candidates"][0]["rank"] == 2
    page.get_by_role("tab", name="Short list").click()
    page.locator("[data-show]").first.click()
    (tmp_path / "saved.yaml").write_bytes(downloaded(page, "Service file"))
    assert downloaded(page, "JSON") == printed("select", tmp_path / "saved.yaml")

    page.get_by_role("button", name="Edit on the data sheet").click()
    expect(page.locator("[name=flow]")).to_have_value("80 m3/h")
    expect(page.locator(".headline")).to_have_text(choice)


def test_a_wrong_answer_and_its_correction(page):
    page.goto("/interview")
    interviewed(page, COOLING_WATER, until="case.normal.flow")
    assert answer(page, {**COOLING_WATER, "case.normal.p2": "7", "1.flow": "40"}) == "case.normal.flow"
    expect(page.locator(".question .problems")).to_contain_text("is not below p1")
    outlet = page.locator('[name="0.p2"]')
    expect(outlet).to_have_value("7 barg")
    expect(outlet).to_be_focused()
    outlet.fill("4 barg")
    expect(page.locator('[name="1.p2"]')).to_have_attribute("placeholder", "4 barg")
    expect(page.locator('[name="1.name"]')).to_have_attribute("placeholder", "min")
    assert answer(page, {}) == "shutoff.fail"
    expect(page.locator(".answers")).to_contain_text("Outlet pressure (min) 4 barg")
    expect(page.locator(".leader")).to_contain_text("Leading so far")
    page.get_by_text("Why do you ask?").click()
    expect(page.locator(".why")).to_contain_text("fail_action.missing")

    page.locator('.assumed [data-go="design.pressure"]').click()
    assert settled(page) == "design.pressure"
    answer(page, {"design.pressure": "40"})
    expect(page.locator(".changes")).to_contain_text("class 300 instead of class 150")
    expect(page.locator(".conclusions")).to_contain_text("Class 300")


def test_reload_back_and_a_change_of_language_lose_no_answer(page, tmp_path):
    page.goto("/interview")
    interviewed(page, COOLING_WATER, until="case.normal.flow")
    page.keyboard.type("80 m")
    page.reload()
    assert settled(page) == "case.normal.flow"
    expect(page.locator('[name="0.flow"]')).to_have_value("80 m")
    assert answer(page, COOLING_WATER) == "shutoff.fail"
    page.go_back()
    expect(page.locator('[name="0.p2"]')).to_have_value("4 barg")
    page.get_by_role("link", name="Español").click()
    expect(page.locator(".cells")).to_contain_text("Caudal")
    assert answer(page, {"0.p2": "3,5 barg"}) == "shutoff.fail"

    (tmp_path / "answers.yaml").write_bytes(downloaded(page, "Guardar respuestas"))
    page.on("dialog", lambda dialog: dialog.accept())
    page.click("#restart")
    assert settled(page) == "tag"
    page.set_input_files("#open", tmp_path / "answers.yaml")
    expect(page.locator(".answers")).to_contain_text("3,5 barg")


def test_the_data_sheet_follows_each_edit_and_keeps_what_it_cannot_show(page):
    page.goto("/sheet")
    expect(page.locator("#outcome")).to_contain_text("No result yet")
    page.set_input_files("#open", EXAMPLES / "fv-001.yaml")
    expect(page.locator(".headline")).not_to_contain_text("anti-cavitation")
    design = page.locator('[name="design.pressure"]')
    design.fill("")
    expect(design).to_have_attribute("placeholder", "21.99 barg")  # 21 bara, and the policy's 10 %
    design.fill("30 barg")
    outlet = page.locator("[name=p2]").first
    outlet.fill("25 bara")
    expect(outlet).to_have_attribute("aria-invalid", "true")
    expect(page.locator(".headline")).to_have_count(0)
    expect(page.locator('#sheet input[placeholder]:not([placeholder=""])')).to_have_count(0)
    outlet.fill("9 bara")
    expect(page.locator(".headline")).to_contain_text("anti-cavitation")
    page.reload()
    expect(outlet).to_have_value("9 bara")

    page.get_by_label("Check a given valve").check()
    page.fill('[name="valve.id"]', "m45-dn100")
    expect(page.locator(".banner")).to_contain_text("The valve fails")

    page.set_input_files("#open", EXAMPLES / "pump-line-tank.yaml")
    expect(page.locator("textarea[name=other]")).to_be_visible()
    expect(page.locator(".banner")).to_contain_text("Selected")
    assert downloaded(page, "JSON") == printed("select", EXAMPLES / "pump-line-tank.yaml")
    page.click("#undo")
    expect(outlet).to_have_value("9 bara")


def test_a_list_upload(page, tmp_path):
    page.goto("/list")
    page.set_input_files("[name=services]", EXAMPLES / "lista-de-valvulas.csv")
    # FV-002's noise rests on an estimated xFz.
    expect(page.locator("#counts > *")).to_have_text(["selected: 2", "open queries: 1"])
    assert downloaded(page, "JSON") == printed("select", EXAMPLES / "lista-de-valvulas.csv")
    page.reload()
    page.get_by_role("button", name="PV-001").click()
    expect(page.locator("#detail .headline")).to_contain_text("low-noise")

    services = [{**WATER, "pipe": {"inlet": "7 in"}}, *({**WATER, "tag": f"V-{number}"} for number in range(900))]
    (tmp_path / "long.json").write_text(json.dumps(services))
    page.set_input_files("[name=services]", tmp_path / "long.json")
    expect(page.locator("#rows tr").first).to_contain_text("not a nominal size")
    expect(page.locator("#progress")).to_contain_text("of 901")
    page.locator("#stop").press("Enter")
    expect(page.locator("#counts")).to_contain_text("of 901)")

    (tmp_path / "letter.csv").write_bytes(b"%PDF-1.7")
    page.set_input_files("[name=services]", tmp_path / "letter.csv")
    expect(page.locator("#problems")).to_contain_text("letter.csv: This PDF is damaged")
    expect(page.locator("#outcome")).to_be_hidden()


def test_a_review(page):
    services, proposals = EXAMPLES / "pv-001.yaml", EXAMPLES / "pv-001-proposals.yaml"
    page.goto("/review")
    page.set_input_files("[name=services]", services)
    page.set_input_files("[name=proposals]", proposals)
    expect(page.locator(".bid")).to_have_text(["Bidder A compliant", "Bidder C open queries", "Bidder B non-compliant"])
    assert downloaded(page, "JSON") == printed("review", services, proposals)
    page.select_option("#vendors", "Bidder B")
    letter = pdf_text(downloaded(page, "PDF", "#queries"))
    assert "Bidder B" in letter
    assert "Bidder A" not in letter


@pytest.mark.parametrize("language", ["en", "es"])
def test_every_page_fits_a_phone_and_labels_its_fields(page, language):
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto(f"/?lang={language}")
    for address, example, ready in (
        ("/", False, "h1"),
        ("/interview", False, ".question"),
        ("/sheet?example=pv-001", False, ".headline"),
        ("/list", True, "#counts .mark"),
        ("/review", True, "#counts .mark"),
        ("/catalogs", False, ".tile"),
        ("/catalogs?name=generic", False, "table"),
        ("/rules", False, ".rules"),
        ("/docs", False, "pre"),
    ):
        page.goto(address)
        if example:
            page.click("[data-examples]")
        page.wait_for_selector(ready)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, address
        unlabelled = page.eval_on_selector_all(
            "input:not([type=hidden]), select, textarea",
            "all => all.filter(box => !box.labels.length && !box.matches('[aria-label], [aria-labelledby]')).length",
        )
        assert unlabelled == 0, address
