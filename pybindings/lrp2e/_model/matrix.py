"""The check of a distance matrix."""

import math
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lrp2e._model import values
from lrp2e._model.fields import Kind, check_fields
from lrp2e._model.limits import MAX_MATRIX_IDS
from lrp2e._model.parts import Distances
from lrp2e._model.records import as_mapping, is_frame
from lrp2e._model.values import Fault, show

MOST_FAULTS_LISTED = 20
PLAIN_CELLS = {int, float, type(None)}


def check_matrix(source: Any, needed: Iterable[str], place: str, problems: list[str]) -> Distances | None:
    """A read-only copy of the matrix, which must hold every id in `needed` and may hold others."""
    try:
        record = _frame_record(source) if is_frame(source) else as_mapping(source)
        if record is None:
            raise Fault("expected ids and values, as in Distances(ids, values), or a labelled data frame")
        fields = check_fields(record, MATRIX, place, problems)
        if "ids" not in fields:
            return None
        ids = fields["ids"]
        problems += [f"{place}: {fault}" for fault in few(_lacking(ids, needed), "ids are lacking")]
        if "values" not in fields:
            return None
        if isinstance(source, Distances) and _is_stored_form(source.values, len(ids)):
            return Distances(ids, source.values)
        array = _square(fields["values"], ids, place, problems)
    except Fault as fault:
        problems.append(f"{place}: {fault}")
        return None
    np.fill_diagonal(array, 0)  # never driven, and people fill it with anything
    problems += [f"{place}, {fault}" for fault in _bad_entries(array, ids)]
    array.flags.writeable = False
    return Distances(ids, array)


def _is_stored_form(array: object, size: int) -> bool:
    """Such an array is shared, not copied: a study derives many instances from one."""
    if type(array) is not np.ndarray or array.dtype != np.float64 or array.shape != (size, size):
        return False
    frozen = array.flags.owndata and not array.flags.writeable
    return frozen and not array.diagonal().any() and bool(array.min(initial=0) >= 0)


def few(faults: Sequence[str], rest: str, total: int | None = None) -> list[str]:
    """A matrix can have millions of faults: list the first and count the others."""
    more = (len(faults) if total is None else total) - MOST_FAULTS_LISTED
    return [*faults[:MOST_FAULTS_LISTED], *([f"{more:,} more {rest}"] if more > 0 else [])]


def _is_list(items: object) -> bool:
    return isinstance(items, list | tuple) or (isinstance(items, np.ndarray) and items.ndim > 0)


def check_ids(source: Any) -> tuple[str, ...]:
    items = source.tolist() if hasattr(source, "tolist") else source
    if not _is_list(items):
        raise Fault(f"expected a list, not {show(items)}")
    if len(items) > MAX_MATRIX_IDS:
        raise Fault(f"there are {len(items):,}, and the limit for a matrix is {MAX_MATRIX_IDS:,}")
    ids = tuple(map(values.text, items))
    if repeated := [show(id) for id, times in Counter(ids).items() if times > 1]:
        raise Fault(f"repeated: {', '.join(few(repeated, 'ids'))}")
    return ids


MATRIX = Kind({"ids": check_ids, "values": lambda rows: rows}, required=("ids", "values"))


def _frame_record(frame: Any) -> dict[str, Any]:
    rows, columns = check_ids(frame.index), check_ids(frame.columns)
    if odd := sorted(set(rows) ^ set(columns)):
        raise Fault(f"a frame's index and columns must hold the same ids, but only one has {show(odd[0])}")
    position = {id: column for column, id in enumerate(columns)}
    return {"ids": rows, "values": frame.to_numpy()[:, [position[id] for id in rows]]}


def folded(id: str) -> str:
    """The id without its case, its spacing and the way its accents are encoded."""
    return " ".join(unicodedata.normalize("NFKC", id).casefold().split())


def _lacking(ids: Sequence[str], needed: Iterable[str]) -> list[str]:
    def loosely(id: str) -> str:
        return folded(id).lstrip("0")

    present, alike = set(ids), {loosely(id): id for id in ids}
    return [
        f"the matrix lacks the id {show(id)}"
        + (f"; it has {show(alike[loosely(id)])}, but ids must match exactly" if loosely(id) in alike else "")
        for id in needed
        if id not in present
    ]


def _square(rows: Any, ids: Sequence[str], place: str, problems: list[str]) -> NDArray[np.float64]:
    size = len(ids)
    rows = rows.to_numpy() if is_frame(rows) else rows
    if isinstance(rows, np.ma.MaskedArray):
        rows = rows.tolist()  # masked entries become None: no road
    if not _is_list(rows) or len(rows) != size:
        found = f"{len(rows):,}" if _is_list(rows) else show(rows)
        raise Fault(f"values must be a list of {size:,} rows, one for each id, not {found}")
    for id, row in zip(ids, rows, strict=True):
        if not _is_list(row) or len(row) != size:
            found = f"{len(row):,}" if _is_list(row) else show(row)
            raise Fault(f"the row of {show(id)} must have {size:,} values, one for each id, not {found}")
    if isinstance(rows, np.ndarray) and rows.ndim == 2 and rows.dtype.kind in "fiu":
        return np.array(rows, dtype=np.float64, order="C")

    array = np.zeros((size, size))
    faults: list[str] = []
    for origin, row in enumerate(rows):
        if _copy_plain_row(row, array[origin]):
            continue
        for target, cell in enumerate(row):
            try:
                array[origin, target] = math.inf if cell is None else values.as_float(cell)
            except Fault as fault:
                faults.append(f"{place}, {_entry(ids, origin, target)}: {fault}")
        if len(faults) > MOST_FAULTS_LISTED:
            faults[MOST_FAULTS_LISTED:] = [f"{place}: more entries are not numbers"]
            break
    problems += faults
    return array


def _copy_plain_row(row: Sequence[Any], target: NDArray[np.float64]) -> bool:
    """The fast way, for rows without anything that NumPy would convert too readily, such as text."""
    types = set(map(type, row))
    if not types <= PLAIN_CELLS:
        return False
    try:
        target[:] = [math.inf if cell is None else cell for cell in row] if type(None) in types else row
    except OverflowError:
        return False
    return True


def _entry(ids: Sequence[str], origin: int, target: int) -> str:
    return f"row {show(ids[origin])}, column {show(ids[target])}"


def _bad_entries(array: NDArray[np.float64], ids: Sequence[str]) -> list[str]:
    bad = np.flatnonzero(~(array >= 0))
    faults = []
    for position in bad[:MOST_FAULTS_LISTED].tolist():
        value = float(array.flat[position])
        cause = "NaN is not a number" if math.isnan(value) else f"{show(value)} is negative"
        faults.append(f"{_entry(ids, *divmod(position, len(ids)))}: {cause} (a missing road is null or inf)")
    return few(faults, "entries are negative or NaN", total=len(bad))
