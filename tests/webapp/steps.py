"""Running the two pages without a browser."""

import json
from pathlib import Path

from streamlit.testing.v1 import AppTest

ROOT = Path(__file__).parents[2]


def opened(page, **query):
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    app.switch_page(f"pages/{page}.py").query_params.update(query)
    return settled(app)


def settled(changed):
    """Rerun an app, or the app of a changed widget, and insist that nothing was raised."""
    app = changed.run()
    assert not app.exception
    return app


def labelled(widgets, label):
    [widget] = [widget for widget in widgets if widget.label.startswith(label)]
    return widget


def press(app, label):
    return settled(labelled(app.button, label).click())


def messages(app):
    boxes = [*app.success, *app.warning, *app.info, *app.error]
    return " ".join(" ".join(box.value.replace("**", "").split()) for box in boxes)


def metrics(app):
    return {metric.label: metric.value for metric in app.metric}


def pictures(app):
    """What was sent to each canvas."""
    sent = [json.loads(element.proto.json or "{}") for element in app.get("bidi_component")]
    return [data for data in sent if isinstance(data, dict) and "picture" in data]
