"""--command, with the shell's own tools as solvers."""

import math
import os
import shlex
import signal
from pathlib import Path

import pytest
from background import Background, wait_until
from own_models import SMALL, estimates
from runs import bits

VARIABLES = ("--variable", "a ~ normal(1,0.5)", "--variable", "b ~ uniform(2,3)")
EXTRACT = ("--extract", r"u=^u = (\S+)")
DECK = ("--template", "deck", *VARIABLES, *EXTRACT)
FEW = ("--points", 4, "--replicates", 4, "--pilot", "off")


@pytest.fixture(autouse=True)
def deck(mobiq):
    Path("deck").write_text("step 1\nu = 0\nstep 2\nu = {{a*b}}\n")


def folders():
    return sorted(path.name for path in Path().glob("mobiq-*"))


def here(name):
    return shlex.quote(str(Path(name).resolve()))


@pytest.mark.parametrize("ranks", [None, 2])
def test_it_gives_the_values_of_a_formula_and_leaves_nothing(mobiq, ranks):
    job = ("--command", "cp deck out", "--result", "out", *DECK, *SMALL, "--threads", 2)
    result = mobiq.json("run", *job, ranks=ranks)
    assert estimates(result) == estimates(mobiq.json("run", "--expr", "a*b", *VARIABLES, *SMALL))
    assert result["outputs"][0]["name"] == "u" and os.listdir() == ["deck"]


def test_files_are_linked_or_copied_and_a_case_keeps_its_layout(mobiq):
    Path("case/system").mkdir(parents=True)
    Path("case/system/k").write_text("{{a}}\n")
    Path("case/out").write_text("7 7\n")
    Path("mesh $(touch bad)").write_text("5\n")
    command = "test ! -e case/out && test -L mesh* && cat case/system/k mesh* > case/out"
    files = ("--copy", "case/", "--template", "case/system/k", "--link", "mesh $(touch bad)")
    job = ("--command", command, *files, "--result", "case/out", "--outputs", "k,m")
    done = mobiq("run", *job, *VARIABLES, *SMALL)
    assert "m = 5 " in done.stdout and done.stderr.count("seems to depend on 'b'") == 1
    assert Path("case/out").read_text() == "7 7\n" and not Path("bad").exists()


@pytest.mark.parametrize(
    "command", ["echo {{a}}", 'echo "{{a}}"', "echo '{{a:24.16e}}'", "awk 'BEGIN{print {{a}}}'"]
)
def test_the_command_takes_placeholders_in_any_quotes(mobiq, command):
    found = mobiq.json("run", "--command", command, *VARIABLES, *FEW)
    wanted = mobiq.json("run", "--expr", "a", *VARIABLES, *FEW)
    assert estimates(found) == pytest.approx(estimates(wanted), rel=1e-5)


def test_levels_reach_the_deck(mobiq):
    Path("deck").write_text("u = {{(1 + a/level)^level}}\n")
    levels = ("--levels", "16,32,64,128,256,512,1024", "--level-order", 1, "--multilevel")
    output = mobiq.output("--command", "cat deck", *DECK, *levels, "--rel-tol", 0.03)
    assert output["interval"][0] < math.exp(1.125) < output["interval"][1]


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("echo diverged", "left no file 'out'"),
        (": > out", "nothing in 'out' that matches"),
        ("echo u = nan > out", "NaN or an infinity for 'u'"),
        ("echo 'u = ******' > out", "not a number"),
        ("cp deck out; exit 3", "exited with code 3"),
        ("cp deck out; touch -d yesterday out", "older than the solve"),
        ("cp deck out; sleep 60", "no answer within"),
        ("no-such-solver", "not found"),
    ],
)
def test_a_failed_point_keeps_its_folder(mobiq, command, cause):
    Path("scratch").mkdir()
    job = ("--command", f"echo >> {here('calls')}; {command}", "--result", "out", *DECK, *FEW)
    limits = ("--retries", 1, "--model-timeout", 1 if "sleep" in command else 60)
    environment = os.environ | {"LOCAL": "scratch"}
    message = mobiq("run", *job, *limits, "--scratch", "$LOCAL", code=1, env=environment).stderr
    (kept,) = Path("mobiq-failed").iterdir()
    assert cause in message and str(kept) in message and " at x = (" in message
    assert "{{" not in (kept / "deck").read_text() and (kept / "mobiq.stderr").exists()
    assert Path("calls").read_text() == "\n\n" and not os.listdir("scratch")


@pytest.mark.parametrize("part", ["head -c 28 deck", "head -c 16 deck"])
def test_a_partial_result_is_solved_again_and_no_other(mobiq, part):
    calls = here("calls")
    command = f"echo >> {calls}; if [ $(wc -l < {calls}) = 9 ]; then {part}; else cat deck; fi"
    result = mobiq.json("run", "--command", command, *DECK, *FEW)
    assert bits(result) == bits(mobiq.json("run", "--command", "cat deck", *DECK, *FEW))
    assert len(Path("calls").read_text()) == 17 and not folders()


def test_success_tells_a_whole_result(mobiq):
    job = (*DECK, *FEW, "--success", "^step 2", "--retries", 0)
    assert "matches --success" in mobiq("run", "--command", "head -2 deck", *job, code=1).stderr
    mobiq("run", "--command", "cat deck", *job)


@pytest.mark.parametrize(
    ("text", "words", "cause"),
    [
        ("u = {{a}}\n{{bb}}", (), "line 2: '{{bb}}'"),
        ("u = {{level}}", (), "if there are --levels"),
        ("u = {a}", (), "no --template has a placeholder"),
        ("u = {{a/1000:.3f}}", (), "would bias"),
        ("u = {{a:F8.3}}", (), ":12.5e"),
        ("u\0 = {{a}}", (), "UTF-16"),
        ("u = {{a}}", ("--result", "deck"), "own file"),
        ("u = {{a}}", ("--result", "../out"), "outside the folder"),
        ("u = {{a}}", ("--link", "missing"), "does not exist"),
        ("u = {{a}}", ("--link", "deck"), "two files"),
        ("u = {{a}}", ("--copy", "."), "folders of the points"),
        ("u = {{a}}", ("--extract", "v=("), "faulty regular expression"),
        ("u = {{a}}", ("--extract", r"v=\S+"), "no group"),
        ("u = {{a}}", ("--extract", r"(\S+)"), "needs a name"),
        ("u = {{a}}", ("--extract", r"u=(\S+)"), "twice"),
        ("u = {{a}}", ("--scratch", "$NO_SUCH_VARIABLE"), "not set"),
        ("u = {{a}}", ("--output", "deck", "--overwrite"), "deck"),
    ],
)
def test_bad_input_is_refused_before_any_solve(mobiq, text, words, cause):
    Path("deck").write_text(text)
    assert cause in mobiq.refusal("run", "--command", f"touch {here('ran')}", *DECK, *words)
    assert os.listdir() == ["deck"]


def test_a_value_that_overflows_its_field_stops_the_run(mobiq):
    Path("deck").write_text("u = {{a - 1:5.3f}}\n")
    assert "format's width" in mobiq("run", "--command", "cat deck", *DECK, *FEW, code=1).stderr


def test_a_dry_run_solves_once_and_shows_it(mobiq):
    job = ("--command", f"echo >> {here('calls')}; cat deck", *DECK, "--output", "run.h5")
    lines = mobiq("run", *job, "--dry-run", ranks=2).stdout.splitlines()
    a, b = (float(line.split()[-1]) for line in lines[1:3])
    assert f"u = {a * b:.17g}" in lines and lines[-1].startswith(f"u = {a * b!r}   from 'u = ")
    assert Path("calls").read_text() == "\n" and sorted(os.listdir()) == ["calls", "deck"]


def test_a_kill_leaves_no_folder_and_no_solver(mobiq):
    command = f"touch {here('started')}; sleep 600"
    with Background(mobiq.command("run", "--command", command, *DECK, "--threads", 2)) as job:
        job.wait_until(Path("started").exists)
        os.kill(job.pid, signal.SIGKILL)
        job.finish()
    wait_until(lambda: not folders())


def test_a_run_resumes_from_elsewhere_but_not_with_another_deck(mobiq, monkeypatch):
    Path("job.ini").write_text("command = cat deck; true\ntemplate = deck\nextract = u=^u = (.*)\n")
    Path("other").mkdir()
    monkeypatch.chdir("other")
    mobiq("run", "../job.ini", *VARIABLES, "--budget", 40, "--output", "../run.h5")
    monkeypatch.chdir("..")
    result = mobiq.json("resume", "run.h5", "--budget", 80, "--scratch", ".")
    assert result["evaluations"] == 80 and estimates(result) == pytest.approx([2.5], rel=1e-3)
    Path("deck").write_text("a remark\n" + Path("deck").read_text())
    assert "contents of the --template" in mobiq.refusal("resume", "run.h5")
    assert bits(mobiq.json("resume", "run.h5", "--same-model")) == bits(result)
    Path("deck").write_text("u = {{a + b}}\n")
    mobiq.refusal("resume", "run.h5", "--same-model")
