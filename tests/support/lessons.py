"""A lesson's figures and right answers."""

from functools import cache

from dashboard.features.learn.facts import evaluate, work_out

_worked = cache(work_out)


def facts_of(lesson):
    return {name: _worked(enquiry) for name, enquiry in lesson.enquiries.items()}


def answered(lesson, facts):
    return [
        " or ".join(own.right_options(facts)) if own.options else evaluate(own.answer, facts)
        for own in lesson.questions
    ]
