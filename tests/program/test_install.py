"""An installed copy works from wherever it is put."""

import gzip
import math
import os
import re
import subprocess

import pytest
from conftest import PROGRAM, ROOT


def call(*command):
    done = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("install")
    call("cmake", "--install", PROGRAM.parent, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved")


def test_the_program_runs_and_nothing_names_the_build(prefix):
    printed = call(prefix / "bin" / "mobiq", "run", "--expr", "x^2", "--points", "1024", "--quiet")
    assert float(printed.split()[2]) == pytest.approx(1)
    for path in prefix.rglob("*.cmake"):
        assert str(ROOT) not in path.read_text()


@pytest.mark.skipif("MOBIQ_SANITIZED" in os.environ, reason="the project is not sanitized")
def test_an_outside_project_builds(prefix, tmp_path):
    project = prefix / "share" / "doc" / "mobiq" / "examples" / "project"
    call("cmake", "-S", project, "-B", tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}")
    call("cmake", "--build", tmp_path)
    assert float(call(tmp_path / "first")) == pytest.approx(math.exp(17 / 32), rel=1e-10)
    assert (project / "CMakeLists.txt").read_text() in (ROOT / "docs" / "install.md").read_text()


def test_the_installed_pages_have_no_dead_links(prefix):
    pages = list((prefix / "share" / "doc" / "mobiq").rglob("*.md"))
    assert len(pages) > 10
    for page in pages:
        for target in re.findall(r"\]\((?!http)([\w./-]+)[#)]", page.read_text()):
            assert (page.parent / target).exists(), (page.name, target)


def test_a_parent_project_keeps_its_build_type(tmp_path):
    lines = ["cmake_minimum_required(VERSION 3.21)", "project(parent CXX)"]
    lines.append(f'add_subdirectory("{ROOT}" mobiq)')
    (tmp_path / "CMakeLists.txt").write_text("\n".join(lines))
    call("cmake", "-S", tmp_path, "-B", tmp_path / "build", "-G", "Unix Makefiles")
    assert "CMAKE_BUILD_TYPE:STRING=\n" in (tmp_path / "build" / "CMakeCache.txt").read_text()
    flags = tmp_path / "build/mobiq/src/core/CMakeFiles/mobiq_core.dir/flags.make"
    assert "-O1" in flags.read_text()


def test_the_man_page_has_every_option(prefix, mobiq):
    page = gzip.decompress((prefix / "share/man/man1/mobiq.1.gz").read_bytes()).decode()
    commands = re.findall(r"^  (\w+)  ", mobiq("--help").stdout, re.MULTILINE)
    assert "run" in commands
    for command in commands:
        for option in re.findall(r"^ +(--[\w-]+)", mobiq(command, "--help").stdout, re.MULTILINE):
            assert option.replace("-", "\\-") in page
