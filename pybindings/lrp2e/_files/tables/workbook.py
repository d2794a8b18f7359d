"""The sheets of an .xlsx workbook, as their author sees them."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from lrp2e._errors import InputError
from lrp2e._files.tables.table import Cell, Row, Score, Source, Table, find_header, match_tables, table_at
from lrp2e._model.limits import MAX_ROWS, MAX_UNPACKED_BYTES
from lrp2e._model.values import Fault

ZIP_START = b"PK\x03\x04"
OLD_EXCEL_START = b"\xd0\xcf\x11\xe0"
FORMULA_TAG = re.compile(rb"[<:]f[ >/]")
MERGED_RANGE = re.compile(rb"mergeCell\s+ref=[\"']([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})")
ZERO_PADDED = re.compile("0{2,30}")
# A cell in the last column makes a row of 16,384; the blanks must not outgrow the file by more than this.
FREE_BLANK_CELLS = 5_000_000


@dataclass
class Sheet:
    place: str
    rows: list[Row]

    def open(self, score: Score) -> Table | None:
        found = find_header(self.rows, score)
        return None if found is None else table_at(self.place, iter(self.rows), found[1])


def open_workbook(data: bytes, name: str, problems: list[str]) -> dict[str, Source]:
    if data.startswith(OLD_EXCEL_START):
        raise InputError(f"{name}: this is an old .xls file or has a password; save it as a plain .xlsx")
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions that it drops
            book = Book(data, name)
            titles = match_tables({title: title for title in book.titles()}, name, problems)
            return {table: book.sheet(title) for table, title in titles.items()}
    except (InputError, Warning):
        raise
    except Exception as error:  # zipfile, the XML parser and openpyxl fail in any way on a damaged file
        cause = " ".join(str(error).split())[:100] or type(error).__name__
        raise InputError(f"{name}: this is not an .xlsx workbook, or it is damaged ({cause})") from error


class Book:
    def __init__(self, data: bytes, name: str) -> None:
        self._data = data
        self._name = name
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(member.file_size for member in self._archive.infolist()) > MAX_UNPACKED_BYTES:
            limit = MAX_UNPACKED_BYTES // 2**20
            raise InputError(f"{name}: the workbook unpacks to more than the limit of {limit} MiB")
        if "content.xml" in self._archive.namelist():
            raise InputError(f"{name}: this is an OpenDocument file; save it as .xlsx")
        self._values = self._load(data_only=True)

    @cached_property
    def _formulas(self) -> Any:
        return self._load(data_only=False)

    def _load(self, data_only: bool) -> Any:
        from openpyxl import load_workbook

        return load_workbook(io.BytesIO(self._data), read_only=True, data_only=data_only, keep_links=False)

    def titles(self) -> list[str]:
        return [sheet.title for sheet in self._values.worksheets]

    def sheet(self, title: str) -> Sheet:
        place = f"{self._name}, sheet {title}"
        # When it streams, openpyxl tells neither of merged cells nor of formulas beside their values.
        xml = self._archive.read(self._values[title]._worksheet_path)
        budget = len(xml) + FREE_BLANK_CELLS
        rows = [[_cell(cell) for cell in row] for row in _stream(self._values[title], place, budget)]
        if FORMULA_TAG.search(xml):
            self._mark_uncalculated(rows, title, place, budget)
        _fill_merged(rows, xml)
        return Sheet(place, list(rows))

    def _mark_uncalculated(self, rows: list[list[Cell]], title: str, place: str, budget: int) -> None:
        """A program that writes formulas may leave out their values, which then look like blank cells."""
        both = (_stream(book[title], place, budget) for book in (self._values, self._formulas))
        for row, values, formulas in zip(rows, *both, strict=True):
            for column, (value, formula) in enumerate(zip(values, formulas, strict=True)):
                if formula.data_type == "f" and value.value is None and value.data_type != "str":
                    row[column] = Fault(
                        "the formula has no stored value; open the workbook and save it again"
                    )


def _stream(sheet: Any, place: str, budget: int) -> Iterator[Any]:
    sheet.reset_dimensions()  # some programs state them wrongly, and rows would be lost
    for number, row in enumerate(sheet.iter_rows(), start=1):
        budget -= len(row)
        if number > MAX_ROWS:
            raise InputError(f"{place}: there are more than {MAX_ROWS:,} rows, which is the limit")
        if budget < 0:
            raise InputError(f"{place}, row {number}: cells lie far right of the table; delete those columns")
        yield row


def _cell(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return Fault(f"the cell holds the error {str(value)[:20]!r}")
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int) and value >= 0 and ZERO_PADDED.fullmatch(cell.number_format):
        return str(value).zfill(len(cell.number_format))  # 7, shown as 007
    if isinstance(value, str | int | float):
        return value
    return Fault(f"the cell holds a date or a time ({value}); format it as a number or as text and retype it")


def _fill_merged(rows: list[list[Cell]], xml: bytes) -> None:
    """A cell merged down over several rows applies to each of them."""
    from openpyxl.utils import column_index_from_string

    budget = len(xml) + FREE_BLANK_CELLS
    for letters, first, last in MERGED_RANGE.findall(xml):
        column = column_index_from_string(letters.decode()) - 1
        merged = rows[int(first) - 1 : int(last)]
        budget -= len(merged) * (column + 1)
        if budget < 0:
            raise ValueError("merged cells overlap")
        if merged and column < len(merged[0]):
            for row in merged[1:]:
                row += [""] * (column + 1 - len(row))
                row[column] = merged[0][column]
