"""The ranks and threads share mobiq's own fits."""

import pytest

SMOOTH = ("--dim", 10, "--expr", "exp(sum(j, sin(x[j])/j^2)) + x[1]*x[2]/9")
JOBS = {
    "folds": (*SMOOTH, "--budget", 1500),
    "ridge fits": (*SMOOTH, "--budget", 600, "--sensitivity"),
    "the pilot's fit": ("--model", "diffusion1d", "--dim", 100, "--mesh", 256, "--points", "2^15"),
}


@pytest.mark.parametrize("job", JOBS)
def test_the_bits_do_not_depend_on_who_fits(mobiq, job):
    alone = mobiq.json("run", *JOBS[job])
    assert mobiq.json("run", *JOBS[job], "--threads", 2, ranks=2)["outputs"] == alone["outputs"]


def test_the_time_of_a_run_includes_its_last_fits(mobiq):
    result = mobiq.json("run", *JOBS["ridge fits"])
    assert result["seconds"] == pytest.approx(result["usage"]["seconds"], rel=0.3)
