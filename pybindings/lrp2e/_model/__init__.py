"""Instances and solutions, in the user's ids and units."""
