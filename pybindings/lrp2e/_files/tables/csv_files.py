"""A folder of CSV files, whatever their delimiter and encoding."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from lrp2e._errors import InputError
from lrp2e._files.tables.table import Row, Score, Source, Table, find_header, match_tables, table_at
from lrp2e._files.text import cannot_read, read_text

DELIMITERS = ",;\t|"
EXTENSIONS = (".csv", ".tsv", ".txt")  # Excel saves "Unicode Text" as .txt


def table_files(folder: Path) -> dict[str, str]:
    """File names and their stems, without the hidden and lock files that editors leave."""
    try:
        paths = sorted(path for path in folder.iterdir() if path.suffix.lower() in EXTENSIONS)
    except (OSError, ValueError) as error:
        raise cannot_read(folder, error) from None
    return {path.name: path.stem for path in paths if not path.name.startswith((".", "~$"))}


def open_folder(folder: Path, encoding: str | None, problems: list[str]) -> dict[str, Source]:
    files = match_tables(table_files(folder), str(folder), problems)
    return {table: CsvFile(str(folder / name), encoding) for table, name in files.items()}


@dataclass
class CsvFile:
    place: str
    encoding: str | None

    def open(self, score: Score) -> Table | None:
        """The delimiter is the one that gives the best header."""
        data = read_text(self.place, self.encoding).encode(errors="replace")
        best = None
        for delimiter in DELIMITERS:
            if delimiter == "," or delimiter.encode() in data:
                found = find_header(_readable_rows(data, delimiter), score)
                if found and (best is None or found[0] > best[0]):
                    best = (*found, delimiter)
        if best is None or not data.strip(DELIMITERS.encode() + b" \n"):
            return None
        _, position, delimiter = best
        return table_at(self.place, self._rows(data, delimiter), position, delimiter)

    def _rows(self, data: bytes, delimiter: str) -> Iterator[Row]:
        """Strictly, since a stray quote would swallow the rows after it."""
        if b'" ' in data:  # but spaces after a closing quote do no harm
            ending = re.escape(delimiter.encode())
            data = re.sub(rb'("[^"]*")(?: +(?=' + ending + rb"|\n|\Z))?", rb"\1", data)
        lines = _lines(data)
        count = 0
        try:
            for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True):
                count += 1
                yield row
        except csv.Error as error:
            cause = "a cell is too long, or" if "limit" in str(error) else "in this row,"
            raise InputError(
                f"{self.place}, row {count + 1}: {cause} a double quote is not closed at the end of its cell"
            ) from None


def _lines(data: bytes) -> Iterator[str]:
    return io.TextIOWrapper(io.BytesIO(data), encoding="utf-8", newline="\n")


def _readable_rows(data: bytes, delimiter: str) -> Iterator[Row]:
    try:
        yield from csv.reader(_lines(data), delimiter=delimiter, skipinitialspace=True)
    except csv.Error:
        yield ["?"]  # not blank: the strict reading will say what is wrong
