"""The examples with ngspice and CalculiX, against the formulas of their circuit and beam,
and the tutorial."""

import os
import re
import signal
import subprocess
from pathlib import Path

from background import Background
from conftest import PROGRAM, ROOT, mobiq  # noqa: F401
from report_page import Page
from runs import bits, saved
from statistics_runs import assert_holds, by_name

FILTER = ROOT / "examples" / "ngspice" / "filter.ini"
BEAM = ROOT / "examples" / "calculix" / "cantilever.ini"
STUDY = ("--budget", 300, "--sensitivity", "--quantile", 0.99)


def gain_in_decibels(hertz):
    """Sallen and Key's transfer function, with a follower of the gain K."""
    w, k = f"(2*pi*{hertz})", "(gain/(1 + gain))"
    real, imaginary = f"1 - {w}^2*R1*R2*C1*C2", f"{w}*((R1 + R2)*C2 + R1*C1*(1 - {k}))"
    return f"10*log({k}^2/(({real})^2 + ({imaginary})^2))/log(10)"


def test_the_filter_has_the_statistics_of_its_formula(mobiq):
    found = by_name(mobiq.json("run", FILTER, *STUDY))
    formulas = ("--expr", gain_in_decibels(1e3), "--expr", gain_in_decibels(1e4))
    Path("variables.ini").write_text("".join(re.findall("variable.*\n", FILTER.read_text())))
    job = ("variables.ini", *formulas, "--outputs", "pass,stop", *STUDY[2:], "--budget", 10**5)
    for name, exact in by_name(mobiq.json("run", *job)).items():
        low, high = found[name]["interval"]
        print(name, found[name]["estimate"], [low, high], "by formula", exact["estimate"])
        assert low <= exact["interval"][1] and exact["interval"][0] <= high
        assert high - low < (0.1 if name.startswith("quantile") else 0.01)


def test_a_killed_study_repeats_no_finished_solve(mobiq):
    log = Path("solves").resolve()
    job = (FILTER, *STUDY, "--command", f"ngspice -b filter.cir && cksum filter.cir >> {log}")
    with Background(mobiq.command("run", *job, "--output", "run.h5")) as first:
        first.wait_until(lambda: log.exists() and len(log.read_text().splitlines()) > 120)
        os.kill(first.pid, signal.SIGKILL)
    before, stored = log.read_text().splitlines(), saved()["evaluations"]
    resumed = mobiq.json("resume", "run.h5")
    solves = log.read_text().splitlines()
    print(f"killed after {len(before)} solves, of which {stored} were saved; {len(solves)} in all")
    # The kill comes just as a solve ends, so that one may not have been saved.
    assert len(before) - stored <= 1 and len(solves) - len(before) == 300 - stored
    assert not set(before[:stored]) & set(solves[len(before) :])
    assert bits(resumed) == bits(mobiq.json("run", FILTER, *STUDY))


def test_the_cantilever_bends_as_beam_theory_says(mobiq):
    tip = mobiq.output(BEAM, "--budget", 100)
    theory = mobiq.output(BEAM, "--expr", "4*load/(E*width*height^3)", "--budget", 1000)
    # Shear adds 3/5 of the squared height over the squared length.
    assert_holds(tip, theory["estimate"] * (1 + 0.6 * 0.02**2), 1e-5)


def test_the_tutorial_runs(mobiq):
    Path("examples").symlink_to(ROOT / "examples")
    page = (ROOT / "docs" / "tutorial.md").read_text()
    script = "".join(re.findall(r"```sh\n(.*?)```", page, re.DOTALL))
    environment = os.environ | {"PATH": f"{PROGRAM.parent}:{os.environ['PATH']}"}
    done = subprocess.run(
        ["bash", "-e", "-c", script],
        env=environment,
        capture_output=True,
        stdin=subprocess.DEVNULL,
        text=True,
    )
    assert done.returncode == 0 and "exit code 75" in done.stdout, done.stdout + done.stderr
    found = by_name(mobiq.json("show", "filter.h5"))
    print(found["probability(pass > 1.4)"])
    assert (
        round(found["pass"]["estimate"], 4) == 0.4904 and found["sobol(pass,C2)"]["estimate"] > 0.95
    )
    assert len(Path("filter.csv").read_text().splitlines()) > 1900
    assert len(Page("filter.html").plots("distribution")) == 2
    assert Page("aquifer.html").plots("field-mean") and Path("aquifer.vtu").exists()
    low, high = mobiq.json("show", "aquifer.h5")["outputs"][0]["interval"]
    assert 265 < low < 271 < high < 277
