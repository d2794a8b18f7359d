"""The sheets of an .xlsx workbook, as their author sees them."""

import re
from dataclasses import dataclass
from functools import cache
from xml.etree.ElementTree import Element

from lrp2e._errors import InputError
from lrp2e._files.tables.table import Cell, Row, Score, Source, Table, find_header, match_tables, table_at
from lrp2e._files.tables.xlsx_parts import DATE, Archive, text_of
from lrp2e._model.limits import MAX_ROWS
from lrp2e._model.values import Fault, show

ZIP_START = b"PK\x03\x04"
OLD_EXCEL_START = b"\xd0\xcf\x11\xe0"
DIGITS = "0123456789"
MERGED_RANGE = re.compile(r"([A-Z]+)([1-9][0-9]*):[A-Z]+([0-9]+)")
# A value in the last column makes a row of 16,384 cells; they must not outgrow the file by more than this.
FREE_BLANK_CELLS = 1_000_000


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
        archive = Archive(data, name)
        members = archive.sheets()
        titles = match_tables({title: title for title in members}, name, problems)
        return {
            table: SheetReader(archive, f"{name}, sheet {title}").read(members[title])
            for table, title in titles.items()
        }
    except (InputError, Warning):
        raise
    except Exception as error:  # zipfile, its decompressors and the XML parser each have their own errors
        cause = " ".join(str(error).split())[:100] or type(error).__name__
        raise InputError(f"{name}: this is not an .xlsx workbook, or it is damaged ({cause})") from error


class SheetReader:
    def __init__(self, archive: Archive, place: str) -> None:
        self._archive = archive
        self._place = place
        self._rows: dict[int, list[Cell]] = {}
        self._room = archive.unpacked_bytes + FREE_BLANK_CELLS

    def read(self, member: str) -> Sheet:
        number = 0
        for element in self._archive.elements(member, "row", "mergeCell"):
            if element.tag.endswith("}row"):
                number = int(element.get("r") or number + 1)
                self._read_row(number, element)
            elif merged := MERGED_RANGE.fullmatch(element.get("ref", "")):
                self._fill_down(_column(merged[1]), int(merged[2]), int(merged[3]))
        last = max(self._rows, default=0)
        return Sheet(self._place, [self._rows.get(number, ()) for number in range(1, last + 1)])

    def _read_row(self, number: int, row: Element) -> None:
        if not 1 <= number <= MAX_ROWS:
            raise InputError(f"{self._place}: there are more than {MAX_ROWS:,} rows, which is the limit")
        namespace = row.tag.removesuffix("row")
        column = -1
        for cell in row:
            reference = cell.get("r")
            column = _column(reference.rstrip(DIGITS)) if reference else column + 1
            if len(cell) and (value := self._value(cell, namespace)) != "":
                self._put(number, column, value)

    def _value(self, cell: Element, namespace: str) -> Cell:
        kind = cell.get("t", "n")
        if kind == "inlineStr":
            string = cell.find(namespace + "is")
            return "" if string is None else text_of(string)
        text = cell.findtext(namespace + "v")
        if not text:
            if kind != "str" and cell.find(namespace + "f") is not None:
                return Fault("the formula has no stored value; open the workbook and save it again")
            return ""
        format = self._archive.formats.get(cell.get("s", "0"))
        if kind == "d" or (kind == "n" and format == DATE):
            return Fault("the cell holds a date or a time; format it as a number or as text and retype it")
        if kind == "n":
            # Digits that a float would lose or that the format adds, as in 007, matter in an id.
            return (
                text.zfill(len(format or ""))
                if text.isdigit() and (format or len(text) > 15)
                else float(text)
            )
        if kind == "s":
            return self._archive.texts[int(text)]
        if kind == "b":
            return "false" if text in ("0", "false") else "true"
        return Fault(f"the cell holds the error {show(text)}") if kind == "e" else text

    def _put(self, number: int, column: int, value: Cell) -> None:
        row = self._rows.setdefault(number, [])
        if column == len(row):
            row.append(value)
            return
        self._room -= max(column - len(row), 1)
        if self._room < 0:
            raise InputError(f"{self._place}, row {number}: cells lie far outside the table; delete them")
        row += [""] * (column + 1 - len(row))
        row[column] = value

    def _fill_down(self, column: int, first: int, last: int) -> None:
        """A cell merged over several rows applies to each of them."""
        top = self._rows.get(first, [])
        self._room -= max(last - first, 0)
        if self._room < 0:
            raise InputError(f"{self._place}, row {first}: merged cells reach far outside the table")
        for number in range(first + 1, last + 1):
            if column < len(top) and number in self._rows:
                self._put(number, column, top[column])


@cache
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(f"{show(letters)} is not a column")
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(letters[::-1])) - 1
