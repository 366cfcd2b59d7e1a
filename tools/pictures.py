"""Make the manual's pictures, by following the README and the walk-through in Chromium against a real server."""

import io
import os
import shutil
import tempfile
from pathlib import Path

import pypdfium2
from PIL import Image
from playwright.sync_api import expect, sync_playwright

import valvewise
from tests.support.servers import served

IMAGES = Path(__file__).parents[1] / "docs" / "images"
EXAMPLES = Path(valvewise.__file__).parent / "examples"
WIDTH, MARGIN = 1100, 14


def save(name, picture):
    picture.convert("RGB").quantize(64, Image.Quantize.FASTOCTREE).save(IMAGES / f"{name}.png", optimize=True)


def shot(page, top, bottom):
    """The page from the top of one element to the foot of another."""
    page.mouse.move(0, 0)
    page.evaluate("() => { document.activeElement.blur(); scrollTo(0, 0) }")
    first, last = (page.locator(each).last.bounding_box() for each in (top, bottom))
    start = max(0, first["y"] - MARGIN)
    clip = {"x": 0, "y": start, "width": WIDTH, "height": last["y"] + last["height"] + MARGIN - start}
    return Image.open(io.BytesIO(page.screenshot(clip=clip, full_page=True)))


def side_by_side(pages):
    shown = [each.render(scale=0.9).to_pil() for each in pages]
    width, height = shown[0].size
    picture = Image.new("RGB", (len(shown) * (width + MARGIN) + MARGIN, height + 2 * MARGIN), "#d5dae0")
    for place, each in enumerate(shown):
        picture.paste(each, (MARGIN + place * (width + MARGIN), MARGIN))
    return picture


def press(within, label):
    within.get_by_role("button", name=label, exact=True).first.click()


def follow(page, label):
    page.get_by_role("link", name=label, exact=True).first.click()
    page.wait_for_load_state("networkidle")


def downloaded(page, label, within=None):
    with page.expect_download() as started:
        press(within or page, label)
    return pypdfium2.PdfDocument(started.value.path().read_bytes())


def first_steps(page, name, valve_list, example):
    page.goto("/")
    follow(page, valve_list)
    press(page, example)
    expect(page.locator("#outcome .downloads")).to_be_visible()
    expect(page.locator("#progress")).to_be_hidden()
    save(name, shot(page, "#outcome", "#outcome"))


def documents(page):
    page.get_by_label("Length of the report").select_option("full")
    report = downloaded(page, "Download the PDF report")
    page.locator("[name=document]").select_option("data-sheets")
    sheets = downloaded(page, "Download the PDF report")
    texts = [each.get_textpage().get_text_range() for each in report]
    opening = next(place for place, text in enumerate(texts) if "To order" in text)
    charts = next(place for place, text in enumerate(texts) if "Charts" in text)
    save("report", side_by_side([report[opening], report[charts], sheets[len(sheets) - 1]]))


def changed(page, within, label):
    """Presses a button that changes the project, and waits for the page to show it."""
    with page.expect_event("load"):
        press(within, label)
    page.wait_for_load_state("networkidle")


def upload(page, tab, summary, file, button):
    follow(page, tab)
    if not page.get_by_role("button", name=button, exact=True).is_visible():
        page.get_by_text(summary, exact=True).click()
    page.locator("input[type=file]").set_input_files(EXAMPLES / file)
    changed(page, page, button)


def issue(page, label, note):
    follow(page, "Revisions")
    page.locator("[name=label]").fill(label)
    page.get_by_label("What it is issued for").fill(note)
    changed(page, page, "Issue")


def award(page, vendor, reason, button):
    page.locator("select[name=vendor]").select_option(vendor)
    page.get_by_label("Reason for the award").fill(reason)
    changed(page, page, button)


def walk_through(page):
    follow(page, "Projects")
    page.get_by_label("Changes are recorded as").fill("Engineer")
    page.get_by_label("Name of a new project").fill("unit-300")
    page.get_by_label("Client").fill("Example Refining")
    changed(page, page, "Create")
    upload(page, "Tags", "Import a list", "unit-300.csv", "Import")
    save("project", shot(page, "nav.tabs", "section.card"))

    follow(page, "Queries")
    page.get_by_label("Fail action").select_option("open")
    changed(page, page.locator(".query", has_text="TV-301"), "Answer")
    expect(page.locator(".query")).to_have_count(1)
    page.get_by_label("Concentration").fill("20 %")
    changed(page, page, "Answer")

    follow(page, "Tags")
    follow(page, "LV-304")
    page.locator("[data-show]", has_text="Fisher GX: 2 in").first.click()
    picked = page.locator(".valve:visible")
    picked.get_by_label("Why this one").fill("Line size: no reducers")
    changed(page, picked, "Use this valve")
    follow(page, "← unit-300")

    issue(page, "A", "For comments")
    upload(page, "Tags", "Import a list", "unit-300-revised.csv", "Import")
    issue(page, "B", "For enquiry")
    follow(page, "Documents")
    downloaded(page, "PDF", page.locator("form", has_text="Enquiry"))

    upload(page, "Bids", "Add a vendor's files", "unit-300-bids.csv", "Add the offers")
    follow(page, "FV-303")
    offer = page.locator('[data-vendor="Bidder A"]')
    offer.get_by_text("Revise the offer", exact=True).click()
    offer.locator('[name="set.valve.plug"]').select_option("unbalanced")
    changed(page, offer, "Save the offer")
    follow(page, "← unit-300")

    follow(page, "Bids")
    for tag in ("FV-302", "LV-304"):
        page.get_by_role("checkbox", name=tag).check()
    award(page, "Bidder B", "Compliant, at the lower price", "Award the ticked tags")
    expect(page.locator("td.awarded")).to_have_count(2)
    award(page, "Bidder A", "The only compliant offers", "Award the package")
    expect(page.locator("td.awarded")).to_have_count(4)
    expect(page.locator("#recommendation .banner")).to_be_visible()
    save("bids", shot(page, "nav.tabs", "section.card"))
    issue(page, "0", "For purchase")


def main():
    expect.set_options(timeout=120_000)
    with tempfile.TemporaryDirectory() as data:
        os.environ["VALVEWISE_DATA_DIR"] = data
        with served("--jobs", "1") as url, sync_playwright() as playwright:
            browser = playwright.chromium.launch(
                executable_path=shutil.which("chromium"), args=["--disable-background-networking"]
            )
            spanish, english = (
                browser.new_page(base_url=url, locale=each, viewport={"width": WIDTH, "height": 800})
                for each in ("es-ES", "en-GB")
            )
            for page in (spanish, english):
                page.set_default_timeout(120_000)
            first_steps(spanish, "lista", "Lista de válvulas", "Probar un ejemplo")
            first_steps(english, "list", "Valve list", "Try an example")
            documents(english)
            walk_through(english)


if __name__ == "__main__":
    main()
