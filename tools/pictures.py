"""Make the manual's pictures by taking the tutorial's steps in Chromium: `.venv/bin/python -m tools.pictures`.

The boring is read from docs/tutorial.md. Each answer is printed, to set beside the numbers that the tutorial quotes.
"""

import re
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import Browser, Page

from tests.browser.driver import Visitor, chromium, serving

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
WIDTH, HEIGHT = 1366, 768
_PAINTING = 2000  # ms for the figures to be drawn, once the page's script has run


def tutorial_boring() -> bytes:
    """The table that the tutorial tells its reader to save."""
    text = (DOCS / "tutorial.md").read_text(encoding="utf-8")
    (table,) = re.findall(r"^```csv\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
    return str(table).encode()


def save(page: Page, name: str) -> None:
    """Write the window as a PNG of 256 colours, which keeps the file small."""
    page.mouse.move(0, 0)
    page.wait_for_timeout(_PAINTING)
    picture = Image.open(BytesIO(page.screenshot())).convert("RGB")
    picture.quantize(256, Image.Quantize.MEDIANCUT, dither=Image.Dither.NONE).save(DOCS / name, optimize=True)


def wait(visitor: Visitor) -> None:
    """Let a change reach the server, and the server finish with it."""
    visitor.page.wait_for_timeout(_PAINTING)
    visitor.settle()


def enter(visitor: Visitor, label: str, value: str) -> None:
    field = visitor.page.get_by_test_id("stSidebar").get_by_label(label, exact=True)
    field.fill(value)
    field.press("Enter")
    wait(visitor)


def choose(visitor: Visitor, label: str, option: str) -> None:
    visitor.page.get_by_test_id("stSelectbox").filter(has_text=label).get_by_role("combobox").click()
    visitor.page.get_by_role("option", name=option).click()
    wait(visitor)


def print_answer(visitor: Visitor, step: str) -> None:
    print(f"\n{step}")
    for text in visitor.page.locator('[data-testid="stAlert"], .headline > div').all_inner_texts():
        print(" ", " ".join(text.split()))


def front_page(browser: Browser, address: str) -> None:
    """The READMEs' pictures."""
    for language, name in (("en", "scenario.png"), ("ja", "scenario.ja.png")):
        visitor = Visitor(browser, f"{address}/scenario?lang={language}", WIDTH, HEIGHT)
        visitor.page.wait_for_selector(".main-svg")
        save(visitor.page, name)


def tutorial(browser: Browser, address: str) -> None:
    visitor = Visitor(browser, f"{address}/scenario", WIDTH, HEIGHT)
    page = visitor.page
    visitor.sees("Surface PGA")
    enter(visitor, "Distance to the fault (km)", "30")
    choose(visitor, "Ground", "From your boring")
    print_answer(visitor, "Before the boring is added")
    save(page, "tutorial-not-valid.png")

    boring = {"name": "pier3.csv", "mimeType": "text/csv", "buffer": tutorial_boring()}
    page.get_by_role("region", name="Add borings").locator("input[type=file]").set_input_files(boring)
    visitor.sees("Clear the borings")
    print_answer(visitor, "With the boring")

    enter(visitor, "Water table (m)", "6")
    print_answer(visitor, "With its water table")
    save(page, "tutorial-answer.png")

    enter(visitor, "Name, for the report", "Pier 3")
    with page.expect_download() as download:
        page.get_by_role("button", name="Report (HTML)").click()
    with TemporaryDirectory() as folder:
        path = Path(folder) / download.value.suggested_filename
        download.value.save_as(path)
        report = page.context.new_page()
        report.set_content(path.read_text(encoding="utf-8"))
    print(f"\n{path.name}", *report.locator("h2, li").all_inner_texts(), sep="\n  ")
    save(report, "tutorial-report.png")
    report.close()

    visitor.go_to("Design")
    wait(visitor)
    choose(visitor, "Through the ground", "From your boring")
    visitor.sees("Surface PGA")
    print_answer(visitor, "The building code's motions")


def main() -> None:
    with serving(cwd=ROOT) as (_, address), chromium() as browser:
        front_page(browser, address)
        tutorial(browser, address)


if __name__ == "__main__":
    main()
