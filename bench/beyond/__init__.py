"""The sections of beyond_the_mean.py."""
