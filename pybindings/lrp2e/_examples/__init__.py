"""Instances that need no input file: the built-in city and the seeded generator."""

from lrp2e._examples.city import example
from lrp2e._examples.generator import generate

__all__ = ["example", "generate"]
