import re


def outputs(app):
    return {item["label"]: item["value"] for item in app.figure("dispatcher")["handles"]["items"]}


def drag(app, values, message_id, subject=None):
    subject = subject or app.figure("dispatcher")["handles"]["subject"]
    return app.send("dispatcher", {"id": message_id, "subject": subject, "values": values})


def test_the_dispatcher_sees_each_move(visit):
    app = visit("explore?v=2&case=three-smooth").choose("Be the dispatcher")
    app.sees("above the proven optimum")
    assert not app.test.slider
    drag(app, {"1": 334.6, "2": 122.2}, 1).sees("8,194.36 $/h · at the proven optimum")
    drag(app.select("Slack unit", "None"), {"2": 123.2}, 2)
    assert app.figure("dispatcher")["frames"][0]["violations"] == "Generation is 1 MW above demand."
    assert outputs(visit(app.link()))["G3 output"] == 123.2
    assert outputs(app.press("Start again"))["G3 output"] != 123.2


def test_a_drag_that_is_repeated_invalid_or_about_another_chart_changes_nothing(visit):
    app = visit("explore?v=2&case=three-smooth").choose("Be the dispatcher")
    start = outputs(app)
    drag(app, {"2": 60}, 1).press("Start again")
    assert outputs(drag(app, {"2": 60}, 1)) == start
    assert outputs(drag(app, {"2": 60}, 2, subject="another")) == start
    drag(app, {"2": 1e9}, 3).sees("must be a number from 50 to 200")
    assert outputs(app) == start


def test_among_many_units_the_slack_unit_is_always_shown(visit):
    app = visit("explore?v=2&case=eighty").choose("Be the dispatcher")
    app.select("Units shown", "G79 to G80")
    assert list(outputs(app)) == ["G79 output", "G80 output"]
    titles = [note["text"] for note in app.figure("dispatcher")["layout"]["annotations"]]
    assert re.search(r"G13.*\(slack unit\)", titles[2])


def test_the_sweep_calls_lambda_the_marginal_price(visit):
    visit("explore?v=2&case=three-smooth").choose("Demand sweep").sees("· marginal price λ = 9.")
