"""A run's file is as docs/file-format.md says."""

import json
import re

import h5py
import pytest
from conftest import ROOT
from runs import FORMULA, PROBLEM

PAGE = (ROOT / "docs" / "file-format.md").read_text()


@pytest.fixture
def result(mobiq):
    job = (*PROBLEM, "--expr", "x[2]^2", "--points", "2^12", "--replicates", 9, "--keep-samples")
    return mobiq.json("run", *job, "--output", "run.h5")


def test_the_page_lists_every_item_with_its_shape(result):
    listed = dict(re.findall(r"^\| `([a-z_/]+)` \| ([^|]*) \|", PAGE, re.MULTILINE))
    with h5py.File("run.h5") as file:
        paths = []
        file.visit(paths.append)
        datasets = {path for path in paths if isinstance(file[path], h5py.Dataset)}
        assert datasets | set(file.attrs) == set(listed)
        sizes = {"N": len(file["history/points"]), "K": 2, "R": 9, "2": 2}
        for path in (path for path in datasets if path.startswith("history/")):
            shape = re.search(r"\[(.*)\]", listed[path])[1].split(", ")
            assert file[path].shape == tuple(sizes[letter] for letter in shape)


def test_the_file_holds_what_was_printed(result):
    with h5py.File("run.h5") as file:
        assert (file.attrs["format"], file.attrs["status"]) == (b"mobiq run", b"done")
        assert json.loads(file["job"][()])["expr"] == [FORMULA, "x[2]^2"]
        assert {"version", "compiler", "mpi", "simd"} <= json.loads(file["build"][()]).keys()
        assert len(json.loads(file["plan"][()])["maps"]) == 6
        for name in ("points", "evaluations", "model_calls", "weight_sum"):
            assert file["history"][name][-1] == result[name]
        for name in ("estimate", "std_error", "interval", "replicates"):
            assert file["history"][name][-1].tolist() == [out[name] for out in result["outputs"]]
        seconds = file["history/seconds"][()].tolist()
        assert seconds == sorted(seconds) and seconds[0] > 0


def test_the_example_runs(result, capsys, monkeypatch):
    monkeypatch.setattr("sys.argv", ["read_run.py", "run.h5"])
    exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1], {})
    last_row = capsys.readouterr().out.splitlines()[-1].split()
    assert (int(last_row[0]), float(last_row[1])) == (4096, result["outputs"][0]["estimate"])
