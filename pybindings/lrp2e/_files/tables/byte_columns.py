"""Splits CSV text into columns without making a string of each cell, which is most of a large file's cost."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.intp]
LINE_FEED, QUOTE = b'\n"'
WORD_BYTES = 8
FIRST_BYTES = np.array([256**count - 1 for count in range(WORD_BYTES + 1)], dtype=np.uint64)
"""Masks that keep the first bytes of a word."""
LONGEST_HASHED = 128  # every cell costs as much as the longest
HASH_FACTOR = np.uint64(0x9E3779B97F4A7C15)


@dataclass
class ByteColumn:
    """Cell `i` is `block[starts[i]:ends[i]]`. A spare word follows the last cell."""

    block: bytes
    starts: Indices
    ends: Indices

    def __len__(self) -> int:
        return len(self.starts)

    def joined(self, separator: str) -> str:
        sizes = self.ends - self.starts + 1
        after = np.cumsum(sizes)
        sources = np.repeat(self.ends + 1 - after, sizes) + np.arange(after[-1])
        text = np.frombuffer(self.block, np.uint8)[sources]
        text[after - 1] = ord(separator)
        return bytes(text[:-1]).decode()

    def distinct(self) -> tuple[list[str], Indices]:
        """Texts in the order they first appear, and each cell's place among them. A text may repeat."""
        first, places = self._equal_cells() or (np.arange(len(self)), np.arange(len(self)))
        order = np.argsort(first)
        texts = ByteColumn(self.block, self.starts[first[order]], self.ends[first[order]]).joined("\0")
        return texts.split("\0"), np.argsort(order)[places]

    def _equal_cells(self) -> tuple[Indices, Indices] | None:
        """The first cell of each group of equal ones, and each cell's group; None if hashing fails."""
        sizes = self.ends - self.starts
        if sizes.max() > LONGEST_HASHED:
            return None
        word_at = np.ndarray(len(self.block) - WORD_BYTES + 1, "<u8", self.block, strides=(1,))
        words = [
            word_at[np.minimum(self.starts + offset, self.ends)]
            & FIRST_BYTES[np.clip(sizes - offset, 0, WORD_BYTES)]
            for offset in range(0, sizes.max(), WORD_BYTES)
        ]
        hashes = np.zeros(len(self), np.uint64)
        for word in words:
            hashes = hashes * HASH_FACTOR + word
        _, first, groups = np.unique(hashes, return_index=True, return_inverse=True)
        return (first, groups) if all((word[first][groups] == word).all() for word in words) else None


def split_columns(lines: bytes, delimiter: str, width: int) -> list[ByteColumn] | None:
    """None unless each line has `width` cells, and quotes do nothing but enclose whole cells."""
    block = lines.removesuffix(b"\n") + b"\n" + bytes(WORD_BYTES)
    data = np.frombuffer(block, np.uint8)
    ends = np.flatnonzero((data == ord(delimiter)) | (data == LINE_FEED))
    if len(ends) != block.count(b"\n") * width or (data[ends[width - 1 :: width]] != LINE_FEED).any():
        return None
    starts = np.concatenate([[0], ends[:-1] + 1])
    if QUOTE in block:
        quoted = (ends - starts >= 2) & (data[starts] == QUOTE) & (data[ends - 1] == QUOTE)
        if 2 * np.count_nonzero(quoted) != block.count(QUOTE):
            return None
        starts, ends = starts + quoted, ends - quoted
    return [ByteColumn(block, starts[column::width], ends[column::width]) for column in range(width)]
