"""The real app in Chromium: how fast a scenario redraws, and eight users during a sync."""

import asyncio
import itertools
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from playwright.async_api import Browser, async_playwright, expect

import outbreakgraph as og
from benchmarks.measure import Row, duration, sample
from outbreakgraph.system.phrases import passengers_a_day
from tests.support import BROWSER_FLAGS, free_port

USERS, ROUNDS = 8, 3
DAY = "2020-02-22"


async def redraw_seconds(browser: Browser, url: str) -> float:
    page = await browser.new_page(viewport={"width": 1366, "height": 900})
    await page.goto(f"{url}/what-if?outbreak=covid-19&date={DAY}")
    after, times = page.get_by_test_id("stMetricValue").nth(1), []
    for _ in range(7):
        await expect(page.get_by_role("button", name="Download CSV")).to_be_visible()
        await asyncio.sleep(1.5)
        before, started = await after.inner_text(), time.perf_counter()
        await page.get_by_text("Middle seat empty", exact=True).click()
        await page.wait_for_function(
            "([cell, was]) => cell.innerText != was", arg=[await after.element_handle(), before]
        )
        await page.wait_for_selector('[data-test-script-state="notRunning"]', state="attached")
        times.append(time.perf_counter() - started)
    await page.close()
    return statistics.median(times)


async def numbers_seen(browser: Browser, url: str) -> list[str]:
    """What one user reads as the world's risk, on each visit; an error reads as itself."""
    page, seen = await browser.new_page(), []
    errors = page.get_by_test_id("stAlertContentError")
    answer_or_errors = page.locator(".finding").or_(errors)
    for _ in range(ROUNDS):
        await page.goto(f"{url}/map?outbreak=changing&date={DAY}", timeout=120_000)
        await expect(
            page.get_by_role("button", name="Download CSV").or_(errors).first
        ).to_be_visible()
        await expect(answer_or_errors.first).to_be_visible()
        text = " ".join(await answer_or_errors.all_inner_texts())
        seen.append(re.sub(r"^On .* would get (.*), \d+% of it from .*$", r"\1", text))
    await page.close()
    return seen


async def measure(url: str, folder: Path) -> list[Row]:
    graph, right = og.connect(), set()
    (folder / "sources.toml").write_text('[[source]]\npath = "cases.csv"\noutbreak = "changing"\n')

    def sync(version: int) -> None:
        rows = "".join(
            f"{place},{DAY},{int(1000 * 1.2**version)}\n"
            for place in ("ITA", "KOR", "IRN", "BRA", "NGA")
        )
        (folder / "cases.csv").write_text("place,date,total_cases\n" + rows)
        assert og.sync(graph, folder / "sources.toml")["status"][0] == "loaded"
        right.add(passengers_a_day(og.risk(graph, outbreak="changing")["risk"].sum()))

    versions = itertools.count(1)
    sync(next(versions))
    expect.set_options(timeout=120_000)
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=BROWSER_FLAGS
        )
        redraw = await redraw_seconds(browser, url)
        users = asyncio.gather(*(numbers_seen(browser, url) for _ in range(USERS)))
        while not users.done():
            await asyncio.to_thread(sync, next(versions))
            await asyncio.sleep(2)
    seen = [number for user in users.result() for number in user]
    wrong = [number for number in seen if number not in right]
    for number in wrong:
        print(f"Seen: {number!r}. Right: {sorted(right)}")
    og.remove(graph, outbreak="changing")
    return [
        Row(
            "Redrawing after a change of scenario",
            "< 1 s",
            duration(redraw),
            redraw < 1,
            "Median of seven clicks, on the sample",
        ),
        Row(
            f"{USERS} users on the map while `sync` keeps loading",
            "no error or wrong number",
            f"{len(wrong)} in {len(seen)} views, during {next(versions) - 2} loads",
            not wrong,
            "Each total must be that of one whole load",
        ),
    ]


def run() -> Iterator[Row]:
    sample()
    port = free_port()
    line = [sys.executable, "-m", "outbreakgraph", "ui", "--port", str(port)]
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen(line, stdout=subprocess.PIPE) as app,
    ):
        try:
            assert app.stdout and any(b"URL" in text for text in app.stdout)
            yield from asyncio.run(measure(f"http://127.0.0.1:{port}", Path(folder)))
        finally:
            app.kill()
