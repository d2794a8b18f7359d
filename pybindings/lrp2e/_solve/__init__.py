"""Everything between an `Instance` and the engines."""
