"""The Streamlit component that shows a rendered template and reports clicks and keys."""

from collections.abc import Callable
from pathlib import Path

import jinja2
import streamlit as st

from mis_engine.view.tables.notation import number

ASSETS = Path(__file__).parent / "assets"
_component = st.components.v2.component(
    "mis_tables",
    js=(ASSETS / "tables.js").read_text("utf-8"),
    css="".join((ASSETS / name).read_text("utf-8") for name in ("tables.css", "walk.css")),
)
_templates = jinja2.Environment(
    loader=jinja2.FileSystemLoader(ASSETS),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_templates.globals["number"] = number
_templates.filters["unbroken"] = lambda text: text.replace(" = ", "\N{NBSP}=\N{NBSP}")


def render_template(template: str, /, **values: object) -> str:
    return _templates.get_template(template).render(**values)


def html_component(key: str, html: str, on_event: Callable[[str, str], None] | None = None) -> None:
    """`on_event` takes an action and a value. Of several quick events only the last may arrive."""
    last = f"{key}-last-event"

    def receive() -> None:
        event = st.session_state[key].get("event")
        # After an interrupted run, Streamlit can report the same change again.
        if (
            on_event
            and isinstance(event, dict)
            and str(event.get("id")) != st.session_state.get(last)
        ):
            st.session_state[last] = str(event.get("id"))
            on_event(str(event.get("action")), str(event.get("value")))

    data = {"html": html, "lastEvent": st.session_state.get(last)}
    _component(key=key, data=data, on_event_change=receive)


def index_in(value: str) -> int:
    """An event's value as an index, or −1."""
    return int(value) if value.isdecimal() and len(value) < 10 else -1
