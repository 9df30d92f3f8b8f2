"""A lesson's figures and right answers."""

from functools import cache

from dashboard.features.learn.facts import compute_facts, evaluate

_worked = cache(compute_facts)


def facts_of(lesson):
    return {name: _worked(enquiry) for name, enquiry in lesson.fact_specs.items()}


def answered(lesson, facts):
    return [
        " or ".join(question.right_options(facts))
        if question.options
        else evaluate(question.answer, facts)
        for question in lesson.questions
    ]
