"""--umbridge, against mock servers on loopback."""

import json
import runpy
import socket
import sys
import threading
import types
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from conftest import ROOT
from own_models import SMALL, decay_means, estimates, failing_point
from runs import bits, saved


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def log_message(self, *_):
        pass

    def send(self, body, status=200):
        data = (body if isinstance(body, str) else json.dumps(body)).encode()
        self.send_response(status)
        self.send_header("Content-Length", len(data))
        self.end_headers()
        self.wfile.write(data)
        self.close_connection = self.server.hangs_up

    def do_GET(self):
        self.send({"protocolVersion": 1.0, "models": self.server.names})

    def do_POST(self):
        server = self.server
        request = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        server.paths.append(self.path)
        server.connection_headers.add(self.headers["Connection"])
        if self.path != "/Evaluate":
            sizes = {"inputSizes": server.input_sizes, "outputSizes": server.output_sizes}
            return self.send({"support": {"Evaluate": True}, **sizes})
        server.requests.append(request)
        if reply := server.answer(request["input"], request["config"]):
            return self.send(*reply)
        self.close_connection = True


def sound(vectors, _):
    return ({"output": [[vectors[0][0]], [vectors[1][1] * vectors[1][1]]]},)


SOUND_FORMULAS = ("--expr", "x[1]", "--expr", "x[3] * x[3]")


class Server(ThreadingHTTPServer):
    """`answer` gives the body and perhaps the status, or None to break the connection."""

    def __init__(self, answer=sound, names=("forward",), inputs=(1, 2), outputs=(1, 1)):
        super().__init__(("127.0.0.1", 0), Handler)
        self.answer, self.names = answer, names
        self.input_sizes, self.output_sizes = inputs, outputs
        self.hangs_up = False
        self.requests, self.paths, self.connection_headers = [], [], set()
        self.url = f"http://127.0.0.1:{self.server_port}"
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()


def test_example(mobiq, monkeypatch):
    monkeypatch.setitem(sys.modules, "umbridge", types.SimpleNamespace(Model=object))
    model = runpy.run_path(ROOT / "examples" / "umbridge" / "server.py")["Decay"]()
    sizes = {"inputs": model.get_input_sizes({"dim": 1}), "outputs": model.get_output_sizes({})}
    with Server(lambda *request: ({"output": model(*request)},), **sizes) as server:
        job = ("--umbridge", server.url, "--levels", "1,2", "--points", 128, "--replicates", 4)
        assert estimates(mobiq.json("run", *job)) == pytest.approx(decay_means(1, 2), rel=1e-6)


def test_servers_share_the_points_and_get_name_config_and_level(mobiq):
    with Server(names=["a", "b"]) as first, Server(names=["b"]) as second:
        second.hangs_up = True
        job = ("--umbridge", first.url, "--umbridge", second.url + "/", "--model-name", "b")
        job += ("--model-config", '{"p": "é"}', "--levels", "8,16", "--level-key", "mesh")
        result = mobiq.json("run", *job, *SMALL, "--threads", 2, "--retries", 0)
    assert bits(result) == bits(mobiq.json("run", *SOUND_FORMULAS, *SMALL))
    requests = first.requests + second.requests
    assert first.requests and second.requests and len(requests) == result["model_calls"]
    assert all(r["name"] == "b" and r["config"] == {"p": "é", "mesh": 16} for r in requests)


def test_a_broken_server_leaves_its_points_to_the_next(mobiq):
    with Server(lambda *_: None) as broken, Server() as spare:
        result = mobiq.json("run", "--umbridge", f"{broken.url},{spare.url}", *SMALL, ranks=2)
    assert broken.requests
    assert bits(result) == bits(mobiq.json("run", *SOUND_FORMULAS, *SMALL))


@pytest.mark.parametrize(
    "reply, words",
    [
        (({"error": {"type": "Solver", "message": "diverged"}}, 500), "Solver: diverged"),
        (('{"output": [[1.0], [nan]] }',), "NaN or an infinity for output 2"),
        ((" " * 9_000_000,), "more than 8 MiB"),
    ],
    ids=["error", "nan", "flood"],
)
def test_a_failure_names_its_point_and_resumes_on_another_server(mobiq, reply, words):
    with Server(lambda x, config: reply if x[0][0] > 1 else sound(x, config)) as server:
        job = ("run", "--umbridge", server.url, *SMALL, "--retries", 1, "--output", "run.h5")
        message = mobiq(*job, code=1).stderr
    point = failing_point(message)
    assert [sum(r["input"], []) for r in server.requests].count(point) == 2
    assert words in message and server.url in message and saved()["status"] == "failed"
    with Server() as other:
        resumed = mobiq.json("resume", "run.h5", "--umbridge", other.url)
    assert bits(resumed) == bits(mobiq.json("run", *SOUND_FORMULAS, *SMALL))


def test_a_hang_ends_at_the_timeout(mobiq):
    release = threading.Event()
    with Server(lambda *_: release.wait() and None) as server:
        job = ("run", "--umbridge", server.url, "--model-timeout", 1, "--retries", 0)
        message = mobiq(*job, code=1).stderr
        release.set()
    assert "no answer within 1 s" in message
    assert failing_point(message) == sum(server.requests[0]["input"], [])


def test_a_server_that_is_not_there(mobiq):
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{ours.getsockname()[1]}"
        message = mobiq("run", "--umbridge", url, code=1).stderr
    assert f"{url} could not be reached" in message


def test_bad_input(mobiq):
    with Server(names=["a", "b"]) as server, Server(names=["a"], inputs=[4]) as other:
        job = ("run", "--umbridge", server.url)
        assert "'a, b'. Choose one with --model-name" in mobiq.refusal(*job)
        assert "but not 'c'" in mobiq.refusal(*job, "--model-name", "c")
        job += ("--model-name", "a")
        assert "3 variables, not 2" in mobiq.refusal(*job, "--dim", 2)
        assert "4 variables, not 3" in mobiq.refusal(*job, "--umbridge", other.url)
        assert "JSON object" in mobiq.refusal(*job, "--model-config", "p=1")
        assert "http://HOST:PORT" in mobiq.refusal("run", "--umbridge", server.url[7:])
        assert not server.requests


def test_sizes_are_asked_for_once_for_each_level(mobiq):
    with Server() as server:
        job = ("--umbridge", server.url, "--levels", "1,2,4", "--multilevel", "--abs-tol", 0.5)
        mobiq("run", *job, "--threads", 2, ranks=2, code=None)
    assert {request["config"]["level"] for request in server.requests} == {1, 2, 4}
    assert server.paths.count("/InputSizes") == server.paths.count("/OutputSizes") == 3
    assert server.connection_headers == {"close"}
