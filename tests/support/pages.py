"""Working the server's pages, with a browser and without."""

import json

import httpx

from tests.support.projects import LIST_A


def clients(url):
    return httpx.Client(base_url=url, timeout=120, trust_env=False)


def act(client, action, files=None, **form):
    return client.post(f"/ui/project/{action}", data=form, files=files)


def started(client, name, services=LIST_A):
    assert act(client, "create", name=name).status_code == 200
    assert act(client, "import", {"services": ("a.json", json.dumps(services))}, project=name).status_code == 200


def press(page, name, within=None):
    """A form's button; the page is then loaded again."""
    with page.expect_event("load"):
        (within or page).get_by_role("button", name=name, exact=True).locator("visible=true").first.click()


def downloaded(page, label, within="body"):
    with page.expect_download() as started:
        page.locator(within).get_by_role("button", name=label, exact=True).first.click()
    return started.value.path().read_bytes()
