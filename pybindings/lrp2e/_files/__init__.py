"""Reading and writing files."""

from lrp2e._files.instances import FORMATS, read, write_instance

__all__ = ["FORMATS", "read", "write_instance"]
