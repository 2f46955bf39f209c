"""--exec: answers, failures and bad input."""

import json
import subprocess
from pathlib import Path

import pytest
from conftest import ROOT
from own_models import PYTHON, SMALL, decay_means, estimates, failing_point, python_model
from runs import bits, saved

EXAMPLE = ROOT / "examples" / "exec" / "model.py"
SQUARE = "print(x[0] * x[0], flush=True)"

FORTRAN = """
real(8) :: x(2)
do
  read (*, *, end=1) x
  print *, x(1), x(2) * x(2)
end do
1 end
"""

WITH_MPI = """
#include <mpi.h>
#include <stdio.h>
int main(void) {
  int size;
  MPI_Init(0, 0);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  for (double x; scanf("%lf", &x) == 1; fflush(stdout)) printf("%d\\n", size);
  return MPI_Finalize();
}
"""


def test_example(mobiq):
    job = ("--exec", f"{PYTHON} '{EXAMPLE}'", "--dim", 1, "--points", 128, "--replicates", 4)
    assert estimates(mobiq.json("run", *job)) == pytest.approx(decay_means(1), rel=1e-6)
    finest = mobiq.json("run", *job, "--levels", "1,2")
    assert estimates(finest) == pytest.approx(decay_means(1, steps=2), rel=1e-6)
    assert EXAMPLE.read_text() in (ROOT / "docs" / "own-model.md").read_text()


def test_every_way_of_writing_gives_the_bits_of_a_formula(mobiq):
    Path("model.f90").write_text(FORTRAN)
    subprocess.run(["gfortran", "model.f90", "-o", "fortran"], check=True)
    untidy = python_model(r"print(f'# solving\n\n{x[0]}, {x[1] * x[1]}\r', flush=True)")
    job = ("run", "--dim", 2, *SMALL)
    formula = mobiq.json(*job, "--expr", "x[1]", "--expr", "x[2] * x[2]")
    assert bits(mobiq.json(*job, "--exec", "./fortran")) == bits(formula)
    assert bits(mobiq.json(*job, "--exec", untidy, "--threads", 3)) == bits(formula)


def test_the_trial_point_is_where_the_weight_is(mobiq):
    command = python_model(f"assert 5 <= x[0] <= 6\n{SQUARE}")
    result = mobiq.json("run", "--exec", command, "--dim", 1, "--weight", "uniform(5,6)", *SMALL)
    assert estimates(result) == pytest.approx([91 / 3], rel=1e-3)


def test_text_reaches_the_program_as_it_is(mobiq):
    config = "$(touch mark) ; `id` é \\n %s"
    command = python_model(SQUARE, start="open('got', 'wb').write(os.environb[b'MOBIQ_CONFIG'])")
    Path("job.ini").write_text(f"exec = {command}\nmodel-config = {config}\ndim = 1\n")
    mobiq("run", "job.ini", *SMALL)
    assert Path("got").read_text() == config and not Path("mark").exists()


@pytest.mark.parametrize("launcher", ["", "mpirun -n 1 --oversubscribe"])
def test_a_model_may_start_mpi(mobiq, launcher):
    Path("model.c").write_text(WITH_MPI)
    subprocess.run(["mpicc", "model.c", "-o", "solver"], check=True)
    command = f"OMPI_MCA_pml=ob1 OMPI_MCA_btl=self {launcher} ./solver"
    result = mobiq.json("run", "--exec", command, "--dim", 1, "--outputs", 1, *SMALL, ranks=2)
    assert estimates(result) == [1]


def test_a_stray_number_is_found_behind_a_relay(mobiq):
    # Like mpirun, the relay waits in select.
    relay = (
        "import os, select\nwhile select.select([0], [], []) and os.write(1, os.read(0, 999)): 0"
    )
    body = f"calls += 1\nif calls == 9: print(7, flush=True)\ntime.sleep(0.01)\n{SQUARE}"
    command = f"{PYTHON} -c '{relay}' | {python_model(body, start='calls = 0')}"
    message = mobiq("run", "--exec", command, "--dim", 1, "--outputs", 1, *SMALL, code=1).stderr
    assert "a line too many" in message and "start a new run" in message


def test_passing_failures_change_no_bit(mobiq):
    Path("fuses").mkdir()
    for deed in ("os.abort()", "print('nan')", "print('no convergence')", "continue"):
        Path("fuses", deed).touch()
    flaky = python_model(
        "if x[0] > 1 and not os.path.exists(line) and (fuses := os.listdir('fuses')):\n"
        "  open(line, 'w'), os.remove('fuses/' + fuses[0])\n"
        "  if fuses[0] == 'continue': continue\n"
        "  eval(fuses[0]), sys.stdout.flush()\n"
        "  continue\n" + SQUARE
    )
    job = ("run", "--dim", 1, *SMALL)
    done = mobiq(*job, "--exec", f"ulimit -c 0; {flaky}", "--retries", 1, "--json")
    assert not list(Path("fuses").iterdir()) and "a retry succeeded" in done.stderr
    assert bits(json.loads(done.stdout)) == bits(mobiq.json(*job, "--expr", "x * x"))


def test_a_lasting_failure_stops_all_ranks_and_can_be_mended(mobiq):
    body = f"if x[0] > 2:\n  open('tried', 'a').write(line)\n  sys.exit('diverged')\n{SQUARE}"
    job = ("run", "--exec", python_model(body), "--dim", 2, *SMALL)
    message = mobiq(*job, "--output", "run.h5", ranks=2, code=1).stderr
    point = failing_point(message)
    tried = [list(map(float, line.split())) for line in Path("tried").read_text().splitlines()]
    assert tried.count(point) == 3
    assert "exited with code 1" in message and "| diverged" in message and "run.h5" in message
    assert saved()["status"] == "failed"
    python_model(SQUARE)
    assert bits(mobiq.json("resume", "run.h5")) == bits(mobiq.json(*job))


@pytest.mark.parametrize(
    "command, words",
    [
        (f"{PYTHON} -c 'import sys\nfor line in sys.stdin: print(1)' | cat", "flush=True"),
        ("read x; echo 1", "line after line"),
        ("echo Welcome; cat", "'Welcome' is not a number"),
        ("while read x; do echo 1; echo 2; done", "a line too many"),
        ("while read x; do echo 1,5; done", "comma may be part of a number"),
        ("cat /dev/zero", "more than 8 MiB"),
    ],
)
def test_mistakes_are_explained(mobiq, command, words):
    message = mobiq("run", "--exec", command, "--dim", 1, "--retries", 0, code=1).stderr
    assert words in message


@pytest.mark.parametrize(
    "words, remedy",
    [
        (("--exec", "cat"), "needs --dim"),
        (("--exec", " ", "--dim", 1), "needs a command"),
        (("--exec", "./missing", "--dim", 1), "not found"),
        (("--exec", "./missing", "--dim", 1, "--outputs", 1, "--threads", 2), "not found"),
        (("--exec", "cat", "--dim", 1, "--model-folder", "missing"), "does not exist"),
        (("--exec", "cat", "--dim", 1, "--model-name", "a"), "belongs to --umbridge"),
        (("--exec", "cat", "--dim", 1, "--level-order", 1), "needs --levels"),
        (("--exec", "cat", "--dim", 1, "--retries", 101), "from 0 to 100"),
        (("--exec", "cat", "--dim", 1, "--outputs", 0), "from 1 to"),
        (("--expr", "x", "--retries", 1), "belongs to --plugin"),
    ],
)
def test_bad_input(mobiq, words, remedy):
    assert remedy in mobiq.refusal("run", *words)


def test_text_that_would_be_mangled_is_refused(mobiq):
    words = ("--exec", "cat", "--dim", 1, "--model-config", "caf\udce9")
    assert "not UTF-8" in mobiq.refusal("run", *words, errors="replace")


@pytest.mark.parametrize(
    ("lists", "names"),
    [
        (["tip deflection,max stress"], ["tip deflection", "max stress"]),
        (["Young's modulus; u (mm)"], ["Young's modulus", "u (mm)"]),
        (["'tip deflection' \"max stress\""], ["tip deflection", "max stress"]),
        (["tip deflection,", "stress"], ["tip deflection", "stress"]),
        (["u(0) v"], ["u(0)", "v"]),
        (["u v"], ["u", "v"]),
    ],
)
def test_output_names_may_have_blanks_and_survive_a_resume(mobiq, lists, names):
    words = [word for text in lists for word in ("--outputs", text)]
    job = ("run", "--exec", "cat", "--dim", 2, "--weight", "uniform", *words, *SMALL)
    first = mobiq.json(*job, "--output", "run.h5", ranks=2 if "'" in lists[0] else None)
    for result in (first, mobiq.json("resume", "run.h5"), mobiq.json("resume", "run.h5", *words)):
        assert [output["name"] for output in result["outputs"]] == names
