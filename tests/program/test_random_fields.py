"""Matérn fields with all their terms, with measurements, and at a user's own points."""

import math
import subprocess
from pathlib import Path

import numpy as np
import pytest
from conftest import ROOT
from own_models import PYTHON, python_model
from runs import bits
from statistics_runs import assert_holds

ROUGH = ("--dim", "auto", "--matern-smoothness", 0.5, "--matern-length", 0.1)
LEVELS = ("--multilevel", "--rel-tol", 0.1)
FEW = ("--points", 8, "--replicates", 2, "--pilot", "off")
SQUARE = ("--model", "diffusion2d", "--mesh", 8, "--dim", 20, *FEW)
WELLS = "x,y,value,sd\n0.25,0.5,1.5,0.1\n0.75,0.125,-0.5,0\n"


def test_all_terms_give_the_mean_of_the_whole_field(mobiq):
    """With a unit inflow, u(0) = ∫ exp(-g), whose mean is exp(1/2). A hundred terms lack 1%."""
    Path("strip.csv").write_text("".join(f"{(k + 0.5) / 16}\n" for k in range(16)))
    model = python_model("print(sum(math.exp(-g) for g in x) / len(x), flush=True)", "import math")
    job = ("--exec", model, "--field-at", "strip.csv", "--levels", "0,1,2,3,4,5,6,7,8,9")
    job += ("--model-cost", ",".join(str(1e-5 * 1.5**level) for level in range(10)))
    assert_holds(
        mobiq.output(*job, *ROUGH, "--multilevel", "--rel-tol", 8e-3), math.exp(0.5), 0.014
    )


def test_all_terms_of_a_smooth_field_agree_with_many(mobiq):
    job = ("--model", "diffusion2d", "--random-field", "matern", "--matern-smoothness", 2.5)
    job += ("--multilevel", "--rel-tol", 1e-3)
    whole, many = (mobiq.output(*job, "--dim", dim)["estimate"] for dim in ("auto", 300))
    assert whole == pytest.approx(many, 1e-3)


@pytest.mark.parametrize(
    "table",
    [
        "Well;Y (m);X (m);log K;Sigma\r\nB-1;0,5;0,25;1,5;0,1\r\nB-2;0,125;0,75;-0,5;\r\n;;;;\r\n",
        "\ufeff# From the survey\n0.25\t0.5\t1.5\t0.1\n0.75\t0.125\t-0.5\t0\n",
        "x,y,rock,value,sd,note\n0.25,0.5,sand,1.5,0.1,\n0.75,0.125,clay,-0.5,0,checked twice\n",
        '"id","x","y","z","value","sd"\n1,0.25,0.5,0,1.5,0.1\n2,0.75,0.125,0,-0.5,0\n',
    ],
)
def test_measurements_read_as_people_save_them(mobiq, table):
    Path("clean.csv").write_text(WELLS)
    Path("saved.csv").write_text(table, newline="")
    clean, saved = (
        bits(mobiq.json("run", *SQUARE, "--field-data", name))
        for name in ("clean.csv", "saved.csv")
    )
    assert clean == saved


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("0.5,0.5\n", "2 columns"),
        ("x,y,value\n0,0,1\n0.5,0.5,\n", "line 3"),
        ("x,y,k,head\n0.5,0.5,1,2\n", "several columns"),
        ("500,500,1\n", "check its columns and units"),
        ("0.5,0.5,1\n0.5,0.5,2\n", "--field-data"),
        ("0.5,0.5,1,-1\n", "deviation"),
        ("0.5,0.5,300\n", "ln(a"),
    ],
)
def test_bad_measurements_are_refused(mobiq, table, cause):
    Path("wells.csv").write_text(table)
    assert cause in mobiq.refusal("run", *SQUARE, "--field-data", "wells.csv")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("--model", "diffusion2d", *ROUGH), "needs --multilevel"),
        (("--expr", "x", "--dim", "auto"), "auto"),
        ((*SQUARE, "--random-field", "matern", "--matern-length", "1,2,3"), "3 values for 2 axes"),
        (("--model", "diffusion2d", *ROUGH, "--multilevel", "--coarsest-mesh", 2), "at least 5"),
        (("--model", "diffusion2d", *ROUGH, *LEVELS, "--weight", "uniform(0,1)"), "normal"),
    ],
)
def test_a_field_that_cannot_be_had_is_refused(mobiq, words, cause):
    assert cause in mobiq.refusal("run", *words)


PLUGIN = """#include <mobiq/external/plugin.h>
int mobiq_plugin_version(void) { return MOBIQ_PLUGIN_VERSION; }
int mobiq_plugin_evaluate(int64_t points, int64_t dim, const double* x, double* values) {
  for (int64_t i = 0; i < points; ++i) values[i] = x[i * dim] + x[i * dim + 1] * x[i * dim + 3];
  return 0;
}
"""


def test_each_coupling_gets_the_named_variables_and_then_the_field(mobiq):
    Path("points.csv").write_text("x,y\n0,0\n2,1\n0.6,0.1\n")
    Path("plugin.c").write_text(PLUGIN)
    compiler = ["cc", "-shared", "-fPIC", "-ffp-contract=off", f"-I{ROOT}/include"]
    subprocess.run([*compiler, "plugin.c", "-o", "plugin.so"], check=True)
    Path("deck").write_text("{{shift}}\n{{field}}\n")
    script = "x = list(map(float, open(0))); print(x[0] + x[1] * x[3])"
    job = ("--field-at", "points.csv", "--variable", "shift ~ uniform(4,6)", "--dim", 60)
    job += ("--random-field", "matern", "--matern-smoothness", 2.5, "--matern-length", "2,1")
    couplings = [
        ("--plugin", "plugin.so"),
        ("--exec", python_model("print(x[0] + x[1] * x[3], flush=True)")),
        ("--command", f"{PYTHON} -c '{script}' < deck", "--template", "deck"),
    ]
    alike = (*FEW, "--model-cost", 1e-6)
    assert len({mobiq.output(*job, *model, *alike)["estimate"] for model in couplings}) == 1
    s = math.sqrt(5) * math.hypot(0.3, 0.1)
    covariance = (1 + s + s * s / 3) * math.exp(-s)
    found = mobiq.output(*job, *couplings[0], "--points", 2**13)
    assert found["estimate"] == pytest.approx(5 + covariance, abs=2e-3)


def test_each_level_has_its_own_points_and_a_moved_point_is_noticed(mobiq):
    for count in (2, 4, 8):
        np.savetxt(f"{count}.txt", np.linspace(0, 1, count + 1))
    model = python_model(
        "assert len(x) == int(os.environ['MOBIQ_LEVEL']) + 1\n"
        "print(x[0] * x[-1] + 1 / (len(x) - 1) ** 2, flush=True)"
    )
    files = [word for count in (2, 4, 8) for word in ("--field-at", f"{count}.txt")]
    job = ("--exec", model, *files, "--levels", "2,4,8", "--random-field", "matern", "--dim", 30)
    job += ("--matern-length", 2, "--multilevel", "--rel-tol", 0.06, "--output", "run.h5")
    s = math.sqrt(3) / 2
    assert_holds(mobiq.output(*job), (1 + s) * math.exp(-s), 0.05)
    np.savetxt("8.txt", np.linspace(0, 1, 9) ** 2)
    assert "--field-at" in mobiq.refusal("resume", "run.h5", "--rel-tol", 0.05)
