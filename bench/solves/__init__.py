"""The models and peers of few_solves.py."""
