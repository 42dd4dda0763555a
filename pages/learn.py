"""Lessons: one step on the screen, with its control beside its figure, and a question."""

import streamlit as st

from gmcore.language import message, translate, wording
from pages.lessons import LESSONS
from pages.lessons.steps import Lesson, Step
from pages.shell import ui
from pages.shell.frame import frame, toolbar
from pages.shell.memory import remember_figure
from pages.shell.navigation import PAGES
from pages.widgets import figures, inputs


def chosen() -> tuple[Lesson, int]:
    """The lesson, and its step from 1."""
    with toolbar():
        with st.container(width=300):
            titles = {address: lesson.title for address, lesson in LESSONS.items()}
            lesson = LESSONS[inputs.named_choice(message("Lesson"), "lesson", titles)]
        steps = {str(number): message("Step {number}", number=number) for number in range(1, len(lesson.steps) + 1)}
        with st.container(width=150):
            return lesson, int(inputs.named_choice(message("Step"), f"{lesson.address}_step", steps))


def onward(lesson: Lesson, number: int) -> None:
    if number < len(lesson.steps):
        next_step = {f"{lesson.address}_step": str(number + 1)}
        ui.button(
            message("Next step"),
            on_click=inputs.set_values,
            kwargs=next_step,
            type="primary",
            icon=":material/arrow_forward:",
        )
    elif ui.button(message("Try it on your own case"), type="primary", icon=":material/arrow_forward:"):
        st.switch_page(PAGES[lesson.page].script)


def control(step: Step, key: str) -> object:
    label = translate(step.control)
    if isinstance(step.options[0], str):
        shown = {option: translate(wording(option)) for option in step.options}
        return st.radio(label, list(shown), format_func=shown.__getitem__, key=f"{key}-{label}")
    return st.select_slider(label, list(step.options), key=key)


def main() -> None:
    frame("Lessons")
    lesson, number = chosen()
    step = lesson.steps[number - 1]
    with st.container(key="instruction"):
        ui.markdown(step.instruction)
    beside, figure = st.container(key="stage").container(key="taught").columns([1, 2.9], gap="medium")
    with beside.container(key="control"):
        value = control(step, f"control-{lesson.address}-{number}")
        st.markdown(f"**{translate(step.question)}**")
        with ui.expander(message("Show the answer"), key=f"shown-{lesson.address}-{number}"):
            ui.markdown(step.answer)
        onward(lesson, number)
    with figure:
        figures.draw(remember_figure(step.figure, value), lesson.title, f"figure-{lesson.address}-{number}", None)


main()
