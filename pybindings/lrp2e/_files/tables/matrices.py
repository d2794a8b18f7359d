"""A table of distances: square, or long with a row for each pair."""

import math
import warnings
from collections.abc import Collection, Iterator
from functools import partial
from itertools import chain, islice

import numpy as np
from numpy.typing import NDArray

from lrp2e._errors import InputError, InputWarning
from lrp2e._files.numbers import Numbers
from lrp2e._files.tables.matrix_cells import MatrixCells, Packed
from lrp2e._files.tables.rows import by_fields
from lrp2e._files.tables.table import Cell, Row, Score, Table, cell_text, is_blank
from lrp2e._model.fields import Placed
from lrp2e._model.headers import match_columns
from lrp2e._model.limits import MAX_COLUMNS, MAX_MATRIX_IDS
from lrp2e._model.matrix import MOST_FAULTS_LISTED, few
from lrp2e._model.values import show

LONG_FIELDS = ("from", "to", "distance")
ROWS_AT_ONCE = 500  # few enough to stay in the cache and to spare the garbage collector
# A long table of few rows can name many ids; its matrix must not outgrow the file by more than this.
FREE_ENTRIES = 25_000_000
ENTRIES_PER_ROW = 100
SHAPES = "a matrix has the ids in its first row and first column, or the columns from, to, distance"
Floats = NDArray[np.float64]


def by_ids(ids: Collection[str]) -> Score:
    """The header of a long table beats all; that of a square one holds the most of the nodes' ids."""
    long_score = by_fields(LONG_FIELDS)

    def score(row: Row) -> int:
        if long_score(row) == len(LONG_FIELDS):
            return 3 * MAX_COLUMNS
        names = {cell_text(cell, from_csv=True) for cell in row} - {""}
        return 2 * sum(name in ids for name in names) + (len(names) > 1)

    return score


def read_matrix(table: Table, ids: Collection[str], numbers: Numbers, problems: list[str]) -> Placed:
    cells = MatrixCells(numbers, from_csv=table.delimiter is not None)
    named = by_fields(LONG_FIELDS)([name for name in table.header if name not in ids])
    is_long = named > 1 or by_fields(LONG_FIELDS)(table.header) == len(LONG_FIELDS)
    labels, array = _long(table, cells, problems) if is_long else _square(table, cells)
    problems += cells.faults[:MOST_FAULTS_LISTED]
    if len(cells.faults) > MOST_FAULTS_LISTED:
        problems.append(f"{table.place}: more cells have faults")
    _fill_blanks(array, labels, table.place)
    return Placed(table.place, {"ids": labels, "values": array})


def _square(table: Table, cells: MatrixCells) -> tuple[list[str], Floats]:
    rows = table.filled_rows()
    first = next(rows, None)
    if first is None:
        raise InputError(f"{table.place}: there are no distances below the header")
    label_column = next(column for column, cell in enumerate(first[1]) if not is_blank(cell))
    if table.delimiter and len(first[1]) == len(table.header) + 1 and not is_blank(first[1][-1]):
        table.header.insert(0, "")  # R leaves out the corner cell
    labels = table.header[label_column + 1 :]
    while labels and not labels[-1]:
        labels.pop()
    _require_size(table, len(labels))
    position = {label: column for column, label in enumerate(labels)}
    if not labels or "" in position or len(position) < len(labels):
        odd = next((label for column, label in enumerate(labels) if position[label] != column), "")
        cause = f"the id {show(odd)} heads two columns" if odd else "a column has no id"
        raise InputError(f"{table.place}, row {table.header_row}: {cause}; {SHAPES}")

    packed = _square_rows(table, chain([first], rows), label_column, position, cells)
    array = np.empty((len(labels), len(labels)))
    for origin, (number, row) in packed.items():
        array[origin] = cells.unpack(row, partial(_square_place, table, number, labels, origin))
    return labels, array


def _square_rows(
    table: Table, rows: Iterator[tuple[int, Row]], start: int, position: dict[str, int], cells: MatrixCells
) -> dict[int, tuple[int, Packed]]:
    packed: dict[int, tuple[int, Packed]] = {}
    seen: dict[str, int] = {}
    faults = []
    size = len(position)
    for number, row in rows:
        label, body = table.text(row[start]) if start < len(row) else "", row[start + 1 : start + 1 + size]
        fault = table.overflow(row)
        if label not in position:
            fault = f"the id {show(label)} has a row but no column"
        elif seen.setdefault(label, number) != number:
            fault = f"the id {show(label)} already has row {seen[label]}"
        elif table.delimiter and len(body) < size:
            fault = f"has {len(body):,} distances for {size:,} ids"
        if fault:
            faults.append(f"{table.place}, row {number}: {fault}")
        else:
            packed[position[label]] = (number, cells.pack([*body, *[""] * (size - len(body))]))
        if len(faults) > MAX_MATRIX_IDS:
            break
    faults += [
        f"{table.place}: the id {show(id)} has a column but no row" for id in position if id not in seen
    ]
    if faults:
        hint = [] if packed else [f"{table.place}: {SHAPES}"]
        raise InputError(*few(faults, f"faults in {table.place}"), *hint)
    return packed


def _square_place(table: Table, number: int, labels: list[str], origin: int, target: int) -> str | None:
    return None if origin == target else f"{table.place}, row {number}, column {show(labels[target])}"


class _Positions(dict[Cell, int]):
    """Numbers ids as they come. It is keyed by the raw cell, so that each is cleaned only once."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.labels: dict[str, int] = {}

    def __missing__(self, cell: Cell) -> int:
        label = self.table.text(cell)
        self[cell] = self.labels.setdefault(label, len(self.labels)) if label else -1
        _require_size(self.table, len(self.labels))
        return self[cell]


def _long(table: Table, cells: MatrixCells, problems: list[str]) -> tuple[list[str], Floats]:
    header_place = f"{table.place}, row {table.header_row}"
    columns = match_columns(table.header, LONG_FIELDS, header_place, problems)
    if lacking := [field for field in LONG_FIELDS if field not in columns]:
        raise InputError(f"{header_place}: there is no column {lacking[0]!r}")
    positions = _Positions(table)
    ends, packs = [], []
    for numbers, rows in _long_chunks(table, cells.faults):
        by_column = list(zip(*rows, strict=True))
        pairs = [list(map(positions.__getitem__, by_column[columns[end]])) for end in ("from", "to")]
        ends.append(np.array([numbers, *pairs], dtype=np.int32))
        packs.append((numbers, cells.pack(by_column[columns["distance"]])))
    if not ends:
        raise InputError(*cells.faults or [f"{table.place}: there are no distances below the header"])

    row_numbers, origins, targets = np.concatenate(ends, axis=1)
    labels = list(positions.labels)
    if len(labels) ** 2 > FREE_ENTRIES + ENTRIES_PER_ROW * len(origins):
        raise InputError(f"{table.place}: {len(origins):,} distances are too few for {len(labels):,} ids")
    distances = np.concatenate([cells.unpack(pack, partial(_long_place, table, at)) for at, pack in packs])
    named = (origins >= 0) & (targets >= 0)
    stray = ~named & ((origins >= 0) | (targets >= 0) | ~np.isnan(distances))
    for number in row_numbers[stray][: MOST_FAULTS_LISTED + 1]:
        cells.faults.append(f"{table.place}, row {number}: from or to is missing")
    row_numbers, origins, targets = row_numbers[named], origins[named], targets[named]
    distances = np.where(np.isnan(distances), math.inf, distances)[named]

    array = np.full((len(labels), len(labels)), math.nan)
    array[origins, targets] = distances
    for at in np.flatnonzero(array[origins, targets] != distances)[: MOST_FAULTS_LISTED + 1]:
        pair = f"from {show(labels[origins[at]])} to {show(labels[targets[at]])}"
        cells.faults.append(
            f"{table.place}, row {row_numbers[at]}: another row gives another distance {pair}"
        )
    return labels, array


def _long_chunks(table: Table, faults: list[str]) -> Iterator[tuple[NDArray[np.int32], list[Row]]]:
    """Rows as wide as the header, with their numbers."""
    width, start = len(table.header), table.header_row + 1
    while (rows := list(islice(table.rows, ROWS_AT_ONCE))) and len(faults) <= MOST_FAULTS_LISTED:
        numbers = np.arange(start, start + len(rows), dtype=np.int32)
        start += len(rows)
        if set(map(len, rows)) != {width}:
            kept = [at for at, row in enumerate(rows) if not all(map(is_blank, row))]
            for at in kept:
                is_short = table.delimiter and len(rows[at]) < len(LONG_FIELDS)
                if fault := "has too few cells" if is_short else table.overflow(rows[at]):
                    faults.append(f"{table.place}, row {numbers[at]}: {fault}")
            numbers, rows = numbers[kept], [[*rows[at], *[""] * width][:width] for at in kept]
        if rows:
            yield numbers, rows


def _long_place(table: Table, numbers: NDArray[np.int32], position: int) -> str:
    return f"{table.place}, row {numbers[position]}, distance"


def _require_size(table: Table, ids: int) -> None:
    if ids > MAX_MATRIX_IDS:
        raise InputError(
            f"{table.place}: the matrix has more than {MAX_MATRIX_IDS:,} ids, which is the limit"
        )


def _fill_blanks(array: Floats, labels: list[str], place: str) -> None:
    """A blank is no road. But one triangle alone allows no round trip, so it must stand for both ways."""
    np.fill_diagonal(array, 0)
    blank = np.isnan(array)
    if not blank.any():
        return
    if not np.tril(~blank, -1).any() or not np.triu(~blank, 1).any():
        array[blank] = array.T[blank]
        blank = np.isnan(array)
        message = f"{place}: distances are given one way only, and were taken to be the same both ways"
        warnings.warn(message, InputWarning, stacklevel=2)
    if blank.any():
        origin, target = divmod(int(blank.argmax()), len(labels))
        example = f"from {show(labels[origin])} to {show(labels[target])}"
        message = (
            f"{place}: {blank.sum():,} distance(s) are not given and count as no road, such as {example}"
        )
        warnings.warn(message, InputWarning, stacklevel=2)
        array[blank] = math.inf
