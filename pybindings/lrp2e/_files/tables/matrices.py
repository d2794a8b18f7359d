"""A table of distances: square, or long with a row for each pair."""

import math
import warnings

import numpy as np

from lrp2e._errors import InputWarning
from lrp2e._files.numbers import Numbers
from lrp2e._files.tables.matrix_cells import MatrixCells
from lrp2e._files.tables.matrix_ids import NodeIds
from lrp2e._files.tables.matrix_long import LONG_FIELDS, read_long
from lrp2e._files.tables.matrix_square import read_square
from lrp2e._files.tables.rows import COLUMNS_SCORED, by_fields
from lrp2e._files.tables.table import Row, Score, Table, cell_text
from lrp2e._model.distances import Floats
from lrp2e._model.fields import Placed
from lrp2e._model.limits import MAX_COLUMNS
from lrp2e._model.matrix import MOST_FAULTS_LISTED
from lrp2e._model.values import show

long_score = by_fields(LONG_FIELDS)


def by_ids(ids: NodeIds) -> Score:
    """The header of a long table beats all; that of a square one holds the most of the nodes' ids."""

    def score(row: Row) -> int:
        names = {cell_text(cell, from_csv=True) for cell in row[:COLUMNS_SCORED]} - {""}
        if _is_long(list(names), ids):
            return 3 * MAX_COLUMNS + long_score(row)
        # Only the first cells are cleaned: a row may have thousands.
        known = sum(ids.meant_by(name) in ids for name in names) + ids.count_in(row[COLUMNS_SCORED:])
        return 2 * known + (len(names) > 1)

    return score


def _is_long(header: list[str], ids: NodeIds) -> bool:
    """Two of the three columns will do, so that the third can be reported as missing."""
    return long_score([name for name in header[:COLUMNS_SCORED] if name not in ids]) > 1


def read_matrix(table: Table, ids: NodeIds, numbers: Numbers, problems: list[str]) -> Placed:
    cells = MatrixCells(numbers, from_csv=table.delimiter is not None)
    is_long = _is_long(table.header, ids)
    labels, array = read_long(table, ids, cells, problems) if is_long else read_square(table, ids, cells)
    problems += cells.faults[:MOST_FAULTS_LISTED]
    if len(cells.faults) > MOST_FAULTS_LISTED:
        problems.append(f"{table.place}: more cells have faults")
    _fill_blanks(array, labels, table.place)
    return Placed(table.place, {"ids": labels, "values": array})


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
