"""A large project: working all its tags, and then opening it and changing one, by command and in the server."""

import itertools
import json
import re
import subprocess

import httpx

from benchmarks.plant import ordinary_service
from benchmarks.table import at_most, best, timed


def project(folder, ours, release, quick):
    """opening a project and changing one tag"""
    count = 20 if quick else 1000
    every, measures = measured(folder, ours, count)
    for what, seconds in measures.items():
        at_most(f"Project of {count} tags: {what} / working them all", seconds, every, 1 / 20)


def measured(folder, tree, count):
    """The seconds that the import took, and those of each measure."""

    def command(name, *arguments):
        return subprocess.run(
            [*tree.command, "project", name, "plant", *arguments], capture_output=True, check=True, **tree.place
        ).stdout

    services, flows = [ordinary_service(seed) for seed in range(count)], itertools.count(1)
    tag, first = services[0]["tag"], services[0]["cases"][0]
    (folder / "plant.json").write_text(json.dumps(services))
    command("create")
    every = timed(lambda: command("import", folder / "plant.json"))
    command("issue", "--revision", "A")

    def change_one():
        flow = f"{float(first['flow'].split()[0]) + next(flows):.0f} kg/h"
        (folder / "one.json").write_text(
            json.dumps({**services[0], "cases": [{**first, "flow": flow}, *services[0]["cases"][1:]]})
        )
        assert b"Changed: 1" in command("import", folder / "one.json")

    works = {
        "`show`": lambda: command("show"),
        "`show --format json`": lambda: command("show", "--format", "json"),
        "`import` of one changed tag": change_one,
    }
    measures = dict(zip(works, best(*works.values()), strict=True))
    with subprocess.Popen(
        [*tree.command, "serve", "--port", "0", "--jobs", "1"], stderr=subprocess.PIPE, text=True, **tree.place
    ) as server:
        try:
            url = re.search(r"http://\S+", server.stderr.readline())[0]
            with httpx.Client(base_url=url, timeout=120, trust_env=False) as client:

                def choose():
                    page = client.get("/project-tag", params={"name": "plant", "tag": tag}).text
                    form = {"project": "plant", "tag": tag, "version": re.search(r'data-version="(\d+)', page)[1]}
                    client.post(
                        "/ui/project/choose", data={**form, "candidate": "2", "reason": "Spares"}
                    ).raise_for_status()

                works = {
                    "its page": lambda: client.get("/project", params={"name": "plant"}).raise_for_status(),
                    "a tag's page, and a choice on it": choose,
                }
                return every, measures | dict(zip(works, best(*works.values(), rounds=5), strict=True))
        finally:
            server.terminate()
