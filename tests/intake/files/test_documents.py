import json

import pytest

from tests.support.files import problems, services, upload
from valvewise.domain.errors import InputError, Problem
from valvewise.domain.messages import msg
from valvewise.intake.blanks.examples import get_example
from valvewise.intake.files.documents import read_document
from valvewise.intake.services import load_services, read_services

FV_001 = get_example("fv-001").text
CLEAN = services(upload(FV_001, "a.yaml"))
SHORT = """tag: FV-1
fluid: {name: water}
pipe: {inlet: 4 in}
cases:
  - {flow: 80 m3/h, p1: 6 barg, p2: 4 barg}
"""


def yaml(text):
    return upload(text, "a.yaml")


def as_json(**changes):
    return json.dumps({**CLEAN[0].as_data(), **changes}, indent="\t", ensure_ascii=False)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252", "mac_roman", "cp850"])
@pytest.mark.parametrize(
    ("name", "text"), [("a.yaml", FV_001), ("a.json", as_json()), ("a.txt", FV_001), ("a", as_json())], ids=range(4)
)
def test_encodings_and_names(name, text, encoding):
    assert services(upload(text.replace("\n", "\r\n"), name, encoding)) == CLEAN


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("29 degC", "29 ºC"),
        ("8.5 bara", "8,5 bar(a)"),
        ("0.50", "0,50"),
        ("tag:", "TAG:"),
        ("vapor_pressure", "Vapor Pressure"),
        ("cases:", "Casos:"),
        ("liquid,", "LÍQUIDO,"),
        ("  - {", "\t- {"),
        (": ", ":\u00a0"),
        ("FV-001", "“FV-001”"),
        ("inlet: 8 in", 'inlet: 8"'),
        ("tag:", "---\ntag:"),
    ],
)
def test_what_people_type(old, new):
    assert services(yaml(FV_001.replace(old, new))) == CLEAN


@pytest.mark.parametrize("tag", ["no", "1.10", "007", "2024-01-05", "1e3", "true", "0x1F", "12:30", "1,500"])
def test_a_tag_stays_as_written(tag):
    assert services(yaml(SHORT.replace("FV-1", tag)))[0].tag == tag


def test_a_json_tag_stays_as_written():
    assert services(upload(as_json().replace('"FV-001"', "1.10"), "a.json"))[0].tag == "1.10"


@pytest.mark.parametrize(
    ("head", "p1", "kg_h"),
    [("", "6,5", 40_000), ("", "6.5", 40), ("decimal: comma\n", "6", 40_000), ("", "6", None)],
)
def test_thousands(head, p1, kg_h):
    text = yaml(head + SHORT.replace("80 m3/h", "40.000 kg/h").replace("p1: 6", f"p1: {p1}"))
    if kg_h:
        assert services(text)[0].cases[0].flow * 3600 == pytest.approx(kg_h)
    else:
        (problem,) = problems(text)
        assert problem.startswith('a.yaml, line 5, cases[0].flow: "40.000 kg/h" may be 40000 or 40,')


def test_a_json_number_does_not_settle_round_thousands():
    text = as_json().replace("8.5 bara", "8 bara").replace("80 m3/h", "40.000 kg/h")
    assert "may be 40000" in problems(upload(text, "a.json"))[0]


def test_small_figures_with_three_decimals_are_never_in_doubt():
    text = SHORT.replace("water", "water, specific_gravity: 1.025") + "atmospheric_pressure: 1.013 bar"
    (service,) = services(yaml(text))
    assert (service.fluid.specific_gravity, service.atmospheric_pressure) == pytest.approx((1.025, 101_300))


def test_a_repeated_key_spoils_its_service_alone():
    good, bad = (SHORT.replace("\n", "\n    ").replace("FV-1", tag) for tag in ("A", "B"))
    first, second = read_services(yaml(f"services:\n  - {good}\n  - {bad}Tag: C")).items
    assert first.tag == "A"
    assert second.problems[0].text() == "a.yaml, line 13, tag: This key is given twice; it is also on line 8. Keep one."


def test_errors_have_lines():
    assert problems(yaml(FV_001.replace("p2: 18 bara", "p2: 18 bra").replace("schedule", "shedule")))[:2] == [
        'a.yaml, line 8, pipe.shedule: "shedule" is not a known key. Did you mean "schedule"?',
        'a.yaml, line 11, cases[0].p2: "bra" is not a known unit. Use one such as bar, kPa, MPa, psi, kg/cm².',
    ]
    text = as_json().replace("18 bara", "18 bra")
    line = text[: text.index("18 bra")].count("\n") + 1
    assert problems(upload(text, "a.json"))[0].startswith(f"a.json, line {line}, cases[0].p2")


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a.yaml", SHORT.replace("4 in}", "4 in"), "line 3: This is not valid YAML"),
        ("a.yaml", SHORT.replace("FV-1", '"FV-1'), "line 1: This is not valid YAML"),
        ("a.yaml", SHORT.replace("FV-1", "*FV"), r"line 1: \*FV repeats nothing"),
        ("a.json", '{\n"tag": "A",\n}', "line [23]: This is not valid JSON"),
        ("a.yaml", "# nothing\n", "holds no service"),
        ("a.yaml", "services: []\n", "holds no service"),
        ("a.yaml", "services: []\nnoise_limit: 80", 'line 2, noise_limit: "noise_limit" is not a known key'),
        ("a.yaml", " \n", "is empty"),
        ("a.pdf", "%PDF-1.7", "cannot be read"),
    ],
)
def test_files_that_cannot_be_read(name, text, expected):
    with pytest.raises(InputError, match=expected):
        read_services(upload(text, name))


def test_missing_files_and_folders(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_services(tmp_path / "none.yaml")
    with pytest.raises(InputError, match="is a folder"):
        read_services(tmp_path)


def test_anchors_merges_and_a_basis_for_the_file():
    text = """pressure_basis: gauge
services:
  - &first {tag: A, fluid: water, pipe: {inlet: 4 in}, cases: [{flow: 80 m3/h, p1: 6 bar, p2: 4 bar}]}
  - {<<: *first, tag: B}
"""
    first, second = services(yaml(text), pressure_basis="absolute")
    assert (second.tag, second.cases, second.pressure_basis) == ("B", first.cases, "gauge")


def test_several_documents_and_a_repeated_tag():
    first, second = read_services(yaml(f"{SHORT}---\n{SHORT}")).items
    assert first.tag == "FV-1"
    assert second.problems[0].text().startswith('a.yaml, line 7, tag: The tag "FV-1" is also at line 1')


@pytest.mark.parametrize(("fluid", "phase"), [("agua", "steam"), ("nitrogen", "gas")])
def test_vapor_is_settled_by_the_fluid(fluid, phase):
    text = SHORT.replace("water", f"{fluid}, phase: vapor").replace("80 m3/h", "80 kg/h, temperature: 200 C")
    assert services(yaml(text))[0].fluid.phase == phase


def test_a_document_is_plain_data_that_can_locate_problems():
    document = read_document(yaml("Noise Limit: 82 dBA\nrates: {EUR: 1,08}\nclasses: [150,300]\non: true\nx:\n  - 1.5"))
    assert document.data == {
        "noise_limit": "82 dBA",
        "rates": {"EUR": "1,08"},
        "classes": [150, 300],
        "on": True,
        "x": [1.5],
    }
    found = document.locate(
        [Problem("x[0]", msg("This is missing. Add it.")), Problem("rates.USD", msg("This is missing. Add it."))]
    )
    assert [str(problem.place) for problem in found] == ["line 6", "line 2"]


def test_pressures_with_three_decimals_settle_a_flow_with_three(tmp_path):
    case = "{flow: 80.123 m3/h, p1: 6.512 bara, p2: 5.111 bara, temperature: 20 degC}"
    (tmp_path / "a.yaml").write_text(f"tag: A\nfluid: water\npipe: {{inlet: 4 in}}\ncases: [{case}]\n")
    assert load_services(tmp_path / "a.yaml")[0].cases[0].flow * 3600 == pytest.approx(80.123)
