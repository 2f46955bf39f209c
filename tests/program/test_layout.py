"""The source keeps the shape that docs/development.md describes."""

import re
from collections import Counter

import pytest
from conftest import ROOT

PARTS = re.search(r"set\(MOBIQ_PARTS (.*?)\)", (ROOT / "CMakeLists.txt").read_text(), re.DOTALL)[
    1
].split()


# Public headers keep the paths under which they were released.
OWNERS = {
    "maps/weight.hpp": "distributions",
    "estimation/job.hpp": "problem",
    "estimation/plan.hpp": "problem",
    "estimation/result.hpp": "statistics",
    "estimation/complex_estimate.hpp": "statistics",
}
SOURCES = {
    path: str(path.relative_to(top))
    for top in (ROOT / "src", ROOT / "include" / "mobiq")
    for path in top.rglob("*")
    if path.suffix in (".cpp", ".hpp", ".c", ".h")
}


def part_of(name):
    return OWNERS.get(name, name.split("/")[0])


def includes_of(part):
    for path, name in SOURCES.items():
        if part_of(name) == part:
            yield from re.findall(r'#include ["<](?:mobiq/)?(.*)[">]', path.read_text())


def test_no_folder_holds_over_16_source_files():
    assert max(Counter(path.parent for path in SOURCES).values()) <= 16


def test_every_folder_is_a_part_on_the_page():
    assert {path.name for path in (ROOT / "src").iterdir()} == set(PARTS)
    page = (ROOT / "docs" / "development.md").read_text().split("## Glossary")[0]
    assert re.findall(r"^\| `([a-z_]+)` \|", page, re.MULTILINE) == PARTS


@pytest.mark.parametrize("part", PARTS)
def test_includes_point_to_earlier_parts(part):
    used = {part_of(name) for name in includes_of(part)}
    assert not used & set(PARTS[PARTS.index(part) + 1 :])


@pytest.mark.parametrize(
    ("header", "owner"),
    [("mpi.h", "parallel"), ("hdf5.h", "store"), ("fftw3.h", "fft"), ("httplib.h", "external")],
)
def test_a_library_sits_in_one_part(header, owner):
    assert [part for part in PARTS if header in includes_of(part)] == [owner]


def test_links_in_the_docs_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for target, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text()):
            path = page.parent / target if target else page
            assert path.exists(), (page.name, target)
            headings = re.findall(r"^#+ (.*)", path.read_text(), re.MULTILINE) if anchor else [""]
            slugs = [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]
            assert anchor in slugs, (page.name, target, anchor)
