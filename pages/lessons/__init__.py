"""The lessons: for each idea a few steps, each with one control, one figure and a question."""

from pages.lessons import bedrock, hazard, records, soil, source

LESSONS = {
    lesson.address: lesson
    for lesson in (*source.LESSONS, *bedrock.LESSONS, *soil.LESSONS, *records.LESSONS, *hazard.LESSONS)
}
