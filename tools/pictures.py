"""Make the manual's pictures by taking the tutorial's steps in Chromium: `.venv/bin/python -m tools.pictures`.

The boring is read from docs/tutorial.md. Each answer is printed, to set beside what the tutorial says.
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
    field = visitor.page.get_by_test_id("stSidebar").get_by_role("spinbutton", name=label, exact=True)
    field.fill(value)
    field.press("Enter")
    wait(visitor)


def choose(visitor: Visitor, label: str, option: str) -> None:
    box = visitor.page.get_by_role("combobox", name=label)
    box.fill(option)
    visitor.page.wait_for_timeout(500)
    box.press("ArrowDown")
    visitor.page.get_by_role("option", name=option).click()
    wait(visitor)


def use_in(visitor: Visitor, name: str) -> None:
    visitor.page.get_by_role("button", name="Use in…").click()
    visitor.page.get_by_role("menuitem", name=name).click()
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
    visitor = Visitor(browser, f"{address}/place", WIDTH, HEIGHT)
    page = visitor.page
    visitor.sees("Controlling earthquake")
    page.get_by_text("Your borings", exact=True).click()
    boring = {"name": "pier3.csv", "mimeType": "text/csv", "buffer": tutorial_boring()}
    page.get_by_role("region", name="Add borings").locator("input[type=file]").set_input_files(boring)
    visitor.sees("Clear the borings")
    choose(visitor, "Go to", "Your boring")
    print_answer(visitor, "At the boring")
    save(page, "tutorial-place.png")

    use_in(visitor, "Scenario")
    enter(visitor, "Water table (m)", "6")
    print_answer(visitor, "Its earthquake through the soil")
    save(page, "tutorial-answer.png")

    use_in(visitor, "Submission")
    for role, name in (
        ("radio", "One set"),
        ("radio", "Rare"),
        ("button", "Add to the submission"),
        ("radio", "Submission"),
    ):
        page.get_by_role(role, name=name, exact=role == "radio").click()  # type: ignore[arg-type]
        wait(visitor)
    enter(visitor, "Foundation's depth (m)", "4")
    print_answer(visitor, "The submission")
    with page.expect_download() as download:
        page.get_by_role("button", name="Report (HTML)").click()
    with TemporaryDirectory() as folder:
        path = Path(folder) / download.value.suggested_filename
        download.value.save_as(path)
        report = page.context.new_page()
        report.set_content(path.read_text(encoding="utf-8"))
    print(f"\n{path.name}", *report.locator("h2").all_inner_texts(), sep="\n  ")
    save(report, "tutorial-report.png")
    report.close()


def main() -> None:
    with serving(cwd=ROOT) as (_, address), chromium() as browser:
        front_page(browser, address)
        tutorial(browser, address)


if __name__ == "__main__":
    main()
