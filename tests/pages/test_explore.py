import re


def test_the_dispatcher_sees_each_move(visit):
    app = visit("explore?v=2&case=three-smooth").choose("Be the dispatcher")
    app.sees("above the proven optimum")
    app.select("Slack unit", "None")
    app.type("G3 (MW)", app.field("G3 (MW)").value + 1)
    app.sees(re.compile(r"Generation is [\d.]+ MW above demand"))
