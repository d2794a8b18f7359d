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
CONTENT = re.compile(f"[^{DELIMITERS} \n]".encode())
BLOCK_BYTES = 2**15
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
        if best is None or not CONTENT.search(data):
            return None
        _, position, delimiter = best
        text = CsvText(self.place, data, delimiter)
        table = table_at(self.place, text.rows(), position, delimiter)
        table.take_columns = text.take_columns
        return table


class CsvText:
    def __init__(self, place: str, data: bytes, delimiter: str) -> None:
        # Spaces after a closing quote do no harm, but the strict parser refuses them.
        if b'"' in data and b'" ' in data:  # one byte is much faster to look for than two
            ending = re.escape(delimiter.encode())
            data = re.sub(rb'("[^"]*")(?: +(?=' + ending + rb"|\n|\Z))?", rb"\1", data)
        self._place = place
        self._buffer = io.BytesIO(data)
        self._delimiter = delimiter
        self._rows_read = 0

    def rows(self) -> Iterator[Row]:
        """Strictly, since a stray quote would swallow the rows after it."""
        try:
            for row in _parse(self._buffer, self._delimiter, strict=True):
                self._rows_read += 1
                yield row
        except csv.Error as error:
            cause = "a cell is too long, or a" if "limit" in str(error) else "a"
            place = f"{self._place}, row {self._rows_read + 1}"
            raise InputError(f"{place}: {cause} double quote is not closed at the end of its cell") from None

    def take_columns(self, width: int) -> list[Row] | None:
        """The next block of rows by column, if it has no quotes and every row has `width` cells."""
        start = self._buffer.tell()
        block = (self._buffer.read(BLOCK_BYTES) + self._buffer.readline()).decode().removesuffix("\n")
        if block and '"' not in block:
            breaks = block.count("\n")
            cells = block.replace("\n", self._delimiter + "\n").split(self._delimiter)
            # Each line break now leads a cell, and must lead one of the first column.
            if len(cells) == (breaks + 1) * width and "".join(cells[::width]).count("\n") == breaks:
                self._rows_read += breaks + 1
                return [cells[column::width] for column in range(width)]
        self._buffer.seek(start)
        return None


def _parse(buffer: io.BytesIO, delimiter: str, strict: bool) -> Iterator[Row]:
    if b'"' not in buffer.getvalue():  # splitting takes less than half the time
        return (line.decode().removesuffix("\n").split(delimiter) for line in buffer)
    return csv.reader(map(bytes.decode, buffer), delimiter=delimiter, skipinitialspace=True, strict=strict)


def _readable_rows(data: bytes, delimiter: str) -> Iterator[Row]:
    try:
        yield from _parse(io.BytesIO(data), delimiter, strict=False)
    except csv.Error:
        yield ["?"]  # not blank: the strict reading will say what is wrong
