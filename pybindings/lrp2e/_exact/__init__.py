"""Proven optima from a mixed-integer model on HiGHS, built from the instance alone."""

from lrp2e._exact.proof import prove
from lrp2e._exact.size import require_buildable

__all__ = ["prove", "require_buildable"]
