import asyncio
import json
import os
import signal
import socket
import time
from contextlib import ExitStack

import pytest

from tests.support.servers import die, process_id, wait_for
from tests.support.services import WATER
from valvewise.web.refusals import RefusedError
from valvewise.web.settings import Quotas, Settings
from valvewise.web.workers import Workers

LIMITS = Quotas()


def listed(count):
    return json.dumps([{**WATER, "tag": f"T-{number}"} for number in range(count)]).encode()


def until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_too_much_in_one_request_is_a_413(client):
    piece = b" " * 1_000_000
    for content in (piece * 11, iter([piece] * 11)):  # with its length stated, and without
        answer = client.post("/api/v1/select", content=content)
        assert answer.status_code == 413
        assert "10 MB" in answer.json()["errors"][0]["message"]
    answer = client.post("/api/v1/select", content=listed(LIMITS.services + 1))
    assert (answer.status_code, answer.json()["errors"][0]["field"]) == (413, "services")


def test_too_many_requests_in_progress_is_a_429_until_they_end(client):
    def answer():
        return client.post("/api/v1/select", json=WATER)

    with ExitStack() as stack:
        for _ in range(LIMITS.requests + 2):
            slow = stack.enter_context(socket.create_connection((client.base_url.host, client.base_url.port)))
            slow.sendall(b"POST /api/v1/select HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99\r\n\r\n{")
        until(lambda: answer().status_code == 429)
        assert answer().headers["retry-after"]
        assert client.get("/").status_code == 200
    until(lambda: answer().status_code == 200)


def test_long_lists_block_no_one_are_limited_and_stop_with_their_clients(client):
    with ExitStack() as stack:
        streams = []
        for _ in range(LIMITS.lists):
            answer = stack.enter_context(client.stream("POST", "/ui/list", files={"services": ("a.json", listed(600))}))
            streams.append(answer.iter_lines())
            assert json.loads(next(streams[-1]))["total"] == 600
        assert client.post("/api/v1/select", json=WATER).status_code == 200
        # That answer came while all the lists were still in progress, or this one would be let in.
        assert client.post("/api/v1/select", content=listed(11)).status_code == 429
    until(lambda: client.post("/api/v1/select", content=listed(11)).status_code == 200)


def test_workers_keep_a_lane_for_short_work_and_outlive_a_death(advisor, tmp_path):
    async def scenario(workers):
        long = [asyncio.create_task(workers.run_long(wait_for, tmp_path / "go")) for _ in range(3)]
        await asyncio.sleep(0)
        first = await workers.run(process_id)
        os.kill(first, signal.SIGTERM)
        assert await workers.run(process_id) != first
        assert not any(task.done() for task in long)
        (tmp_path / "go").touch()
        await asyncio.gather(*long)
        with pytest.raises(RefusedError) as raised:
            await workers.run(die)
        assert raised.value.status == 503
        assert await workers.run(process_id)

    workers = Workers(Settings(advisor.catalogs[1:], advisor.policy))
    try:
        asyncio.run(scenario(workers))
    finally:
        workers.close()
