"""A job file means what the same options mean on the command line."""

import math
from pathlib import Path

import pytest
from inputs import FORMATS, assert_close

JOB = FORMATS / "job.ini"
SAME_OPTIONS = [
    *(
        "--expr",
        "x[1]^2 + x[2]",
        "--expr",
        "exp(x[1] / 2)",
        "--weight",
        "normal(0.5,1),uniform(0,2)",
    ),
    *("--points", 1024, "--replicates", 8, "--seed", 7, "--pilot", "off"),
]


def outputs(mobiq, *words):
    return mobiq.json("run", *words)["outputs"]


def write(path, text):
    Path(path).parent.mkdir(exist_ok=True)
    Path(path).write_text(text)
    return path


def test_job_is_the_same_as_its_options(mobiq):
    first, second = outputs(mobiq, JOB)
    assert_close(first, 2.25, 1e-4)
    assert_close(second, math.exp(0.375), 1e-4)
    assert [first, second] == outputs(mobiq, *SAME_OPTIONS)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings_and_line_ends_read_alike(mobiq, encoding, line_end):
    text = "# Möbius\n" + JOB.read_text().rstrip()
    Path("job.ini").write_bytes(text.replace("\n", line_end).encode(encoding))
    assert outputs(mobiq, "job.ini") == outputs(mobiq, *SAME_OPTIONS)


def test_spellings_quotes_and_comments(mobiq):
    text = """format-version = 1
    ; a comment
    [model] # and another
    EXPR: 'x[1]^2 + x[2]' ; the first
    --expr “exp(x[1] / 2)”
    weight = normal (0.5, 1)  # one line for each variable
    weight=uniform(0,\u00a02)
    \tpoints\t1.024e3
    replicates = 8 ; few
    Seed = "7"
    pilot = OFF
    min_weight = 1e\u2212200
    quiet
    plain = no
    """
    assert outputs(mobiq, write("job.ini", text)) == outputs(mobiq, *SAME_OPTIONS)


@pytest.mark.parametrize(
    ("job", "words"),
    [
        ("expr = x\nexpr = x^3\nseed = 1", ["--expr", "x^2", "--seed", 2]),
        ("model = diffusion1d\nmesh = 8", ["--expr", "x^2"]),
        ("expr = x", ["--model", "keister", "--dim", 2]),
        ("weight-expr = exp(-x^4)", ["--expr", "x^2", "--weight", "logistic"]),
        ("covariance = absent.txt\nmean = 1", ["--expr", "x^2", "--weight", "logistic"]),
        ("plain", ["--expr", "x^2", "--plain=no"]),
    ],
)
def test_command_line_wins(mobiq, job, words):
    words = [*words, "--points", 1024]
    assert outputs(mobiq, write("job.ini", job), *words) == outputs(mobiq, *words)


def test_files_are_found_beside_the_job_but_never_guessed_between(mobiq):
    write("case/job.ini", "expr = x^2\ncovariance = c.txt\npoints = 2^12")
    write("case/c.txt", "4")
    assert_close(mobiq.output("case/job.ini"), 4, 1e-6)
    write("c.txt", "9")
    assert "both beside it and in the working folder" in mobiq.refusal("run", "case/job.ini")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("pionts = 8", "line 2: 'pionts' is not an option; did you mean --points?"),
        ("points =  # later", "line 2: points needs a value"),
        ("  + x^2", "line 2: '+' is not an option"),
        ("format-version = 2", "newer mobiq"),
        ("points = many", "--points needs a whole number"),
        ("seed = 1\nseed = 2", "more than once"),
    ],
)
def test_faulty_lines_are_named(mobiq, line, words):
    assert words in mobiq.refusal("run", write("job.ini", f"expr = x\n{line}\n"))


def test_a_run_never_replaces_its_input(mobiq):
    job, matrix = write("job.ini", "expr = x\ncovariance = c.txt\n"), write("c.txt", "4")
    for path in (job, f"./{matrix}"):
        assert "file to read" in mobiq.refusal("run", job, "--output", path, "--overwrite")
    assert Path(matrix).read_text() == "4"


def test_another_random_field_replaces_the_options_of_the_first(mobiq):
    common = ["--model", "diffusion1d", "--dim", 2, "--points", 64, "--quantity", "energy"]
    job = write("job.ini", "random-field = matern\nmatern-length = 0.5\n")
    assert mobiq.output(job, *common, "--random-field", "sine") == mobiq.output(*common)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("expr = x\n" * 1_000_000, "line 320001: expr is past the limit"),
        ("expr = x\n" + "weight-expr = exp(-x^4)\n" * 200_000, "line 100002: weight-expr is past"),
        ("expr = x\nweight = " + "student(0) " * 100_001, "--weight is past the limit"),
        ("expr = x\ndim = 2\nweight = student(0), normal, normal", "3 values for 2 variables"),
        ("expr = )\n" * 40 + "replicates = 10000", "40 outputs times --replicates"),
        ("expr = " + "x" * (33 << 20), "the limit is 1000000"),
    ],
    ids=["formulas", "weights", "list", "dim", "replicates", "bytes"],
)
def test_amounts_are_checked_before_anything_is_built(mobiq, text, words):
    assert words in mobiq.refusal("run", write("job.ini", text))
