import pytest

from tests.browser.driver import Visitor, chromium, find_browser, serving
from tests.support import ROOT, unavailable


@pytest.fixture(scope="module")
def browser():
    if find_browser() is None:
        unavailable("no Chromium is on the PATH; install it, or set GMCORE_BROWSER")
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="session")
def server():
    with serving(cwd=ROOT) as (_, address):
        yield address


@pytest.fixture
def visit(browser, server):
    """Open an address. Afterwards, no visitor may have met an error or reached outside the machine."""
    visitors = []

    def open_address(path, **device):
        visitors.append(Visitor(browser, path if "://" in path else f"{server}/{path}", **device))
        return visitors[-1]

    yield open_address
    for visitor in visitors:
        assert (visitor.outside, visitor.errors) == ([], [])
        assert visitor.page.is_closed() or visitor.page.get_by_test_id("stException").count() == 0
        visitor.page.context.close()
