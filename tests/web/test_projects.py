"""Projects through the server: who is let in, two servers on one database, and the pages in Chromium."""

import io
import json
import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader
from starlette.requests import Request

from tests.support.command import run
from tests.support.pages import act, clients, press, started
from tests.support.projects import LIST_A, LIST_B, OFFERS, Commands, written
from tests.support.servers import served
from tests.support.services import WATER
from valvewise.cli.serve import _access
from valvewise.web import access, project_actions
from valvewise.web.refusals import RefusedError
from valvewise.web.settings import Access, Settings

TOKEN = "a-token-for-this-test-only"
MARKUP = "<img src=x onerror=alert(1)>"


def version_of(client, name, tag):
    return re.search(r'data-version="(\d+)', client.get("/project-tag", params={"name": name, "tag": tag}).text)[1]


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://other.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Host": "other.example"},
        {"Host": "localhost.other.example", "Origin": "http://localhost.other.example"},
        {"Host": "192.0.2.7"},
        {"X-Forwarded-For": "192.0.2.7"},
    ],
)
def test_a_request_from_elsewhere_reaches_no_project_but_still_reaches_the_api(client, headers):
    act(client, "create", name="Guarded")
    for action in project_actions.ACTIONS:
        form = {"name": "Foreign", "project": "Guarded"}
        assert client.post(f"/ui/project/{action}", data=form, headers=headers).status_code == 403
    for address in ("/projects", "/project-names", "/project?name=Guarded", "/project-tag?name=Guarded&tag=T"):
        assert client.get(address, headers=headers).status_code == 403
    home = client.get("/", headers=headers)
    assert (home.status_code, "Guarded" in home.text, "Guarded" in client.get("/").text) == (200, False, True)
    assert "Foreign" not in client.get("/project-names").json()
    assert client.post("/api/v1/select", json=WATER, headers=headers).status_code == 200


def test_another_site_may_link_to_a_project_but_not_write_to_one(client, server):
    linked = {"Sec-Fetch-Site": "cross-site"}
    assert client.get("/projects", headers=linked).status_code == 200
    assert client.post("/ui/project/create", data={"name": "Linked"}, headers=linked).status_code == 403
    assert client.post("/ui/project/create", data={"name": "Own"}, headers={"Origin": server}).status_code == 200


def test_a_token_guards_projects_and_nothing_else(tmp_path, browser):
    (tmp_path / "token").write_text(TOKEN + "\n")
    with served("--token-file", tmp_path / "token", "--allow-host", "valves.example") as url, clients(url) as client:
        for headers in ({}, {"Authorization": "Bearer wrong"}, {"Cookie": f"{access.TOKEN_COOKIE}={TOKEN}"}):
            assert client.get("/projects", headers=headers).status_code == 401
            assert client.post("/ui/project/create", data={"name": "Locked"}, headers=headers).status_code == 401
        assert act(client, "unlock", token="wrong").status_code == 401
        assert client.get("/sheet").status_code == 200
        bearer = {"Authorization": f"Bearer {TOKEN}"}
        assert client.get("/projects", headers={**bearer, "Host": "valves.example"}).status_code == 200
        assert client.get("/projects", headers={**bearer, "Host": "other.example"}).status_code == 403

        page = browser.new_page()
        page.goto(f"{url}/projects")
        page.get_by_label("Your name").fill("Ana Muñoz")
        page.get_by_label("Access token").fill(TOKEN)
        page.keyboard.press("Enter")
        expect(page.get_by_label("Changes are recorded as")).to_have_value("Ana Muñoz")
        assert TOKEN not in str(page.context.cookies())
        page.close()


def admitted(given, peer="127.0.0.1", **headers):
    class App:
        class state:
            settings = Settings((), None, access=given)

    sent = [
        (name.replace("_", "-").encode(), value.encode()) for name, value in {"host": "localhost", **headers}.items()
    ]
    try:
        return access.admitted(
            Request({"type": "http", "method": "GET", "app": App, "client": (peer, 1), "headers": sent})
        )
    except RefusedError as error:
        return error.status


def test_beyond_loopback_projects_need_a_token_or_a_proxy_that_names_the_user():
    assert admitted(Access(exposed=True)) == 403
    assert admitted(Access(exposed=True, token=TOKEN), authorization=f"Bearer {TOKEN}") == "token"
    behind = _access(None, "X-User", ["192.0.2.0/30"], [])
    assert admitted(behind, "192.0.2.1", x_user="Ana Muñoz", cookie="valvewise_user=Eva") == "Ana Muñoz"
    assert (
        admitted(behind, "192.0.2.1")
        == admitted(behind, "192.0.2.9", x_user="ana")
        == admitted(behind, x_user="ana")
        == 403
    )


def test_a_weak_guard_is_refused_at_the_start(capsys, monkeypatch):
    assert "--user-header" in run(capsys, "serve", "--trusted-proxy", "10.0.0.1").err
    monkeypatch.setenv("VALVEWISE_TOKEN", "short")
    assert "at least 16" in run(capsys, "serve").err


def test_two_servers_on_one_postgresql_lose_and_mix_nothing(postgresql_url, capsys):
    options = ("--jobs", "1", "--database", postgresql_url)
    with served(*options) as one, served(*options) as two, clients(one) as first, clients(two) as second:
        started(first, "Job")

        def choose(client, tag, version, place):
            return act(
                client, "choose", project="Job", tag=tag, version=version, candidate=place, reason=f"number {place}"
            )

        with ThreadPoolExecutor(2) as pool:
            same = list(pool.map(choose, (first, second), ["FV-1"] * 2, [version_of(second, "Job", "FV-1")] * 2, "23"))
            apart = pool.map(choose, (first, second), ("FV-2", "FV-3"), [version_of(first, "Job", "FV-2")] * 2, "45")
            assert [each.status_code for each in apart] == [200, 200]
        assert sorted(each.status_code for each in same) == [200, 409]
        winner = 2 if same[0].is_success else 3
        assert f"number {winner}" in same[3 - winner].json()["errors"][0]["message"]
        assert "number 5" in first.get("/project-tag", params={"name": "Job", "tag": "FV-3"}).text
    decided = [
        (tag["chosen"]["rank"], tag["decision"]["reason"]) for tag in Commands(capsys, postgresql_url).tags().values()
    ]
    assert decided == [(place, f"number {place}") for place in (winner, 4, 5)]


def test_users_text_stays_text_and_bad_forms_never_crash(client):
    started(client, MARKUP, [{**WATER, "tag": MARKUP, "description": MARKUP, "shutoff": {}}])
    own = {"project": MARKUP, "tag": MARKUP}
    act(
        client, "choose", **own, version=version_of(client, MARKUP, MARKUP), candidate="2", reason=MARKUP
    ).raise_for_status()
    act(client, "bid", **own, version=version_of(client, MARKUP, MARKUP), vendor=MARKUP).raise_for_status()
    tabs = ("tags", "queries", "revisions", "bids", "documents", "settings", "history")
    pages = [client.get("/project", params={"name": MARKUP, "tab": tab}) for tab in tabs]
    for page in (*pages, client.get("/project-tag", params={"name": MARKUP, "tag": MARKUP}), client.get("/")):
        assert (page.status_code, "&lt;img" in page.text, MARKUP in page.text) == (200, True, False)
    for action in sorted(project_actions.ACTIONS.keys() - {"refresh", "export", "recommendation"}):
        for form in ({}, {**own, "version": "9" * 30, "other": "[", "rank": "x", "file": "\x00"}):
            assert act(client, action, **form).status_code in (409, 422), action
    settings = {"language": "en", "units": "metric", "paper": "a4", "version": "0", "other": "rules: [house.py]"}
    assert "House rules are code" in act(client, "settings", project=MARKUP, **settings).text


def open_tab(page, name):
    page.locator(".tabs.pages").get_by_role("link", name=name).click()


def test_a_job_from_its_list_to_the_award(page, tmp_path):
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto("/")
    page.get_by_label("Name of a new project").fill("North")
    press(page, "Create")
    page.get_by_label("Changes are recorded as").fill("Ana")
    page.set_input_files("[name=services]", written(tmp_path, "a.json", LIST_A))
    press(page, "Import")
    page.get_by_role("button", name="open queries: 2").click()
    page.get_by_role("searchbox").fill("fv-3")
    expect(page.locator("#rows tr:visible a")).to_have_text(["FV-3"])

    open_tab(page, "Queries")
    page.get_by_label("Fail action").select_option("open")
    expect(page.get_by_label("FV-3")).not_to_be_checked()
    page.get_by_label("FV-3").check()
    press(page, "Answer", page.locator(".query", has=page.get_by_label("Fail action")))
    expect(page.locator("#notices")).to_contain_text("FV-2, FV-3")

    page.goto("/project-tag?name=North&tag=FV-1")
    page.locator("[data-show]").nth(2).click()
    third = page.inner_text("[data-show='3'] strong")
    page.locator(".valve:visible [name=reason]").fill("Spares in store")
    press(page, "Use this valve")
    expect(page.locator(".headline")).to_have_text(third)
    with page.expect_download() as download:
        page.get_by_role("button", name="PDF").click()
    front = " ".join(PdfReader(io.BytesIO(download.value.path().read_bytes())).pages[0].extract_text().split())
    assert all(part in front for part in (f"{third} To order", "Spares in store", "chosen by Ana"))

    page.goto("/project?name=North&tab=revisions")
    press(page, "Issue")
    open_tab(page, "Tags")
    page.get_by_text("Import a list").click()
    page.set_input_files("[name=services]", written(tmp_path, "b.json", LIST_B))
    page.get_by_label("It is the whole list").check()
    press(page, "Import")
    expect(page.locator(".changes tbody tr")).to_contain_text(["open deviation", "added", "removed"])

    open_tab(page, "Bids")
    page.set_input_files("[name=proposals]", written(tmp_path, "bids.json", OFFERS))
    press(page, "Add the offers")
    page.get_by_role("checkbox", name="FV-2").check()
    expect(page.locator("#recommendation")).to_contain_text("Norte")
    page.locator("[data-do=award] [name=vendor]").select_option("Norte")
    page.get_by_label("Reason for the award").fill("Frame contract")
    press(page, "Award the ticked tags")
    expect(page.locator("tr:has(.awarded) a")).to_have_text(["FV-2"])
    press(page, "Withdraw all the awards")
    expect(page.locator("#notices")).to_have_text("Awards withdrawn: 1.")


def test_the_second_of_two_edits_is_told_and_keeps_its_words(page, client):
    started(client, "Race", LIST_A[:1])
    page.goto("/project-tag?name=Race&tag=FV-1")
    page.locator(".valve:visible [name=reason]").fill("My long reason")
    act(
        client,
        "choose",
        project="Race",
        tag="FV-1",
        version=version_of(client, "Race", "FV-1"),
        candidate="2",
        reason="Theirs",
    )
    page.keyboard.press("Enter")
    expect(page.locator(".use .problems")).to_contain_text("Theirs")
    press(page, "Show their change, and keep what I typed")
    expect(page.locator("[data-rank='1'] [name=reason]")).to_be_visible()
    expect(page.locator("[data-rank='1'] [name=reason]")).to_have_value("My long reason")


def test_a_data_sheet_is_saved_into_a_project_and_edited_there(page):
    asked = []
    page.on("dialog", lambda dialog: (asked.append(dialog.message), dialog.dismiss()))
    page.goto("/sheet?example=fv-001")
    page.locator(".keeping [name=project]").fill("From the sheet")
    press(page, "Save in a project")
    press(page, "Edit on the data sheet")
    expect(page.locator("[name=tag]")).to_have_value("FV-001")
    page.fill("[name=description]", "Edited")
    expect(page.locator("#outcome h2")).to_contain_text("Edited")
    press(page, "Save in a project")
    expect(page.locator("h1")).to_contain_text("Edited")
    assert asked == []

    page.goto("/sheet?example=fv-001")
    expect(page.locator("#outcome:not([aria-busy]) h2")).not_to_contain_text("Edited")
    with page.expect_event("dialog"):
        page.get_by_role("button", name="Save in a project").click()
    assert "already has FV-001" in asked[0]


def test_a_vendors_total_counts_the_quantity_of_each_line(client):
    started(client, "Quantities", LIST_A[:2])
    offers = [{**OFFERS[0], "quantity": 3}, OFFERS[1], {**OFFERS[2], "quantity": 2}]
    act(client, "bids", {"proposals": ("bids.json", json.dumps(offers))}, project="Quantities").raise_for_status()
    page = client.get("/project", params={"name": "Quantities", "tab": "bids"}).text
    totals = re.findall(r'scope="row"[^>]*>(Norte|Sur)<.*?>([^<>]*)USD<', page, re.DOTALL)
    # 3 × 4100 + 4300, and 2 × 3777
    assert {vendor: int(re.sub(r"\D", "", total)) for vendor, total in totals} == {"Norte": 16_600, "Sur": 7554}
