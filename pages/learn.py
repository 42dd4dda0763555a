"""Lessons: one step on the screen, with its control beside its figure, and a question."""

from html import escape

import streamlit as st

from gmcore.language import current, message, translate, wording
from gmcore.project.inputs import Choice
from pages.lessons import LESSONS
from pages.lessons.papers import INDEX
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
            titles = {address: translate(lesson.title) for address, lesson in LESSONS.items()}
            lesson = LESSONS[
                inputs.draw(Choice(message("Lesson"), "lesson", titles), titles, label_visibility="collapsed")
            ]
        steps = {str(k): translate(message("Step {number}", number=k)) for k in range(1, len(lesson.steps) + 1)}
        with st.container(width=150):
            step = Choice(message("Step"), f"{lesson.address}_step", steps)
            return lesson, int(inputs.draw(step, steps, label_visibility="collapsed"))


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
    if isinstance(step.options[0], str):
        return inputs.draw(inputs.Radio(step.control, key, list(map(wording, step.options))))
    values = {f"{option:g}": option for option in step.options}
    return values[inputs.draw(inputs.Notches(step.control, key, values))]


def index() -> None:
    """Plain links, since each carries its settings in its address."""
    heading = "".join(
        f"<th>{translate(each)}</th>" for each in (message("Fig."), message("It shows"), message("Remark"))
    )
    for paper, entries in INDEX.items():
        rows = ""
        for each in entries:
            shows = escape(translate(each.shows))
            link = f"{each.link}{'&' if each.settings else '?'}lang={current.get()}" if each.page else ""
            shows = f'<a href="{escape(link)}" target="_blank">{shows}</a>' if link else shows
            rows += f"<tr><td>{each.number}</td><td>{shows}</td><td>{escape(translate(each.remark))}</td></tr>"
        ui.subheader(paper, anchor=False)
        st.html(f'<table class="index"><tr>{heading}</tr>{rows}</table>')


def main() -> None:
    with toolbar():
        wants_the_index = inputs.toggle(message("The papers' figures"), "figures")
    if wants_the_index:
        index()
        return
    lesson, number = chosen()
    step = lesson.steps[number - 1]
    with st.container(key="instruction"):
        ui.markdown(step.instruction)
    beside, figure = st.container(key="stage").container(key="taught").columns([1, 2.9], gap="medium")
    with beside.container(key="control"):
        value = control(step, f"{lesson.address}_{number}")
        st.markdown(f"**{translate(step.question)}**")
        with ui.expander(message("Show the answer"), key=f"shown-{lesson.address}-{number}"):
            ui.markdown(step.answer)
        onward(lesson, number)
    with figure:
        figures.draw(remember_figure(step.figure, value), lesson.title, f"figure-{lesson.address}-{number}", None)


with frame("Lessons"):
    main()
