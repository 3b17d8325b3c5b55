"""Damaged files of every format: nothing but InputError may escape."""

import contextlib
import gzip
import io
import json
import os
import random
import re
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mis_engine as mis
from mis_engine.files import READ_FORMATS, encode
from tests.files import examples
from tests.files.formats import test_course_formats, test_csv_table
from tests.files.formats.test_workbook import binary_table
from tests.files.formats.test_xlsx import EDGES, NODES
from tests.files.helpers import read_data, tarred, workbook, zipped
from tests.files.tabular import (
    test_csv_header,
    test_endpoint_inference,
    test_list_cells,
    test_matrix_inference,
    test_nomination_survey,
    test_relations,
)

TRIES = int(os.environ.get("EXAMPLES", 150))
TABLES = [text for text in test_csv_table.SAME.values() if isinstance(text, str)]
GROUPS = {name: [text] for name, text in examples.RICH.items()} | {
    "dialects": list(examples.PLAIN),
    "tables": TABLES,
    "small tables": list(test_csv_header.PAIRS),
    "course formats": [*test_course_formats.CASES, examples.DL, examples.TGF],
    "matrices": list(test_matrix_inference.CASES),
    "surveys": list(test_nomination_survey.CASES),
    "ends and ties": [
        *test_endpoint_inference.CASES,
        *test_relations.CASES,
        *test_list_cells.CASES,
    ],
    "node tables": ["id,label,threshold,cost,x,y\na,A,1,2,0,0\nb,B,1/3,0.5,1,1\nTotal,,,2.5\n"],
}
PIECES = [*'[]{}"<>,;\t\n #%*:=/\\', "", "-1", "0", "1e999", "²", "٣", "9" * 5000, "null", "true"]
PIECES += ["[]", "{}", "\n\n", "id", "source", "node", "\\ud800", "&#0;", "1,234", "->", "nan"]
PIECES += ["NA", "|", "'", "!"]


def damaged(text, rng):
    parts = re.findall(r"\w+|\W", text)
    for _ in range(rng.choice([1, 1, 2, 5])):
        start = rng.randrange(len(parts) + 1)
        stop = start + rng.choice([0, 1, 1, 1, 3, 1000])
        parts[start:stop] = [rng.choice(rng.choice([PIECES, parts or PIECES]))]
    return "".join(parts)


def try_reading(data, **options):
    """Whether the data was read, and not refused."""
    try:
        with contextlib.suppress(mis.InputError):
            network = read_data(data, **options)
            assert len(set(network.nodes)) == len(network.instance)
            encode(network, "json")
            return True
    except Exception as problem:
        problem.add_note(f"Reading {data!r:.3000} with {options}")
        raise
    return False


@pytest.mark.parametrize("group", GROUPS)
def test_damaged_text(group):
    rng, read = random.Random(group), 0
    for _ in range(TRIES * (3 if len(GROUPS[group]) > 1 else 1)):
        text = damaged(rng.choice(GROUPS[group]), rng)
        read += try_reading(text)
        if rng.random() < 0.3:
            try_reading(
                text, format=rng.choice(READ_FORMATS), header=rng.choice([None, True, False])
            )
            try_reading("a,b", nodes=text)
            try_reading(text, relation="all", missing_ids=True, split=rng.choice([None, ";", " "]))
    assert read, "every text was refused, so the later steps of reading went untried"


def test_damaged_archives_and_workbooks():
    rng = random.Random(0)
    book = workbook(Edges=EDGES, Nodes=NODES)
    with zipfile.ZipFile(io.BytesIO(book)) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    packed = [book, gzip.compress(b"a,b"), zipped({"x": "a,b"}), tarred({"x": b"a,b"})]
    for _ in range(TRIES // 3):
        name = rng.choice(list(parts))
        try_reading(zipped(parts | {name: damaged(parts[name], rng)}))
        data = bytearray(rng.choice(packed))
        data[rng.randrange(len(data))] = rng.randrange(256)
        try_reading(bytes(data))


@pytest.mark.parametrize("format", ["xls", "ods", "parquet"])
def test_damaged_binary_tables(format):
    rng, whole, read = random.Random(format), binary_table(format), 0
    for _ in range(TRIES):
        data = bytearray(whole)
        for _ in range(rng.choice([1, 1, 3])):
            data[rng.randrange(len(data))] = rng.choice([0, 255, rng.randrange(256)])
        if format == "ods" and rng.random() < 0.8:
            with zipfile.ZipFile(io.BytesIO(whole)) as archive:
                parts = {name: archive.read(name) for name in archive.namelist()}
            start, mark, body = parts["content.xml"].decode().partition("<office:body>")
            data = zipped(parts | {"content.xml": start + mark + damaged(body, rng)})
        read += try_reading(bytes(data))
    assert read, "every file was refused, so the later steps of reading went untried"


KEYS = (
    "nodes links edges arcs elements data id name source target weight x y adjacency graph rounds"
)
values = st.recursive(
    st.none() | st.booleans() | st.integers(-1, 3) | st.floats() | st.sampled_from(["a", ""]),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(KEYS.split()), inner, max_size=4)
    ),
    max_leaves=12,
)


@settings(max_examples=TRIES)
@given(values, values)
def test_json_of_any_shape(first, second):
    try_reading(json.dumps(first))
    try_reading(json.dumps({"nodes": [first], "edges": [second]}))
    try_reading(
        json.dumps({"format": "mis-engine", "version": 1, "nodes": [first], "arcs": [second]})
    )


@settings(max_examples=TRIES)
@given(st.binary(max_size=30) | st.text('ab01,;\t \n".#-', max_size=30))
def test_anything(data):
    try_reading(data)
