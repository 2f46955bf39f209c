"""All speed figures, each beside a peer in the same run. All but the ranks' are on one core."""

import argparse
import re
from pathlib import Path

import speed_of_growth
import speed_of_pdes
import speed_of_points
import speed_of_ranks
import speed_to_tolerance
from runner import output_of, use_one_core


def growth_with_the_mesh() -> None:
    for dim, meshes in ((2, (128, 256, 512, 1024)), (3, (16, 32, 64))):
        print(f"\n{dim}-D\n" + output_of("pde_scaling", dim, *meshes, folder="bench/pde"))


SECTIONS = {
    "points": speed_of_points.main,
    "formula": lambda: print("\n" + output_of("formula_speed")),
    "tolerance": speed_to_tolerance.main,
    "pdes": speed_of_pdes.main,
    "ranks": speed_of_ranks.main,
    "field": lambda: print("\n" + output_of("pde_field_speed", folder="bench/pde")),
    "solver": lambda: print("\n" + output_of("pde_solver_speed", folder="bench/pde")),
    "mesh": growth_with_the_mesh,
    "construct": lambda: print("\n" + output_of("construct_speed")),
    "growth": speed_of_growth.main,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=SECTIONS, default=SECTIONS)
    sections = parser.parse_args().only
    print(
        *re.findall("(?:model name|cpu family).*", Path("/proc/cpuinfo").read_text())[:2], sep="\n"
    )
    use_one_core()
    for name in sections:
        SECTIONS[name]()


if __name__ == "__main__":
    main()
