"""Families of integrals with known values and random parameters, for the calibration campaign."""

from . import (
    distributions,
    jumps,
    kinks,
    ledges,
    outputs,
    own_models,
    poles,
    posteriors,
    sensitivities,
    smooth,
    tail_statistics,
    tails,
    weights,
)
from .problem import FAMILIES, Integral, Problem

__all__ = ["FAMILIES", "STATISTICS", "Integral", "Problem"]
# Importing a module enters its families.
MODULES = (jumps, kinks, ledges, outputs, own_models, poles, smooth, tails, weights)
STATISTICS_MODULES = (distributions, posteriors, sensitivities, tail_statistics)
STATISTICS = [
    name
    for name, family in FAMILIES.items()
    if any(family.draw.__module__ == module.__name__ for module in STATISTICS_MODULES)
]
