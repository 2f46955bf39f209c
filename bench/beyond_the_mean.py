"""Distributions, Sobol' indices, failure probabilities and posteriors, beside peers at equal calls.

The exit status is 1 if a goal is missed.
"""

import argparse
import sys

from beyond import distributions, failures, indices, inversion, posteriors

SECTIONS = {
    "distributions": distributions,
    "indices": indices,
    "failures": failures,
    "posteriors": posteriors,
    "inversion": inversion,
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=SECTIONS, default=list(SECTIONS))
    parser.add_argument("--seeds", type=int, default=100)
    parser.add_argument("--no-peers", action="store_true")
    arguments = parser.parse_args()
    met = [
        SECTIONS[name].report(arguments.seeds, not arguments.no_peers) for name in arguments.only
    ]
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
