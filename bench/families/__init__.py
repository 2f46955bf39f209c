"""Families of integrals with known values and random parameters, for the calibration campaign."""

from . import jumps, kinks, ledges, outputs, own_models, poles, smooth, tails, weights
from .problem import FAMILIES, Integral, Problem

__all__ = ["FAMILIES", "Integral", "Problem"]
# Importing a module enters its families.
MODULES = (jumps, kinks, ledges, outputs, own_models, poles, smooth, tails, weights)
