"""A dashboard on a free local port, and a visitor in Chromium. The benchmarks use these too."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from urllib.parse import urlsplit

from playwright.sync_api import expect, sync_playwright

from pages.shell.navigation import PAGES

PATIENCE = 120_000 if os.environ.get("CI") else 30_000  # ms
expect.set_options(timeout=PATIENCE)
_ONLY_THIS_MACHINE = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
_WITHOUT_PLOTLY = """const fetched = fetch;
window.fetch = (url, ...rest) => String(url).includes("plotly") ? new Promise(() => {}) : fetched(url, ...rest);
"""


def find_browser():
    names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    return os.environ.get("GMCORE_BROWSER") or next(filter(None, map(shutil.which, names)), None)


@contextmanager
def serving(*command, cwd=None):
    """Start `command` (by default the dashboard), and give its process and address once it answers."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    flags = ["--server.port", str(port), "--server.headless", "true"]
    server = subprocess.Popen(
        [*(command or (sys.executable, "-m", "gmcore", "app")), *flags], cwd=cwd, stdout=subprocess.DEVNULL
    )
    try:
        for _ in range(900):
            with socket.socket() as probe:
                if server.poll() is not None or probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.1)
        assert server.poll() is None, "the server did not start"
        yield server, f"http://127.0.0.1:{port}"
    finally:
        server.kill()
        server.wait()


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=find_browser(), args=[_ONLY_THIS_MACHINE])


class Visitor:
    """One browser session. It notes script errors, and any request that tries to leave the machine."""

    def __init__(self, browser, address, width=1366, height=1400, figures=True, **device):
        self.page = browser.new_context(viewport={"width": width, "height": height}, **device).new_page()
        self.page.set_default_timeout(PATIENCE)
        if not figures:  # they take the browser longer than all else
            self.page.add_init_script(_WITHOUT_PLOTLY)
        self.outside, self.errors = [], []
        self.page.on("request", self._note)
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.goto(address)

    def _note(self, request):
        if urlsplit(request.url).hostname not in (None, "127.0.0.1"):
            self.outside.append(request.url)

    def sees(self, text):
        expect(self.page.get_by_text(text).first).to_be_attached()
        self.settle()

    def settle(self):
        self.page.wait_for_selector('[data-test-script-state="notRunning"]')

    def upload(self, paths, label="Add records"):
        self.page.get_by_role("region", name=label).locator("input[type=file]").set_input_files(paths)

    def go_to(self, name):
        """Open a page by its menu."""
        self.settle()
        link = self.page.locator(f'.bar a[href="./{PAGES[name].address}"]')
        expect(link).to_be_attached()
        if not link.is_visible():
            self.page.locator(".bar details").filter(
                has=self.page.locator(f'a[href="./{PAGES[name].address}"]')
            ).locator("summary").click()
        link.click()
        expect(link).to_have_attribute("aria-current", "page")
        self.settle()

    def tab(self, name):
        self.page.get_by_role("tab", name=name, exact=True).click()

    def value(self, label):
        return self.page.get_by_role("spinbutton", name=label)

    def points(self, figure, trace):
        """Wait until the figure has drawn a trace whose name begins so, and give its number of points."""
        script = """([figure, name]) => document.querySelector(`.st-key-figure-${figure} .js-plotly-plot`)
            ?._fullData?.find(trace => trace.name?.startsWith(name) && trace._length)?._length"""
        return self.page.wait_for_function(script, arg=[figure, trace]).json_value()

    def click_figure(self, figure, across, down, panel=0):
        """Click at shares of a panel's width and height."""
        self.settle()
        area = self.page.locator(f".st-key-figure-{figure} .nsewdrag").nth(panel)
        area.scroll_into_view_if_needed()
        box = area.bounding_box()
        self.page.mouse.move(box["x"] + across * box["width"], box["y"] + down * box["height"], steps=4)
        self.page.mouse.down()
        self.page.mouse.up()

    def type_in_table(self, across, row, text):
        """Replace the cell at a share of the first table's width."""
        self.settle()
        table = self.page.get_by_test_id("stDataFrame").first
        editor = self.page.locator("#portal input:enabled, #portal textarea:enabled")
        for _ in range(10):  # what is still being drawn above the table moves it, so each click finds it anew
            table.click(position={"x": across * table.bounding_box()["width"], "y": 33 * (row + 0.5)}, delay=50)
            self.page.wait_for_timeout(400)
            if editor.count():
                break
        editor.fill(text)
        self.page.wait_for_timeout(200)
        editor.press("Enter")


class SlowLine:
    """Opens an address over a connection on which the server's answers can be held back."""

    def __init__(self, visitor, address):
        self.page, self.held = visitor.page, None
        self.page.route_web_socket("**/stream", self._relay)
        self.page.goto(address)

    def _relay(self, line):
        self.line = line
        line.connect_to_server().on_message(
            lambda each: line.send(each) if self.held is None else self.held.append(each)
        )

    @contextmanager
    def holding_answers(self):
        self.held = []
        yield
        while self.held:
            self.line.send(self.held.pop(0))
        self.held = None

    def wait_for(self, text):
        for _ in range(PATIENCE // 100):
            if any(text in message for message in self.held):
                return
            self.page.wait_for_timeout(100)
        raise TimeoutError(f"The server never sent {text}.")
