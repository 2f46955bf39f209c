"""Correlated normal variables from a covariance file and a mean."""

import math
from pathlib import Path

import numpy as np
import pytest
from inputs import FORMATS, assert_close

FILE = FORMATS / "covariance.csv"
COVARIANCE = np.loadtxt(FILE, delimiter=",")
MEAN = np.array([-0.5, 1.25, 30])


def nodes(mobiq, *words):
    return mobiq("points", "--points", 4, *words).stdout


def test_moments_match_closed_forms(mobiq):
    np.savetxt("mean.txt", MEAN)
    words = ["--expr", "exp(x[1]/2 - x[2]/4 + x[3]/100)", "--expr", "x[1] * x[2]"]
    result = mobiq.json("run", *words, "--covariance", FILE, "--mean", "mean.txt")
    a = np.array([0.5, -0.25, 0.01])
    assert_close(result["outputs"][0], math.exp(a @ MEAN + a @ COVARIANCE @ a / 2), 1e-5)
    assert_close(result["outputs"][1], COVARIANCE[0, 1] + MEAN[0] * MEAN[1], 1e-5)


def test_orthant_probability_matches_sheppards_formula(mobiq):
    np.savetxt("c.txt", [[1, 0.6], [0.6, 1]])
    output = mobiq.output("--expr", "x[1] > 0 && x[2] > 0", "--covariance", "c.txt")
    assert_close(output, 1 / 4 + math.asin(0.6) / (2 * math.pi), 1e-3)


@pytest.mark.parametrize(
    "text",
    [
        "\ufeffa;b;c\r\n2,5;-0,75;0,125\r\n-0,75;1,25;0,5\r\n0,125;0,5;1500,5\r\n;;\r\n",
        "0,1,2\n" + FILE.read_text(),
        str(COVARIANCE),
    ],
    ids=["spreadsheet", "pandas", "numpy"],
)
def test_saved_forms_read_alike(mobiq, text):
    Path("c.csv").write_bytes(text.encode())
    assert nodes(mobiq, "--covariance", "c.csv") == nodes(mobiq, "--covariance", FILE)


@pytest.mark.parametrize(
    "text", ["-0.5 1.25 30", "mean\n-0.5,\n1.25,\n30,", ",0\n0,-0.5\n1,1.25\n2,30"]
)
def test_mean_file_is_the_same_as_a_list(mobiq, text):
    Path("2024 mean.csv").write_text(text)
    words = ["--covariance", FILE, "--mean"]
    assert nodes(mobiq, *words, "2024 mean.csv") == nodes(mobiq, *words, "-0.5,1.25,30")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1 -.6 -.6\n-.6 1 -.6\n-.6 -.6 1", "indefinite"),
        ("1 0\n.5 1", "not symmetric"),
        ("1 .5\n.5", "line 2: cell 2 is empty"),
        ("2.5,(0.75),0.1\n(0.75),1.25,0.5\n0.1,0.5,2", "line 1: '(0.75)'"),
        (",0.75,0.1\n0.75,1.25,0.5\n0.1,0.5,2", "line 1: cell 1 is empty"),
        ("", "no numbers"),
    ],
)
def test_faulty_matrix_is_refused(mobiq, text, words):
    Path("c.txt").write_text(text)
    assert words in mobiq.refusal("run", "--expr", "x[1]", "--covariance", "c.txt")


def test_short_mean_file_is_not_spread_over_the_variables(mobiq):
    Path("m.txt").write_text("1\n")
    message = mobiq.refusal("run", "--expr", "x[1]", "--covariance", FILE, "--mean", "m.txt")
    assert "one for each row" in message


def test_mean_rows_are_matched_by_name(mobiq):
    Path("c.csv").write_text(",a,2nd\na,1,\n2nd,0.5,4\n")
    Path("m.csv").write_text("2nd,20\na,10\n")
    words = ["--expr", "x[1]", "--expr", "x[1] * x[2]", "--covariance", "c.csv", "--mean", "m.csv"]
    first, product = mobiq.json("run", *words)["outputs"]
    assert_close(first, 10, 1e-6)
    assert_close(product, 200.5, 1e-4)
    Path("m.csv").write_text("name,mean\nz,NaN\na,10\n2nd,20\n")
    assert "line 2: 'NaN'" in mobiq.refusal("run", *words, ranks=2)


def test_names_that_nothing_can_match_are_remarked_on(mobiq):
    Path("m.csv").write_text("c,-0.5\nb,1.25\na,30\n")
    done = mobiq("points", "--points", 4, "--covariance", FILE, "--mean", "m.csv")
    assert "taken in its own order: 'c, b, a'" in done.stderr
    assert done.stdout == nodes(mobiq, "--covariance", FILE, "--mean", "-0.5,1.25,30")


def test_rounded_singular_matrix_runs_and_resumes(mobiq):
    rows = "1.53394 1.22232 2.78342\n1.22232 0.974014 2.21157\n2.78342 2.21157 9.86881"
    Path("c.txt").write_text(rows)
    words = ["run", "--expr", "x[1]*x[3]", "--covariance", "c.txt"]
    result = mobiq.json(*words, "--output", "run.h5")
    assert result["outputs"][0]["estimate"] == pytest.approx(2.78342, abs=5e-6)
    assert "singular one that was rounded" in result["warnings"][0]
    assert mobiq.json("resume", "run.h5")["outputs"] == result["outputs"]
