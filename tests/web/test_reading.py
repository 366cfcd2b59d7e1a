"""How a file was read, shown before it is worked; and importing a catalog."""

import re
from pathlib import Path

import httpx
from babel.messages.extract import extract_from_dir
from playwright.sync_api import expect

import valvewise
from tests.support.servers import served
from valvewise.web.browser_wording import WORDINGS

LIST = """Tag,Fluid,Line size,Throughput (m3/h),P1 (bar),P2 (bar),Temperature (°C),On trip,Fail
{tag},water,3,40,6,4,20,x,{fail}
"""
CATALOG = b"Size,25,50,75,100\n3,11,33,77,137\n"


def dropped(page, name, text, file="list.csv"):
    page.set_input_files(f"[name={name}]", {"name": file, "mimeType": "text/csv", "buffer": text.encode()})


def test_doubts_are_settled_once_for_files_of_a_layout(page):
    page.goto("/list")
    dropped(page, "services", LIST.format(tag="FV-1", fail="spring down"))
    page.select_option('[data-key="Throughput (m3/h)"]', "flow")
    page.select_option('[data-key="fail: spring down"]', "closed")
    page.select_option('[data-key="@pressure_basis"]', "gauge")
    expect(page.locator("#reading h3")).to_contain_text("read: 1")
    expect(page.locator("#outcome")).to_be_hidden()
    assert "--" not in page.inner_text("main")
    page.get_by_role("button", name="Go on with this reading").click()
    expect(page.locator("#rows tr")).to_contain_text(["FV-1"])
    expect(page.locator("#rows .mark")).to_have_text("selected")

    dropped(page, "services", LIST.format(tag="FV-2", fail="spring down"))
    expect(page.locator("#rows tr")).to_contain_text(["FV-2"])
    expect(page.locator("#rows .mark")).to_have_text("selected")

    dropped(page, "services", LIST.format(tag="FV-3", fail="spring up"))
    expect(page.locator('[data-key="fail: spring up"]')).to_be_visible()
    expect(page.locator("#outcome")).to_be_hidden()


def test_a_bad_quotation_is_named_and_stops_no_other(page):
    page.goto("/review")
    dropped(page, "services", "Tag,Fluid,Line size,Flow,P1,P2,Temp\nFV-1,water,3,40 m3/h,6 barg,4 barg,20 C")
    files = {"good.csv": b"Tag,Type,Size,Rated Cv\nFV-1,globe,2,46", "broken.xlsx": b"PK\x03\x04 and no more"}
    page.set_input_files(
        "[name=proposals]", [{"name": n, "mimeType": "text/csv", "buffer": b} for n, b in files.items()]
    )
    expect(page.locator("#rows")).to_contain_text("This comparison lacks bids that could not be read")
    expect(page.locator("#rows")).to_contain_text("broken.xlsx")
    expect(page.locator("#rows .bid")).to_contain_text(["good"])


def test_every_message_about_a_file_is_put_to_a_browser_without_options():
    folder = Path(valvewise.__file__).parent / "intake"
    found = {each[2] for each in extract_from_dir(folder, [("**.py", "python")], keywords={"msg": None})}
    with_options = {text for text in found if re.search(r"--[a-z]|valvewise example", text)}
    own = {usual.template: browsers.template for usual, browsers in WORDINGS.items()}
    # The page offers only the fields that can be set.
    assert with_options - own.keys() == {'--set cannot give "{name}". It can give: {names}.'}
    assert [text for text in own.values() if "--" in text] == []


def test_a_catalog_is_imported_and_used_with_no_restart(browser, tmp_path):
    with (
        served("--database", tmp_path / "own.db") as url,
        httpx.Client(base_url=url, timeout=120, trust_env=False) as client,
    ):
        foreign = client.post(
            "/ui/catalog", files={"catalog": ("x.csv", CATALOG)}, headers={"Origin": "http://other.test"}
        )
        assert foreign.status_code == 403
        page = browser.new_page(locale="en-US")
        page.goto(f"{url}/catalogs".replace("//catalogs", "/catalogs"))
        with page.expect_event("load"):  # a choice of makers must not stand in the way
            page.get_by_role("button", name="Keep this choice").click()
        dropped(page, "catalog", CATALOG.decode(), "acme.csv")
        page.get_by_role("button", name="Import", exact=True).click()
        expect(page.locator("#problems")).to_contain_text("choose one for the whole file")
        page.select_option("[name=style]", "globe")
        page.get_by_role("button", name="Import", exact=True).click()
        expect(page.locator("#imported")).to_contain_text('Installed "acme". Valves: 1.')
        expect(page.locator(".tiles")).to_contain_text("acme")
        page.close()
        case = {"flow": "50 m3/h", "p1": "6 barg", "p2": "5 barg", "temperature": "20 degC"}
        service = {"tag": "A-1", "fluid": "water", "pipe": {"inlet": "4 in"}, "cases": [case], "catalog": "acme"}
        assert client.post("/api/v1/select", json=service).json()["services"][0]["candidates"][0]["rated_cv"] == 137
