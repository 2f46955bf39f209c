"""What `mobiq report` draws is what is in the files, and examples/read_run.py reads them."""

import re
import runpy
import shutil
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pytest
from background import Background
from conftest import PROGRAM, ROOT
from report_page import Page, Scale, pixels, with_class, words
from runs import ENDLESS, FIXED_PLAN, PROBLEM, saved, under_way

LINEAR = np.asarray
SMALL = ("--expr", "x^2", "--pilot", "off", "--points", 256)


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    """The folder of levels.h5 and fields.h5."""
    folder = tmp_path_factory.mktemp("samples")
    maker = PROGRAM.parent / "tests" / "report" / "report_sample_runs"
    subprocess.run([maker], cwd=folder, check=True, timeout=120)
    return folder


def report(mobiq, *files):
    mobiq("report", *files, "--output", "r.html")
    return Page("r.html")


def report_on_run(mobiq, *job, code=0):
    mobiq("run", *job, "--output", "run.h5", code=code)
    return report(mobiq, "run.h5")


def arrays(path="run.h5", group="history"):
    with h5py.File(path) as file:
        return {name: values[()] for name, values in file[group].items()}


def assert_shows_band(plot, history, scale):
    x, (low, high) = history["evaluations"], history["interval"][:, 0].T
    steps = len(plot.drawn("estimate"))
    x, low, high, estimate = (a[-steps:] for a in (x, low, high, history["estimate"][:, 0]))
    plot.assert_shows("estimate", x, estimate, (np.log, scale))
    plot.assert_shows("interval", [*x, *x[::-1]], [*high, *low[::-1]], (np.log, scale))


def test_errors_and_rates_are_those_of_the_file(mobiq):
    page = report_on_run(mobiq, *PROBLEM, "--expr", "abs(x[2])", "--points", "2^13")
    history, pilot = arrays(), saved()["pilot_evaluations"]
    assert pilot > 0 and "done. The points are used" in page.statuses[0]
    assert all(line in page.text for line in saved()["plan_summary"])
    assert [plot.stamp for plot in page.plots()] == [""] * 8
    for k, errors in enumerate(history["std_error"].T):
        page.plots("error-by-time")[k].assert_shows("quadrature", history["seconds"], errors)
        plot = page.plots("error-by-evaluations")[k]
        work = history["evaluations"] - pilot
        plot.assert_shows("quadrature", work, errors)
        assert f"evaluations after a pilot of {pilot}" in plot.text
        line = np.polyfit(np.log(work), np.log(errors), 1)
        assert plot.legend[0] == f"standard error, rate {-line[0]:.1f}"
        along = np.geomspace(work[0], work[-1], len(plot.drawn("fit")))
        plot.assert_shows("fit", along, np.exp(np.polyval(line, np.log(along))))


def test_a_run_that_reaches_rounding_error(mobiq):
    job = ("--expr", "exp(x[1] + x[2]/4)", "--transform", "mobius", "--scale", 2, "--pilot", "off")
    page = report_on_run(mobiq, *job, "--points", "2^16", "--replicates", 8)
    history = arrays()
    errors = history["std_error"][:, 0]
    assert errors[0] > 1e10 * errors[-1] and errors[-2] < 2e-15
    plot = page.plots("error-by-evaluations")[0]
    assert plot.drawn("fit")[-1, 0] < plot.drawn("quadrature")[-2, 0]

    last = page.plots("last-steps")[0]
    assert np.all(np.diff(last.y.ticks) > 0) and np.ptp(last.y.ticks) < 1e-12
    assert_shows_band(last, history, LINEAR)

    whole = page.plots("all-steps")[0]
    unit = 10 ** np.floor(np.log10(np.ptp(history["interval"][:, 0], axis=1).min() / 2))
    assert abs(float(whole.y.origin) - history["estimate"][-1, 0]) < errors[-1] / 10

    def two_sided(values):
        size = np.abs(values) / unit
        return np.sign(values) * np.where(size > 1, 1 + np.log10(np.maximum(size, 1)), size)

    assert_shows_band(whole, history, two_sided)
    heights = whole.drawn("interval")[:, 1]
    assert len(heights) == 2 * len(errors) and np.abs(heights - heights[::-1]).min() > 5


def test_runs_overlay_and_keep_their_own_status(mobiq):
    assert mobiq.json("run", *PROBLEM, "--points", 1024, "--output", "a.h5")["pilot_evaluations"]
    mobiq("run", *FIXED_PLAN, "--points", 256, "--rel-tol", 1e-9, "--output", "b.h5", code=3)
    page = report(mobiq, "a.h5", "b.h5")
    assert len(page.plots()) == 4 and page.title.startswith("NOT ALL DONE")
    for plot in page.plots():
        assert plot.stamp == "NOT ALL DONE"
        assert re.fullmatch(r"a\.h5[^A-Z]*", plot.legend[0])
        assert re.fullmatch(r"b\.h5.* TOLERANCE NOT MET", plot.legend[1])
    plot = page.plots("error-by-evaluations")[0]
    for index, history in enumerate(map(arrays, ("a.h5", "b.h5"))):
        errors = history["std_error"][:, 0]
        plot.assert_shows("quadrature", history["evaluations"], errors, index=index)
    assert len({line.get("stroke") for line in with_class(plot.svg, "quadrature")}) == 2


def test_an_unreliable_run_is_marked_everywhere_and_has_no_rate(mobiq):
    job = ("--model", "diffusion1d", "--dim", 100, "--transform", "mobius", "--pilot", "off")
    page = report_on_run(mobiq, *job, "--points", 256, code=3)
    assert page.title.startswith("UNRELIABLE") and saved()["warnings"][0] in page.statuses[0]
    assert {plot.stamp for plot in page.plots()} == {"UNRELIABLE"}
    assert "UNRELIABLE" in words(with_class(page.root, "estimates")[0])
    assert not with_class(page.root, "fit")
    assert "status is unreliable" in mobiq("report", "run.h5").stderr


def test_a_run_that_is_still_going(mobiq):
    with Background(mobiq.command(*ENDLESS)) as job:
        job.wait_until(under_way)
        page = report(mobiq, "run.h5")
    assert "provisional" in page.statuses[0]
    assert [plot.stamp for plot in page.plots()] == ["UNFINISHED"] * 4


def test_a_run_in_its_pilot_alone_and_beside_another(mobiq):
    page = report_on_run(mobiq, *PROBLEM, "--time-limit", 1e-6, code=75)
    assert "UNFINISHED" in page.statuses[0] and "pilot" in page.statuses[0]
    assert not page.plots() and "no estimate yet" in words(with_class(page.root, "estimates")[0])
    mobiq("run", *FIXED_PLAN, "--points", 256, "--output", "other.h5")
    legends = [plot.legend[0] for plot in report(mobiq, "run.h5", "other.h5").plots()]
    assert legends == ["run.h5, no estimate yet UNFINISHED"] * 4


@pytest.mark.parametrize("job", [(*SMALL, "--replicates", 1), ("--expr", "x^2", "--plain")])
def test_without_an_error_estimate_none_is_drawn(mobiq, job):
    page = report_on_run(mobiq, *job)
    assert "one replicate gives no basis" in page.text and "±" not in page.text
    assert not with_class(page.root, "interval") and not with_class(page.root, "quadrature")
    assert page.plots("last-steps")[0].legend == ["estimate, no error estimate"]


def test_an_integrand_that_is_zero(mobiq):
    page = report_on_run(mobiq, "--expr", "0*x", *SMALL[2:], code=None)
    assert "0 at every node" in page.text and not with_class(page.root, "quadrature")


def test_thousands_of_outputs_are_capped(mobiq):
    Path("job.ini").write_text("".join(f"expr = x^2 + {k}\n" for k in range(2000)))
    page = report_on_run(mobiq, "job.ini", *SMALL[2:], "--replicates", 2)
    assert "first 12 of 2000 outputs are plotted, and only the first 200 are listed" in page.text
    assert len(page.plots("last-steps")) == 12 and Path("r.html").stat().st_size < 500_000


def test_text_stays_text_and_nothing_is_fetched(mobiq, samples):
    name = "<script>a&amp;'\"\udcff\x01.h5"
    mobiq("run", "--expr", "x<1 && x>0", *SMALL[2:], "--output", name, errors="replace")
    mobiq("report", name, name, samples / "fields.h5", "--output", "r.html", errors="replace")
    page = Page("r.html")
    shown = "<script>a&amp;'\"\ufffd\ufffd.h5"
    assert page.statuses[0].startswith(shown) and page.plots()[0].legend[0].startswith(shown)
    assert "x<1 && x>0" in page.text and not page.root.findall(".//{*}script")
    addresses = re.findall(r"(?:href=|src=|url\(|@import)(.{6})", Path("r.html").read_text())
    assert set(addresses) == {"'data:"}


def test_levels(mobiq, samples):
    page = report(mobiq, samples / "levels.h5")
    history, levels = arrays(samples / "levels.h5"), saved(samples / "levels.h5")["levels"]
    history["evaluations"] -= np.uint64(saved(samples / "levels.h5")["pilot_evaluations"])
    plot = page.plots("error-by-evaluations")[0]
    for role, name in (("quadrature", "std_error"), ("discretisation", "discretisation_error")):
        plot.assert_shows(role, history["evaluations"], history[name][:, 0])
    assert_shows_band(page.plots("last-steps")[0], history, LINEAR)
    for figure, role, values in (
        ("level-points", "points", [level["points"] for level in levels]),
        ("level-corrections", "size", [abs(level["estimates"][0]) for level in levels]),
        ("level-corrections", "error", [level["std_errors"][0] for level in levels]),
    ):
        page.plots(figure)[0].assert_shows(role, range(len(levels)), values, (LINEAR, np.log))
    cost = page.plots("level-cost")[0]
    tops = [float(bar.get("y")) for bar in with_class(cost.svg, "seconds")]
    assert tops == pytest.approx(cost.y.place_of([level["seconds"] for level in levels]), abs=0.1)


def assert_maps(plot, values):
    """Each colour, looked up on the bar, is the value at its vertex."""
    bar = with_class(plot.svg, "colour-bar")[0]
    strip = bar.find("{*}image")
    colours, shown = pixels(strip)[:, 0], pixels(with_class(plot.svg, "values")[0])[::-1]
    assert np.all(np.diff(colours @ [0.21, 0.72, 0.07], axis=0)[::16] < 0)
    rows = np.abs(shown[:, :, None] - colours).sum(axis=3).argmin(axis=2)
    places = float(strip.get("y")) + float(strip.get("height")) * rows / (len(colours) - 1)
    wanted = Scale(bar, 1).place_of(values.ravel()).reshape(values.shape)
    np.testing.assert_allclose(places, wanted, atol=1.5)


@pytest.mark.parametrize("moment", ["mean", "variance"])
def test_fields(mobiq, samples, moment):
    path = samples / "fields.h5"
    line, square, *slices = report(mobiq, path).plots(f"field-{moment}")
    values = arrays(path, "fields/line")[moment]
    line.assert_shows("values", np.linspace(0, 1, 33), values, (LINEAR, LINEAR))
    assert_maps(square, arrays(path, "fields/square")[moment])
    cube = arrays(path, "fields/cube")[moment]
    planes = {"z = 0.5": cube[3], "y = 0.556": cube[:, 5], "x = 0.5": cube[:, :, 6]}
    for plot, (where, plane) in zip(slices, planes.items(), strict=True):
        assert where in plot.text
        assert_maps(plot, plane)


def test_only_an_earlier_report_is_replaced_unasked(mobiq):
    report_on_run(mobiq, *SMALL)
    shutil.copy("run.h5", "copy.h5")
    assert "copy.h5" in report(mobiq, "copy.h5").title
    for text in ("", "<!DOCTYPE html>\n<p>My notes on a mobiq report, which must stay</p>"):
        Path("r.html").write_text(text)
        assert "--overwrite" in mobiq.refusal("report", "run.h5", "--output", "r.html")
        assert Path("r.html").read_text() == text
    mobiq("report", "run.h5", "--output", "r.html", "--overwrite")
    assert Path("r.html").read_text() == mobiq("report", "run.h5").stdout
    Path("link").symlink_to("run.h5")
    for output in ("run.h5", "link", "run.h5.prev"):
        message = mobiq.refusal("report", "copy.h5", "run.h5", "--output", output, "--overwrite")
        assert "is the file to read" in message


def test_bad_input_leaves_the_last_report(mobiq):
    report_on_run(mobiq, *SMALL)
    before = Path("r.html").read_bytes()
    for files, cause in (([], "name the files"), (["no.h5"], "no.h5"), (["run.h5"] * 9, "of 8")):
        assert cause in mobiq.refusal("report", *files, "--output", "r.html")
    assert Path("r.html").read_bytes() == before


def test_a_fallback_to_the_checkpoint_before_is_announced(mobiq):
    mobiq("run", *SMALL, "--output", "run.h5")
    Path("run.h5").write_text("damaged")
    status = report(mobiq, "run.h5").statuses[0]
    assert "falling back" in status and "UNFINISHED" in status


def test_the_example_reads_history_and_fields(samples, capsys, monkeypatch):
    example, path = ROOT / "examples" / "read_run.py", samples / "fields.h5"
    monkeypatch.setattr("sys.argv", [str(example), str(path)])
    runpy.run_path(str(example))
    printed, output = capsys.readouterr().out, saved(path)["outputs"][0]
    row = re.search(r"^64 (.*)", printed, re.MULTILINE)[1]
    assert list(map(float, row.split())) == [output["estimate"], *output["interval"]]
    assert f"cube: the mean peaks at {arrays(path, 'fields/cube')['mean'].max()}," in printed
    manual = (ROOT / "docs" / "file-format.md").read_text()
    assert example.read_text().endswith(re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1])


SPREAD = ("--variable", "a ~ normal", "--variable", "b ~ uniform(0,12^0.5)", "--expr", "a + 2*b")


def test_indices_are_drawn_with_their_intervals(mobiq):
    page = report_on_run(mobiq, *SPREAD, "--sensitivity", "--budget", 200)
    (svg,) = with_class(page.root, "indices")[:1]
    axis = Scale(with_class(svg, "x-axis")[0], 0)
    ends = [float(bar.get("x")) + float(bar.get("width")) for bar in with_class(svg, "total")]
    np.testing.assert_allclose(ends, axis.place_of([0.2, 0.8]), atol=0.1)
    assert words(with_class(svg, "y-axis")[0]).split() == ["a", "b"]
    assert len(with_class(svg, "first-order-interval")) == 2


def test_the_distribution_and_the_leading_inputs_are_drawn(mobiq):
    job = ("--expr", "x[1]/100 + x[5]^2", "--dim", 6, "--weight", "uniform", "--budget", 1000)
    page = report_on_run(mobiq, *job, "--quantile", 0.5, "--probability", "f > 0.81")
    (plot,) = page.plots("distribution")
    x, y = plot.drawn("distribution", -1).T
    levels = np.array([0.1, 0.5, 0.9])
    drawn = np.interp(plot.x.place_of(levels), x, y)
    np.testing.assert_allclose(drawn, plot.y.place_of(np.sqrt(levels - 0.005)), atol=2)
    for index, (level, below) in enumerate([(0.255, 0.5), (0.81, 0.805**0.5)]):
        wanted = [*plot.x.place_of([level]), *plot.y.place_of([below])]
        np.testing.assert_allclose(plot.drawn("mark", index)[0], wanted, atol=1)
    assert len(page.plots("histogram")) == 1
    assert page.plots("against-input")[0].text.split()[:3] == ["f", "against", "x[5]"]
