"""Timing, and the rows of the table that is printed."""

import time


def timed(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def best(*works, rounds=3):
    """The works are timed in turn, so that a slow minute falls on all of them, and the best time of each is kept."""
    return [min(times) for times in zip(*([timed(work) for work in works] for _ in range(rounds)), strict=True)]


def row(what, ours, peers, ratio, target, met):
    """`met` is None where there is no target, or nothing to judge it by."""
    verdict = "" if met is None else "yes" if met else "**no**"
    print(f"| {what} | {ours} | {peers} | {ratio} | {target} | {verdict} |", flush=True)


def duration(seconds):
    return f"{seconds * 1000:.3g} ms" if seconds < 0.1 else f"{seconds:.3g} s" if seconds < 999 else f"{seconds:.0f} s"


def at_most(what, ours, peers, limit):
    ratio = f"{ours / peers:.2f}" if limit >= 0.1 else f"{ours / peers:.3f}"
    row(what, duration(ours), duration(peers), ratio, f"at most {limit:.3g}", ours / peers <= limit)


def at_least(what, ours, peers, times=None):
    target, met = (f"at least {times}", peers / ours >= times) if times else ("", None)
    row(what, duration(ours), duration(peers), f"{peers / ours:.2f} times as fast", target, met)


def no_release(what, ours):
    row(what, duration(ours), "not measured: no git history", "", "", None)
