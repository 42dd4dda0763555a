"""One step of each page's first slider, against that of a Streamlit page with nothing to draw."""

from benchmarks.pages import WATCH, finished, floor_and_opener, over_the_floor

PAGES = "attenuation", "emp_ib", "boring", "site", "ratios", "records", "axes", "egf", "emp_iib", "scenario"
AIMS = {"emp_iib": 3.5, "scenario": 4}  # times the floor, where it is not 2.5
STEPS = 7


def slide(visitor):
    slider = visitor.page.get_by_role("slider").first
    slider.focus()
    visitor.page.evaluate(WATCH)
    slider.press("ArrowRight")
    return finished(visitor)


def run():
    with floor_and_opener() as (floor, opened):
        for name in PAGES:
            visitor = opened(name)
            times = [(slide(visitor), slide(floor)) for _ in range(STEPS + 1)]
            visitor.page.context.close()
            yield over_the_floor(f"Page {name}, slider", times, at_most=AIMS.get(name, 2.5))
