"""Using the live part of the System page in a browser."""

import re


def optimum(user):
    return user.page.get_by_role("status", name="Optimum")


def cost_shown(user):
    found = re.match(r"Optimum ([\d,.]+)", optimum(user).inner_text())
    return float(found[1].replace(",", ""))


def value_of(user, handle):
    return float(user.slider(handle).get_attribute("aria-valuenow"))


def centre(locator):
    locator.scroll_into_view_if_needed()
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def point_on_bar(user, unit, output):
    """Where an output is on a unit's bar, which runs from its minimum to its maximum."""
    row = user.page.locator(".ranges .row").filter(has=user.slider(f"{unit} minimum"))
    _, y = centre(row.locator(".bar"))
    box = row.locator(".bar").bounding_box()
    low, high = (value_of(user, f"{unit} {limit}") for limit in ("minimum", "maximum"))
    return box["x"] + box["width"] * (output - low) / (high - low), y


def path_of(user, handle, output):
    """The points between which a handle must be dragged to reach an output."""
    unit = handle.split()[0]
    distance = (
        point_on_bar(user, unit, output)[0] - point_on_bar(user, unit, value_of(user, handle))[0]
    )
    x, y = centre(user.slider(handle))
    return (x, y), (x + distance, y)


def drag(user, start, end):
    """The mouse button is left down."""
    user.page.mouse.move(*start)
    user.page.mouse.down()
    user.page.mouse.move(*end, steps=6)
