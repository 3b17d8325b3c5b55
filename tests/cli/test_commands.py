import json
import os
import re
import signal
import socket
import subprocess
import sys
import urllib.request
from argparse import Namespace
from contextlib import contextmanager
from dataclasses import replace
from urllib.parse import urlsplit

import networkx as nx
import psutil
import pytest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

import mis_engine as mis
from mis_engine.cli import launch, main, output
from mis_engine.solvers.core.query import QueryKind
from mis_engine.utils.resources import home


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run a command in a folder that holds a path of five, and return its status and output."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "path.csv").write_text("from,to\na,b\nb,c\nc,d\nd,e\n")
    return lambda line: (main(line.split()), *capsys.readouterr())


def test_json_is_one_object_and_notes_go_elsewhere(run):
    status, out, err = run("solve path.csv --undirected --rounds 2 --budget 1 --json")
    fields = json.loads(out)
    assert "path" in fields.pop("reason")
    assert fields == {
        "seeds": ["c"],
        "value": 5,
        "cost": 1,
        "rounds": 2,
        "spread": {"round_of": {"c": 0, "b": 1, "d": 1, "a": 2, "e": 2}, "value": 5},
        "method": "path",
        "status": "optimal",
        "bound": 5,
    }
    assert status == 0
    assert "majority" in err


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("solve path.csv --rounds 2 --budget 1", ["3 of 5", "optimal"]),
        ("solve path.csv --rounds none --budget 1", ["5 of 5", "no time bound"]),
        ("min-cost path.csv --undirected --rounds 1", ["Cost:         2"]),
        ("min-cost path.csv --rounds 1 --target 6 --json", ['"infeasible"', '"bound": null']),
        ("min-rounds path.csv --undirected --budget 1", ["Rounds:       2"]),
        ("min-rounds path.csv --budget 0", ["impossible"]),
        ("frontier path.csv --undirected --rounds 1 --budget 2", ["2        5        5  optimal"]),
        ("frontier path.csv --rounds 1 --budget 0 --json", ['{"points": [{"seeds": []']),
        ("simulate path.csv --seeds a,d --rounds 1", ["Round 1:      b, e", "4 of 5"]),
        ("simulate path.csv --seeds d e --json", ['{"round_of": {"d": 0, "e": 0}, "value": 2}']),
        ("simulate path.csv --seeds e --column source=to --column target=from", ["5 of 5"]),
        ("info path.csv --undirected", ["Arcs:         8", "a path"]),
        ("info path.csv --costs 0.5 --json", ['"total_cost": 2.5']),
    ],
)
def test_each_command_answers(run, line, expected):
    status, out, _ = run(line)
    assert status == 0
    assert [text for text in expected if text not in out] == []


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "COMMAND"),
        ("solve missing.csv --rounds 1 --budget 1", "missing.csv"),
        ("solve path.csv --rounds 1", "--budget 5"),
        ("solve path.csv --rounds x --budget 1", "--rounds: 'x' is not a whole number"),
        ("solve path.csv --rounds 1 --budget -2", "'-2' is negative"),
        ("solve path.csv --rounds 1 --budget 1 --method clique", "needs a complete graph"),
        ("solve path.csv --rounds 1 --budget 1 --time-limit soon", "'soon'"),
        ("solve path.csv --rounds 1 --budget 1 --html no/out.html", "folder that exists"),
        ("simulate path.csv --seeds aa", "Did you mean 'a'"),
        ("convert path.csv path.csv", "also the input"),
        ("solve path.csv --rounds 1 --budget 1 --html=", "a file's name"),
        pytest.param(f"convert path.csv {'x' * 300}.json", "Cannot write", id="a long name"),
        ("convert path.csv out.png", "png"),
        ("app --port 70000", "1 to 65535"),
    ],
)
def test_bad_input_gives_status_2_and_one_message(run, line, message):
    status, out, err = run(line)
    errors = [line for line in err.splitlines() if not line.startswith("Note:")]
    assert (status, out, len(errors)) == (2, "", 1)
    assert message in errors[0]


def test_convert_keeps_the_instance(run):
    assert run("convert path.csv out.graphml --undirected --thresholds all")[0] == 0
    expected = mis.read("path.csv", directed=False, thresholds="all")
    assert mis.read("out.graphml").fingerprint == expected.fingerprint


def test_html_is_saved(run, tmp_path):
    assert run("solve path.csv --rounds 2 --budget 1 --html out.html")[0] == 0
    assert "<script" in (tmp_path / "out.html").read_text("utf-8")


def test_a_saved_file_brings_its_rounds_and_budget(capsys):
    path = home() / "sample_graphs" / "company.json"
    saved = mis.read(path).scenario
    main(["solve", str(path), "--json"])
    fields = json.loads(capsys.readouterr().out)
    expected = mis.solve(mis.read(path), saved.rounds, saved.budget)
    assert (fields["rounds"], fields["value"]) == (saved.rounds, expected.value)


def test_a_name_cannot_steer_the_terminal(run, tmp_path):
    graph = {"nodes": [{"id": "\x1b[2Jx"}], "links": []}
    (tmp_path / "odd.json").write_text(json.dumps(graph))
    assert r"\x1b[2Jx" in run("solve odd.json --rounds 1 --budget 1")[1]


def start(*arguments, **settings):
    command = [sys.executable, "-m", "mis_engine", *map(str, arguments)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(command, cwd=home(), env=os.environ | settings, text=True, **pipes)


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_gives_the_best_so_far(tmp_path):
    nx.write_gml(nx.gnm_random_graph(2000, 8000, seed=1), tmp_path / "hard.gml")
    flags = "--rounds", 4, "--budget", 150, "--time-limit", 200, "--json"
    with start("solve", tmp_path / "hard.gml", *flags) as process:
        try:
            next(line for line in process.stderr if "best" in line)
            process.send_signal(signal.SIGINT)
            fields = json.loads(process.communicate(timeout=100)[0])
        finally:
            process.kill()
    assert fields["status"] == "feasible"
    assert 150 <= fields["value"] < fields["bound"]


@contextmanager
def serving(*flags, **settings):
    """The app's process, and the address that it prints."""
    with start("app", "--no-browser", *flags, **settings) as server:
        try:
            yield psutil.Process(server.pid), server.stdout.readline().split()[3]
        finally:
            server.terminate()
            server.communicate(timeout=60)  # Streamlit does not stop if its output is closed


def admits(address, host):
    """Whether the server at `address` opens a session for a browser that knows it as `host`."""
    url = urlsplit(address)
    host = host.format(port=url.port)
    stream = f"ws://{host}{url.path}/_stcore/stream"
    try:
        with (
            socket.create_connection((url.hostname, url.port)) as line,
            connect(stream, sock=line, origin=f"http://{host}", open_timeout=60),
        ):
            return True
    except InvalidStatus:
        return False


def test_the_app_serves_this_machine_and_its_proxy_at_the_address_printed():
    with serving(STREAMLIT_SERVER_BASE_URL_PATH="/influence/") as (server, address):
        assert address.endswith("/influence")
        for path in "", "/_stcore/health":
            with urllib.request.urlopen(address + path, timeout=30) as reply:
                assert reply.status == 200
        sockets = [s for each in (server, *server.children()) for s in each.net_connections()]
        if sys.platform == "win32":  # Wine does not say which process owns a socket
            sockets = [s for s in psutil.net_connections() if s.laddr[1] == urlsplit(address).port]
        assert {s.laddr.ip for s in sockets if s.status == "LISTEN"} == {"127.0.0.1"}
        for host in "127.0.0.1:{port}", "localhost:{port}", "proxy.example", "proxy.example:8443":
            assert admits(address, host), host
        assert not admits(address, "rebound.example:{port}")


def test_the_hosts_that_the_user_lists_are_the_only_ones():
    with serving(STREAMLIT_SERVER_ALLOWED_HOSTS="class.example") as (_, address):
        assert admits(address, "class.example:{port}")
        assert not admits(address, "proxy.example")


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such limit")
@pytest.mark.parametrize(("soft", "hard", "raised"), [(256, 1000, 1000), (900, 900, 900)])
def test_the_limit_on_open_files_is_raised(soft, hard, raised):
    code = (
        f"from resource import *; setrlimit(RLIMIT_NOFILE, ({soft}, {hard}));"
        "from mis_engine.webapp.shared.open_files import *; raise_open_file_limit();"
        "print(getrlimit(RLIMIT_NOFILE)[0])"
    )
    assert int(subprocess.check_output([sys.executable, "-c", code], cwd=home())) == raised


def test_a_port_in_use_is_named(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"port {port} is not free" in run(f"app --port {port}")[2]


@pytest.mark.parametrize(
    ("up", "listed"),
    [({"wifi", "cable"}, ["192.0.2.5"]), ({"cable"}, ["169.254.0.9"]), (set(), [])],
)
def test_the_room_gets_the_addresses_that_work(monkeypatch, up, listed):
    hosts = {"lo": "127.0.0.1", "wifi": "192.0.2.5", "dock": "192.0.2.77", "cable": "169.254.0.9"}
    entries = {name: [Namespace(family=socket.AF_INET, address=a)] for name, a in hosts.items()}
    states = {name: Namespace(isup=name in {"lo", *up}) for name in hosts}
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: entries)
    monkeypatch.setattr(psutil, "net_if_stats", lambda: states)
    notice = launch.room_notice(8501, "/class")
    assert re.findall(r"http://(.+):8501/class", notice) == listed
    assert ("firewall" if listed else "no network") in notice
    assert "no login" in notice


@pytest.mark.parametrize(
    "line", ["app --port 70000", "bench exact --help", "info path.csv", "solve path.csv --budget 1"]
)
def test_a_mistyped_memory_cap_stops_every_command(run, monkeypatch, line):
    monkeypatch.setenv("MIS_ENGINE_MEMORY_MB", "2GB")
    status, out, err = run(line)
    assert (status, out, len(err.splitlines())) == (2, "", 1)
    assert "MIS_ENGINE_MEMORY_MB" in err and "2GB" in err


def test_ids_that_differ_only_in_type_stay_apart(run):
    mis.write(mis.Network.from_networkx(nx.path_graph([7, "7", "x"], nx.DiGraph)), "twins.json")
    _, out, err = run("solve twins.json --budget 1 --json")
    assert json.loads(out)["seeds"] == [7]
    assert json.loads(out)["spread"]["round_of"] == {"7": 0, '"7"': 1, "x": 2}
    assert '"7" with its quotes' in err
    assert "3 of 3" in run("simulate twins.json --seeds 7")[1]
    assert 'Round 0:      "7"\nRound 1:      x' in run('simulate twins.json --seeds "7"')[1]
    assert 'Round 0:      7, "7"' in run('simulate twins.json --seeds 7,"7"')[1]


@pytest.mark.parametrize(("bound", "shown"), [(4, True), (5, False)])
def test_a_bound_is_printed_only_if_it_rules_something_out(capsys, bound, shown):
    network = mis.Network.from_networkx(nx.path_graph(5))
    found = replace(mis.solve(network, 1, 1), status=mis.Status.FEASIBLE, bound=bound)
    output.print_solution(network, found, QueryKind.MAX_VALUE)
    assert (f"No value above {bound}" in capsys.readouterr().out) == shown
    output.print_frontier(network, [found])
    assert capsys.readouterr().out.splitlines()[1].split()[2] == (str(bound) if shown else "-")
    output.ProgressLines(network, QueryKind.MAX_VALUE)(mis.Progress(2, 3, bound))
    assert capsys.readouterr().err == f"2 s: best 3{f', bound {bound}' * shown}\n"
