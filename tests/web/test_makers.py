"""The catalogs page's choice of whose valves are ranked."""

from tests.support.services import EXAMPLES


def test_a_browsers_choice_of_makers_holds_for_its_pages(client):
    file = (EXAMPLES / "fv-001.yaml").read_text(encoding="utf-8")

    def shown():
        return client.post("/ui/result", json={"file": file}).json()["html"]

    assert "fisher-" in shown()
    assert 'value="neutral" checked' in client.get("/ranked-makers?rank=neutral", follow_redirects=True).text
    assert "fisher-" not in shown() and "names no maker" in shown()
    client.get("/ranked-makers?rank=some&maker=Spirax+Sarco")
    assert "fisher-" not in shown() and "names no maker" not in shown()
    client.get("/ranked-makers?rank=all&maker=Spirax+Sarco")
    assert "fisher-" in shown()
