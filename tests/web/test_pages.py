"""The pages and their actions, without a browser."""

import base64
import json

import pytest

import valvewise
from tests.support.interviews import COOLING_WATER
from tests.support.services import EXAMPLES, WATER, varied
from valvewise.domain.errors import InputError
from valvewise.web.data_sheet_views import Form, form_of, service_of

MARKUP = "<img src=x onerror=alert(1)>"
UNUSUAL = varied(
    WATER,
    tag="1.100",
    fluid={"specific_gravity": 1.025, "traits": ["sour", "toxic"]},
    design={"fire_safe": False, "pressure_class": 300},
    pipe={"inlet_bore": "102.125 mm"},
    atmospheric_pressure="1.013 bar",
    cases=[{**WATER["cases"][0], "flow": "60.125 m3/h", "viscosity": "1.125 cP", "density": "999 kg/m3"}],
    valve={"style": "globe", "size": "3 in", "curve": [{"travel": 10, "cv": 8.125}, {"travel": 100, "cv": 110}]},
)


def events(answer):
    return [json.loads(line) for line in answer.text.splitlines()]


def test_the_data_sheet_drops_nothing_of_a_file():
    files = ("fv-001", "pv-001", "hard-services", "pump-line-tank")
    services = [each for name in files for each in valvewise.load_services(EXAMPLES / f"{name}.yaml")]
    assert any(service.system for service in services)
    for service in (*services, UNUSUAL):
        assert service_of(form_of(service)) == service


def test_the_data_sheet_names_the_row_that_is_wrong():
    form = form_of(varied(WATER))
    form.cases = [{}, {**form.cases[0], "p2": "9 bara"}]
    with pytest.raises(InputError, match=r"^cases\[1\]\.p2"):
        service_of(form)
    with pytest.raises(InputError, match=r"^pipe\.inlet: This is also given"):
        service_of(Form(values={"pipe.inlet": "4 in"}, other="pipe: {inlet: 6 in}"))


def test_users_text_stays_text(client):
    answers = {**COOLING_WATER, "design.pressure": "", "design.temperature": "", "refine": "", "tag": MARKUP}
    file = json.dumps({**WATER, "tag": MARKUP, "description": MARKUP})
    bids = json.dumps([{"vendor": MARKUP, "tag": MARKUP}])
    review = client.post(
        "/ui/list", data={"job": "review"}, files={"services": ("a.json", file), "proposals": ("b.json", bids)}
    )
    for html in (
        client.post("/ui/interview", json={"answers": answers}).json()["html"],
        client.post("/ui/interview", json={"answers": answers, "at": "pipe.inlet", "reply": MARKUP}).json()["html"],
        client.post("/ui/sheet", json={"values": {"pipe.inlet": MARKUP}}).json()["html"],
        events(client.post("/ui/list", files={"services": ("a.json", file)}))[1]["html"],
        events(review)[-2]["html"],
        client.get("/rules", params={"q": MARKUP}).text,
        client.get("/catalogs", params={"name": MARKUP}).text,
    ):
        assert "&lt;img" in html
        assert MARKUP not in html


@pytest.mark.parametrize(
    ("kind", "start"),
    [("html", b"<!"), ("xlsx", b"PK"), ("csv", b"\xef\xbb\xbf"), ("json", b"{"), ("return-sheet", b"PK")],
)
def test_every_report_can_be_downloaded(client, kind, start):
    files = {"services": ("../my list.json", json.dumps(WATER))}
    file = events(client.post("/ui/report", data={"kind": kind, "project": "Plant 7"}, files=files))[-2]
    content = base64.b64decode(file["content"])
    assert file["name"].startswith("my-list-")
    assert content.startswith(start)
    assert kind != "html" or b"Plant 7" in content


def test_the_language_follows_the_browser_until_the_user_chooses(client):
    assert "Entrevista" in client.get("/", headers={"accept-language": "es-AR,en;q=0.5"}).text
    client.get("/?lang=en&units=us")
    page = client.get("/rules?q=velocity.liquid", headers={"accept-language": "es"}).text
    assert "Interview" in page
    assert "ft/s" in page


def test_the_catalog_browser_filters_and_exports(client):
    page = client.get("/catalogs", params={"name": "spirax-m45", "size": "2", "page": "99"}).text
    assert "m45-dn50" in page
    assert "m45-dn80" not in page
    assert b"m45-dn80" in client.get("/catalog-file", params={"name": "spirax-m45", "kind": "csv"}).content


def test_no_address_reaches_a_file_of_the_server(client):
    catalog = str(EXAMPLES / "book-catalog.csv")
    for address, query in (
        ("/example", {"name": "../__init__.py"}),
        ("/example", {"name": catalog}),
        ("/catalogs", {"name": catalog}),
        ("/catalog-file", {"name": catalog, "kind": "csv"}),
        ("/static/%2e%2e/app.py", {}),
    ):
        assert client.get(address, params=query).status_code == 404
    assert client.post("/ui/list", data={"services": catalog}).status_code == 422


@pytest.mark.parametrize(
    "action", ["interview", "interview-file", "sheet", "sheet-file", "result", "charts", "why-not", "list", "report"]
)
def test_bad_calls_are_refused_and_never_crash(client, action):
    for given in (
        {"json": {"answers": 1, "values": 1, "file": "tag: [", "candidate": "x"}},
        {"content": b"\xff{", "headers": {"content-type": "application/json"}},
        {"content": b"x", "headers": {"content-type": "multipart/form-data; boundary=b"}},
        {"files": {"services": ("a.xlsx", b"PK\x03\x04 cut short")}},
        {"files": {"services": ("a.json", b"{}")}, "data": {"kind": "exe", "job": "review", "project": "x" * 999}},
    ):
        answer = client.post(f"/ui/{action}", **given)
        assert answer.status_code in (400, 422)
        assert answer.json()["errors"]


def test_a_download_may_be_a_data_sheet_with_a_spanish_name(client):
    wanted = {"kind": "html", "document": "data-sheets", "detail": "", "unpriced": "false", "approved_by": "Eva"}
    file = events(client.post("/ui/report?lang=es", data=wanted, files={"services": ("a.json", json.dumps(WATER))}))[-2]
    assert file["name"] == "a-hojas-de-datos.html"
    assert all(part in base64.b64decode(file["content"]).decode() for part in ("Posicionador", "Eva"))


def test_a_review_takes_an_exchange_rate(client):
    bids = json.dumps([{"vendor": name, "tag": WATER["tag"], "price": f"800 {name}"} for name in ("EUR", "USD")])
    files = {"services": ("a.json", json.dumps(WATER)), "proposals": ("b.json", bids)}

    def review(rates):
        return client.post("/ui/list", data={"job": "review", "exchange_rates": rates}, files=files).text

    assert "not compared" in review("")
    assert "not compared" not in review("EUR=1.25 USD")
    assert "is not an exchange rate" in review("1.25")


def test_a_catalogs_pages_keep_its_filters(client):
    page = client.get("/catalogs", params={"name": "generic", "style": "globe", "page": 2}).text
    assert all(f'"catalogs?page={number}&amp;name=generic&amp;style=globe"' in page for number in (1, 3))
