"""Turns whatever Python callers keep their nodes in (records, frames, columns, arrays) into records."""

import dataclasses
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any

import numpy as np

from lrp2e._model.fields import CUSTOMER, Kind
from lrp2e._model.headers import match_columns
from lrp2e._model.values import Fault, show


def as_mapping(record: object) -> Mapping[Any, Any] | None:
    if isinstance(record, Mapping):
        return record
    if dataclasses.is_dataclass(record) and not isinstance(record, type):
        return {field.name: getattr(record, field.name) for field in dataclasses.fields(record)}
    if isinstance(record, tuple) and hasattr(record, "_fields"):
        return dict(zip(record._fields, record, strict=True))
    return None


def is_frame(table: object) -> bool:
    """By its looks, so that pandas is never imported."""
    return hasattr(table, "columns") and hasattr(table, "iloc")


def as_records(table: Any, kind: Kind, group: str, most: int, problems: list[str]) -> list[Any]:
    """One entry for each node, or `Fault` if the table as a whole is of no use."""
    if isinstance(table, np.ndarray) and table.dtype != object:
        table = _array_columns(table, kind)
    if is_frame(table):
        table = _frame_columns(table, kind, group, problems)
    if not isinstance(table, Mapping):
        return _listed(table, most, "a list of records, a data frame, an array or a dict of columns")

    columns = {name: _listed(cells, most, f"a list for {show(name)}") for name, cells in table.items()}
    lengths = {len(cells) for cells in columns.values()}
    if len(lengths) > 1:
        sizes = ", ".join(f"{show(name)} has {len(cells)}" for name, cells in columns.items())
        raise Fault(f"the columns differ in length: {sizes}")
    if "id" not in columns:
        columns["id"] = [f"{group[0].upper()}{number + 1}" for number in range(max(lengths, default=0))]
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _listed(items: Any, most: int, expected: str) -> list[Any]:
    if isinstance(items, np.ndarray):
        items = items[: most + 1].tolist() if items.ndim else items.item()
    if isinstance(items, str | bytes | Mapping) or not isinstance(items, Iterable):
        raise Fault(f"expected {expected}, not {show(items)}")
    listed = list(islice(items, most + 1))
    if len(listed) > most:
        raise Fault(f"there are more than {most:,}, which is the limit")
    return listed


def _array_columns(array: Any, kind: Kind) -> dict[str, Any]:
    if array.dtype.names:
        return {name: array[name] for name in array.dtype.names}
    names = ["x", "y", "demand"] if kind is CUSTOMER else ["x", "y", "capacity", "opening_cost"]
    if array.ndim != 2 or not 2 <= array.shape[1] <= len(names):
        raise Fault(f"an array needs the columns {', '.join(names)}; this one has the shape {array.shape}")
    return dict(zip(names, np.asarray(array).T, strict=False))


def _frame_columns(frame: Any, kind: Kind, group: str, problems: list[str]) -> dict[str, Any]:
    positions = match_columns([str(name) for name in frame.columns], kind.rules, group, problems)
    columns: dict[str, Any] = {}
    for field, position in positions.items():
        column = frame.iloc[:, position]
        # A frame has no other way to leave a cell blank than NaN.
        columns[field] = [
            None if blank else cell for cell, blank in zip(column.tolist(), column.isna(), strict=True)
        ]
    if "id" not in columns:
        labelled = frame.index.name is not None or frame.index.dtype.kind not in "iu"
        numbered = [f"{group[0].upper()}{number + 1}" for number in range(len(frame))]
        columns["id"] = frame.index.tolist() if labelled else numbered
    return columns
