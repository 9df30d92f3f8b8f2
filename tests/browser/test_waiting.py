"""Whenever work off the page's path ends, the page comes to show it."""

import sys

from playwright.sync_api import expect

from tests.support import worst_moments
from tests.support.server import serving


def at_worst(folder, moment):
    script = worst_moments.__file__
    return serving(folder, (sys.executable, script, moment.__name__, "--headless", "--port"))


def test_solve_shows_a_proof_that_arrives_while_it_is_drawn(visit, tmp_path):
    with at_worst(tmp_path, worst_moments.proof_arrives_mid_draw) as server:
        visit(server.url).sees("Optimum 17,963.83")


def test_compare_shows_a_proof_that_arrives_while_it_is_drawn(visit, tmp_path):
    with at_worst(tmp_path, worst_moments.proof_arrives_mid_draw) as server:
        user = visit(f'{server.url}/compare?v=2&view.compare.entries=["pso"]&view.compare.trials=2')
        user.sees("proven optimum 17,963.83")


def test_a_study_that_fails_while_it_is_drawn_can_be_resumed(visit, tmp_path):
    with at_worst(tmp_path, worst_moments.study_fails_mid_draw) as server:
        user = visit(server.url)
        user.sees("Optimum 17,963.83")  # Or its arrival would redraw the page anyway.
        user.go("Compare")
        user.press("Run", settle=False)
        user.sees("Resume runs the rest")
        expect(user.button("Resume")).to_be_enabled()


def test_an_exercise_set_is_finished_after_a_lost_connection(visit, tmp_path):
    with at_worst(tmp_path, worst_moments.connection_drops_for_a_moment) as server:
        user = visit(f"{server.url}/learn")
        user.choose("Exercise sets")
        user.type("Variants", 3)
        user.press("Make the set", settle=False)
        user.sees("has 3 variants")


def test_a_slow_method_shows_no_other_runs_numbers_and_can_be_stopped(visit, tmp_path):
    with at_worst(tmp_path, worst_moments.exact_method_never_ends) as server:
        user = visit(f"{server.url}/?v=2&case=six&algorithm=pso")
        user.play_to_the_end()
        user.select("Algorithm", "Exact")
        expect(user.page.locator(".headline")).to_have_text("Computing…")
        user.press("Stop")
        expect(user.page.locator(".headline")).to_have_text("No result")
        user.sees("It was stopped")
        user.press("Restore PSO")
        assert user.play_to_the_end().startswith("Reached the proven optimum")
