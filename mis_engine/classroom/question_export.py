"""Versions of a practice set with their answers, as Moodle XML and as a sheet to print."""

import base64
import random
from collections.abc import Sequence
from pathlib import Path

from jinja2 import Environment, FileSystemLoader

from mis_engine.classroom.question_generators import generate_question
from mis_engine.classroom.questions import TITLES, PracticeQuestion, QuestionKind
from mis_engine.model.rational import to_text
from mis_engine.view.words import display_names

MAX_VERSIONS = 30
_MARGIN = 60

_templates = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("assets")), autoescape=True, trim_blocks=True
)


def versions_of(
    kinds: Sequence[str], count: int, random_state: str
) -> list[list[PracticeQuestion]]:
    """The same state gives the same versions, and a larger count only adds to them."""
    rng = random.Random(random_state)
    return [[generate_question(QuestionKind(kind), rng) for kind in kinds] for _ in range(count)]


def moodle_xml(title: str, kinds: Sequence[str], count: int, random_state: str) -> bytes:
    """A category for each question of the set, from which a quiz can draw a version at random."""
    by_number = list(zip(*versions_of(kinds, count, random_state), strict=True))
    return _render("moodle.xml", title=title, by_number=by_number).encode()


def printable_sheet(title: str, kinds: Sequence[str], count: int, random_state: str) -> bytes:
    versions = versions_of(kinds, count, random_state)
    return _render("sheet.html", title=title, versions=versions).encode()


def _render(template: str, **values: object) -> str:
    helpers = {"titles": TITLES, "picture": _picture, "names": display_names, "links": _links}
    return _templates.get_template(template).render(values | helpers)


def _links(question: PracticeQuestion) -> list[tuple[int, int, str]]:
    """Every link of a question has the same weight both ways."""
    network = question.task.network
    arcs = zip(network.source.tolist(), network.target.tolist(), strict=True)
    return [(u, v, to_text(network.weight[arc])) for arc, (u, v) in enumerate(arcs) if u < v]


def _picture(question: PracticeQuestion) -> str:
    """SVG in Base64."""
    network = question.task.network
    places = [network.positions[node] for node in network.nodes]
    xs, ys = zip(*places, strict=True)
    left, top = min(xs) - _MARGIN, min(ys) - _MARGIN
    box = left, top, max(xs) + _MARGIN - left, max(ys) + _MARGIN - top
    svg = _render("network.svg", question=question, network=network, places=places, box=box)
    return base64.b64encode(svg.encode()).decode()
