"""Matches the labels of a table of distances with the ids of the nodes."""

from collections import Counter
from collections.abc import Set

from lrp2e._errors import InputError
from lrp2e._files.tables.table import Row, Table
from lrp2e._model.limits import MAX_MATRIX_IDS
from lrp2e._model.matrix import folded


class NodeIds:
    """A label that differs from just one id, in case, spacing or the encoding of accents, means that id."""

    def __init__(self, ids: Set[str]) -> None:
        self._ids = ids
        forms = {id: folded(id) for id in ids}
        times = Counter(forms.values())
        self._by_form = {form: id for id, form in forms.items() if times[form] == 1}

    def __contains__(self, label: str) -> bool:
        return label in self._ids

    def count_in(self, row: Row) -> int:
        return len(self._ids & set(row))

    def meant_by(self, label: str) -> str:
        return label if label in self._ids else self._by_form.get(folded(label), label)


def require_size(table: Table, ids: int) -> None:
    if ids > MAX_MATRIX_IDS:
        raise InputError(
            f"{table.place}: the matrix has more than {MAX_MATRIX_IDS:,} ids, which is the limit"
        )
