"""mobiq.integrate on functions, and on the program's own models."""

import doctest
import math
import pickle
import re
import runpy
import subprocess
import sys
from pathlib import Path

import mobiq
import numpy as np
import pytest
from conftest import ROOT
from conftest import mobiq as program  # noqa: F401
from meshes import box
from own_models import python_model
from report_page import Page
from scipy import stats

pytestmark = [pytest.mark.usefixtures("program"), pytest.mark.filterwarnings("error")]
FEW = {"points": 64, "pilot": False}


def wave(x):
    return np.cos(x[:, 0] + x[:, 1] / 2)


def test_a_function_gives_its_mean_within_its_budget():
    calls = []
    result = mobiq.integrate(lambda x: calls.append(x) or wave(x), dim=2, budget=2000)
    low, high = result.outputs[0].interval
    assert low <= math.exp(-5 / 8) <= high < low + 1e-10
    assert sum(map(len, calls)) == result.model_calls <= 2000
    # The arrays that were kept still hold their nodes. The first call has counted the outputs.
    assert sorted(np.vstack(calls[1:]).tolist()) == sorted(result.samples.nodes.tolist())
    assert result.samples.values[:, 0] == pytest.approx(wave(result.samples.nodes), abs=1e-15)
    assert not any(x.flags.owndata or x.flags.writeable for x in calls)


def test_nodes_that_are_not_kept_are_not_copied():
    places = set()
    mobiq.integrate(lambda x: places.add(x.ctypes.data) or x[:, 0] ** 2, dim=2, outputs=1, **FEW)
    assert len(places) == 1


@pytest.mark.parametrize(
    ("f", "options", "names"),
    [
        (lambda x: np.column_stack([x[:, 0] ** 2, x[:, 1] > 0]), {}, ["f1", "f2"]),
        (lambda x: (x[:, 0] ** 2, x[:, 1] > 0), {"outputs": ["a b", "c"]}, ["a b", "c"]),
        (lambda x: {"a": x[:, 0] ** 2, "b": x[:, 1] > 0}, {"threads": 3}, ["a", "b"]),
        (lambda x: {"b": x[1] > 0, "a": x[0] ** 2}, {"vectorized": False, "outputs": "a,b"}, "ab"),
        (lambda x: [x[0] ** 2, int(x[1] > 0)], {"vectorized": False}, ["f1", "f2"]),
    ],
)
def test_outputs_may_come_in_any_usual_form(f, options, names):
    result = mobiq.integrate(f, dim=2, points=256, pilot=False, **options)
    assert [result[name].estimate for name in names] == pytest.approx([1, 0.5], abs=0.02)


def test_formulas_models_job_files_and_programs_have_the_commands_bits(program):
    Path("job.ini").write_text("expr = exp(x[1]/3)\npoints = 128\n")
    solver = python_model("print(x[0] ** 2, flush=True)")
    box().write()
    on_mesh = {"model": "diffusion", "mesh_file": Path("mesh.msh"), "boundary": {"all": 0}}
    for f, options, words in [
        (["x^2", "cos(x)"], {"rel_tol": 1e-6}, "--expr x^2 --expr cos(x) --rel-tol 1e-6"),
        ("job.ini", {"seed": 3}, "job.ini --seed 3"),
        (
            None,
            {"model": "diffusion1d", "dim": 100, "budget": 1e3},
            "--model diffusion1d --dim 100 --budget 1000",
        ),
        (
            None,
            on_mesh | {"dim": 2, "points": 8},
            "--model diffusion --mesh-file mesh.msh --boundary all=0 --dim 2 --points 8",
        ),
        (
            None,
            {"exec": solver, "dim": 1, "budget": 100},
            ["--exec", solver, "--dim", 1, "--budget", 100],
        ),
    ]:
        expected = program.json("run", *(words.split() if isinstance(words, str) else words))
        assert mobiq.integrate(f, **options).to_dict()["outputs"] == expected["outputs"]


@pytest.mark.parametrize(
    "law",
    [
        *(stats.norm(2, 3), stats.truncnorm(-1, np.inf, 2, scale=3), stats.halfnorm(1, 2)),
        *(stats.uniform(2, 3), stats.logistic(2, 3), stats.t(9, 2, 3), stats.gumbel_r(2, 3)),
        *(stats.beta(2, b=5, loc=1, scale=3), stats.arcsine(1, 2), stats.triang(0.2, 1, 3)),
        *(
            stats.lognorm(0.4, scale=3),
            stats.gamma(2.5, 0, 3),
            stats.erlang(2),
            stats.chi2(5, 0, 2),
        ),
        *(stats.expon(scale=3), stats.truncexpon(2, scale=3), stats.weibull_min(1.5, scale=3)),
        *(stats.rayleigh(scale=3), stats.loguniform(2, 50, scale=3), stats.cauchy(2, 3)),
    ],
    ids=lambda law: law.dist.name,
)
def test_a_distribution_of_scipy_keeps_its_meaning(law):
    x, w = mobiq.points(4096, variables={"v": law}, transform="inverse-cdf")
    below = [w @ (x[:, 0] < law.ppf(share)) for share in (0.1, 0.5, 0.97)]
    assert below == pytest.approx([0.1, 0.5, 0.97], abs=1e-3)


def test_arrays_stand_in_for_files():
    covariance = np.array([[2, 0.6], [0.6, 1]])
    product = mobiq.integrate("x[1]*x[2]", covariance=covariance, mean=[1, 2], rel_tol=1e-6)
    assert float(product["f"]) == pytest.approx(2.6, 1e-6)
    field = {"field_at": np.array([[0.0], [1.0]]), "field_data": [[0.0, 2.0]], "dim": 30}
    ends = mobiq.integrate(lambda g: g[:, 1], **field, matern_length=2, points=1024)
    s = math.sqrt(3) / 2
    assert ends["f"].estimate == pytest.approx(2 * (1 + s) * math.exp(-s), 1e-3)


def test_a_function_with_levels_has_an_interval_for_its_limit():
    def decay(x, level):
        return (1 + np.exp(x[:, 0] / 4) / level) ** -level

    result = mobiq.integrate(
        decay,
        dim=1,
        levels=[2**k for k in range(3, 14)],
        level_order=1,
        multilevel=True,
        rel_tol=1e-3,
    )
    low, high = result["f"].interval
    assert low < stats.norm.expect(lambda x: np.exp(-np.exp(min(x, 99) / 4))) < high
    assert sum(level.estimates[0] for level in result.levels) == pytest.approx(result["f"].estimate)


def test_a_result_has_arrays_text_and_plots(program):
    options = {"model": "diffusion2d", "dim": 2, "mesh": 8, "quantities": ["mean", "field"]}
    result = mobiq.integrate(**options, source="x", field_mesh=4, points=256, output="run.h5")
    for found in (result, mobiq.load("run.h5"), pickle.loads(pickle.dumps(result))):
        assert found.history.estimates[-1, 0] == result["mean"].estimate
        assert tuple(found.history.intervals[-1, 0]) == result["mean"].interval
        mean = found.fields["u"].mean
        assert mean.shape == (5, 5) and mean[2, 3] > 1.1 * mean[2, 1] and len(found.samples) == 0
        assert repr(found) in program("show", "run.h5").stdout
        found.report("run.html")
        assert Page("run.html").plots("field-mean") and "&lt;svg" in found._repr_html_()


def test_a_distrusted_result_warns():
    with pytest.warns(mobiq.RunWarning) as caught:
        result = mobiq.integrate(lambda x: abs(x[:, 0]) ** -0.7, dim=1, points=4096)
    assert result.status == "unreliable" and "UNRELIABLE" in repr(result)
    assert "unreliable" in str(caught[-1].message) and caught[-1].filename == __file__


def test_points_are_those_of_the_command(program):
    x, w = mobiq.points(16, dim=3, seed=2)
    printed = np.loadtxt(
        program("points", "--points", 16, "--dim", 3, "--seed", 2).stdout.splitlines()
    )
    assert np.array_equal(np.column_stack([x, w]), printed)
    assert mobiq.points(4, dim=1, cube=True, plain=True).ravel().tolist() in (
        [0, 0.25, 0.5, 0.75],
        [0, 0.5, 0.25, 0.75],
    )


def test_an_approximation_is_saved_and_loaded():
    x = np.linspace(-2, 2, 6).reshape(2, 3)
    mobiq.approximate(np.cos, points=1024).save("cos.h5")
    for fit in (
        mobiq.load("cos.h5"),
        mobiq.approximate(math.cos, vectorized=False),
        mobiq.approximate("cos(x)"),
    ):
        assert fit(x) == pytest.approx(np.cos(x), abs=1e-9)
        assert fit.error_at(0.5) < 1e-6 and not fit.is_meaningful(50)
    with pytest.raises(ZeroDivisionError):
        mobiq.approximate(lambda x: 1 // 0)


def test_the_example_the_pages_and_the_docstring_run(capsys):
    runpy.run_path(str(ROOT / "examples" / "python" / "cantilever.py"))
    # The deflection is nearly lognormal.
    spread = math.hypot(0.2, 8 / 210, 0.04 / math.sqrt(12), 3 * 0.02)
    quantile = 4 * 1000 * 8 / (210e9 * 0.05 * 0.1**3) * math.exp(2.326 * spread)
    assert float(capsys.readouterr().out.split()[-1]) == pytest.approx(quantile, 0.01)
    assert Page("cantilever.html").plots("distribution")
    for page in ("README.md", "docs/python.md"):
        blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
        exec("".join(blocks), {})
        assert "±" in capsys.readouterr().out
    assert doctest.testmod(mobiq) == (0, 3)


def test_the_package_has_the_command_and_loads_no_mpi(program):
    words = ("run", "--expr", "x^2", "--points", 64, "--quiet")
    script = "import mobiq; mobiq.integrate('x^2'); print(open('/proc/self/maps').read())"
    assert b"libmpi" not in subprocess.check_output([sys.executable, "-c", script])
    for launcher in ([], ["mpirun", "-n", "2"]):
        command = [*launcher, sys.executable, "-m", "mobiq", *map(str, words), "--json"]
        told = subprocess.check_output(command, text=True, stdin=subprocess.DEVNULL)
        assert repr(program.json(*words)["outputs"][0]["estimate"]) in told
        assert f'"ranks":{max(len(launcher) - 1, 1)}' in told.replace(" ", "")


def test_the_stub_has_the_modules_names():
    stub = (ROOT / "python" / "mobiq" / "_native.pyi").read_text()
    stated = set(re.findall(r"(?:def|class|^   ) ([A-Za-z]\w*)[(:]", stub, re.MULTILINE))
    owners = [mobiq._native, *(v for v in vars(mobiq._native).values() if isinstance(v, type))]
    assert stated == {name for owner in owners for name in vars(owner) if name[0] != "_"}
