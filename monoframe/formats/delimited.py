"""Tables of numbers in text, as people and spreadsheets save them.

What a file marks is detected. What it leaves open is never guessed: the error names the place
and the option that decides it.
"""

import csv
import math
import re
from dataclasses import dataclass
from typing import NamedTuple, NoReturn

import numpy as np

from monoframe.core.errors import InputError
from monoframe.core.vectors import Vector
from monoframe.formats.files import PathLike, read_text

_NUMERIC = re.compile(r"[-+]?[.,]?[0-9][0-9.,' ]*([eEdD][-+]?[0-9]+)?")
# These stand where a number should, so they never make a row a header.
_FAILED_NUMBER = re.compile(r"[-+]?(nan|inf|infinity|na|n/a|null|none|[-+.,?])|#\w+[/!?].*", re.I)
_GROUPED = r"[-+]?[1-9][0-9]{0,2}(?:%s[0-9]{3})+"
_INDEX_NAMES = ("", "#", "i", "id", "idx", "index", "no", "no.", "nr", "row", "unnamed: 0")
_TYPOGRAPHY = str.maketrans("−–\u00a0\u202f\u2009’", "--   '")


@dataclass(frozen=True)
class TextLayout:
    """What to assume of a text table. None means: find out from the file."""

    header: bool | None = None
    index_column: bool | None = None
    decimal: str | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError(f"The decimal mark is '.' or ',', not {self.decimal!r}.")


class _Row(NamedTuple):
    line: int
    cells: list[str]


def read_table(path: PathLike, layout: TextLayout, is_vector: bool, length: int | None) -> Vector:
    """The numbers in a file, as a matrix. `length` is a vector's expected size, if known."""
    return _Reader(path, layout, is_vector, length).read()


def _is_word(cell: str) -> bool:
    is_garbled_number = any(map(str.isdigit, cell)) and not any(map(str.isalpha, cell))
    is_number = _NUMERIC.fullmatch(cell) or _FAILED_NUMBER.fullmatch(cell)
    return bool(cell) and not (is_number or is_garbled_number)


def _counts_up(cells: list[str]) -> bool:
    return cells[:1] in (["0"], ["1"]) and cells == [
        str(int(cells[0]) + i) for i in range(len(cells))
    ]


@dataclass
class _Reader:
    path: PathLike
    layout: TextLayout
    is_vector: bool
    length: int | None
    delimiter: str = ""

    def read(self) -> Vector:
        header, rows = self._split_header(self._rows())
        width = len(rows[0].cells)
        for row in rows:
            if len(row.cells) != width:
                found = f"this row has {len(row.cells)} cells, but row {rows[0].line} has {width}."
                self._fail(row, min(width, len(row.cells)), found)
        first = int(width > 1 and self._has_index(header, rows))
        decimal = self.layout.decimal or self._decimal_mark(rows, first)
        table = np.array([self._numbers(row, first, decimal) for row in rows])
        if self.length not in (None, table.size) and min(table.shape) == 1:
            # In a single column, a spoilt cell can pass for a heading or for a blank line.
            skipped = sorted(set(range(1, rows[-1].line)) - {row.line for row in rows})[:5]
            hint = f" No number is in row {', '.join(map(str, skipped))}, column 1." * bool(skipped)
            raise InputError(f"{self.path} holds {table.size} numbers, not {self.length}.{hint}")
        return table

    def _fail(self, row: _Row, column: int, message: str) -> NoReturn:
        raise InputError(f"{self.path}, row {row.line}, column {column + 1}: {message}")

    def _rows(self) -> list[_Row]:
        text = read_text(self.path).translate(_TYPOGRAPHY)
        if "\0" in text:
            raise InputError(f"{self.path} is not text. Save it as CSV, .npy, .npz, .mat or .mtx.")
        lines = [
            _Row(number, [line.strip(" ")])
            for number, line in enumerate(text.split("\n"), 1)
            if line.strip() and not re.match(r' *"?(%|#(?!\w+[/!?]|[,;\t])|sep=.)', line)
        ]
        self.delimiter = self._find_delimiter(lines)
        rows = []
        for number, (line,) in lines:
            if self.delimiter == " " and '"' not in line:
                cells = line.split()
            else:
                try:
                    cells = next(
                        csv.reader([line], delimiter=self.delimiter, skipinitialspace=True)
                    )
                except csv.Error as error:
                    raise InputError(f"{self.path}, row {number}: {error}.") from None
            # Two quotes alone are how a one-column file marks an empty cell.
            if any(cells := [cell.strip() for cell in cells]) or line == '""':
                rows.append(_Row(number, cells))
        return rows

    def _find_delimiter(self, lines: list[_Row]) -> str:
        # Titles and headers may hold any punctuation, so the last lines decide.
        bare = (re.sub(r'"[^"]*"', "0", line.cells[0]) for line in lines[-60:])
        sample = [line for line in bare if re.search(r"(^|[\s,;|])[-+.]*[0-9]", line)]
        sample = sample[len(sample) // 2 :]
        for delimiter in ";\t|":
            if sample and all(delimiter in line.strip() for line in sample):
                padded_commas = delimiter == "\t" and re.search(r",\t|\t,", sample[-1])
                return "," if padded_commas else delimiter
        if self.layout.decimal == "," or not any("," in line for line in sample):
            return " "
        if any(re.search(r"[0-9],[0-9]+ +[-+]?[0-9]", line) for line in sample):
            return " "
        pair = r"[-+]?[0-9]+(,[0-9]+)?([eE][-+]?[0-9]+)?"
        one_per_line = all(re.fullmatch(pair, line) for line in sample)
        if self.is_vector and one_per_line and not self.layout.decimal:
            return self._delimiter_of_pairs(
                [row for row in lines if re.fullmatch(pair, row.cells[0])]
            )
        return ","

    def _delimiter_of_pairs(self, lines: list[_Row]) -> str:
        """In a vector's file, `1,5` is a decimal comma, two numbers, or an index and a number."""
        if len(lines) <= 1:
            return " " if self.length == 1 else ","
        wholes = [row.cells[0].partition(",")[0] for row in lines]
        if _counts_up(wholes) and all("," in row.cells[0] for row in lines):
            if self.layout.index_column is None:
                choice = "Pass --decimal , or --index-column."
                self._fail(lines[0], 0, f"{lines[0].cells[0]!r} may be one number or two. {choice}")
            return "," if self.layout.index_column else " "
        return " "

    def _split_header(self, rows: list[_Row]) -> tuple[list[str] | None, list[_Row]]:
        width = max((len(row.cells) for row in rows[-2:]), default=0)
        start = 0
        while self.layout.header is not False and start < len(rows):
            cells = rows[start].cells
            only_words = any(cells) and all(_is_word(cell) for cell in cells if cell)
            # Split at spaces, a title such as "Run 3 of 2024" holds numbers too.
            wordy = sum(map(_is_word, cells)) > len(cells) / 2
            is_title = (
                _is_word(cells[0]) and not cells[0][0].isdigit() and (len(cells) != width or wordy)
            )
            if not (only_words or (is_title and start < len(rows) - 1)):
                break
            start += 1
        header, rows = rows[start - 1].cells if start else None, rows[start:]
        if not rows:
            raise InputError(f"{self.path} holds no numbers.")
        lone = header and len(rows[0].cells) == 1 and not self.length and not self.layout.header
        if lone and re.search(r"(?<![\w.])[0-9]+[.,][0-9]", " ".join(header or [])):
            choice = "this may be a heading or a spoilt number. If a heading, pass --header."
            self._fail(_Row(rows[0].line - 1, []), 0, choice)
        # A delimiter at the end of every line leaves an empty last column that has no heading.
        while len(rows[0].cells) > 1 and not any(row.cells[-1] for row in rows):
            if header and any(header[len(rows[0].cells) - 1 :]):
                break
            rows = [_Row(row.line, row.cells[:-1] or [""]) for row in rows]
        if header is None and len(rows) > 1 and self._numbers_the_columns(rows):
            return rows[0].cells, rows[1:]
        return header, rows

    def _numbers_the_columns(self, rows: list[_Row]) -> bool:
        """Whether the first row, though it holds numbers, is a header such as pandas writes."""
        if self.layout.header is not None:
            return self.layout.header
        top, below = rows[0].cells, rows[1:]
        if top[0].lower() in _INDEX_NAMES and _counts_up(top[1:]):
            firsts = [row.cells[0] for row in below]
            return _counts_up(firsts) or all(map(_is_word, firsts))
        if not _counts_up(top):
            return False
        if self.is_vector:
            return len(below) == (self.length if len(top) == 1 else 1) and len(top) != 2
        if len(top) >= 3 and not _all_integers(below):
            self._fail(rows[0], 0, "this row may number the columns. Pass --header or --no-header.")
        return False

    def _has_index(self, header: list[str] | None, rows: list[_Row]) -> bool:
        if self.layout.index_column is not None:
            return self.layout.index_column
        firsts, width = [row.cells[0] for row in rows], len(rows[0].cells)
        if all(map(_is_word, firsts)) and (len(rows) > 1 or self.length == width - 1):
            return True
        # R leaves the index without a heading. With spaces, a title could look the same.
        unnamed = header is not None and len(header) == width - 1 and _counts_up(firsts)
        if unnamed or (header and len(header) >= width and not header[0] and all(header[1:width])):
            return True
        if not _counts_up(firsts):
            return False
        if self.is_vector:
            return width == 2 and len(rows) > 1
        if header and len(header) >= width and header[0].lower() in _INDEX_NAMES:
            return True
        if len(rows) >= (6 if _all_integers(rows) else 3):
            choice = "Pass --index-column or --no-index-column."
            self._fail(rows[0], 0, f"this column may only number the rows. {choice}")
        return False

    def _decimal_mark(self, rows: list[_Row], first: int) -> str:
        if not any("," in "".join(row.cells) for row in rows):
            return "."
        doubtful = None
        for row in rows:
            for column, cell in enumerate(row.cells[first:], first):
                marks = [mark for mark in cell if mark in ".,"]
                if not marks or not _NUMERIC.fullmatch(cell):
                    continue
                if not re.fullmatch(_GROUPED % "[.,]", cell) or len(set(marks)) > 1:
                    return marks[-1]
                doubtful = doubtful or (row, column, cell)
        if doubtful and self.delimiter != ";":
            row, column, cell = doubtful
            self._fail(
                row, column, f"{cell!r} may hold decimals or thousands. Pass --decimal , or ."
            )
        return "," if doubtful else "."

    def _numbers(self, row: _Row, first: int, decimal: str) -> Vector:
        cells = row.cells[first:]
        joined = "".join(cells)
        if decimal == "." and joined.isascii() and "_" not in joined:
            try:
                if np.isfinite(values := np.array(cells, dtype=np.float64)).all():
                    return values
            except ValueError:
                pass  # the slow way finds the cell
        return np.array([self._number(row, i, decimal) for i in range(first, len(row.cells))])

    def _number(self, row: _Row, column: int, decimal: str) -> float:
        cell = row.cells[column]
        if not cell:
            self._fail(row, column, "the cell is empty.")
        whole, mark, fraction = cell.partition(decimal)
        if re.fullmatch(_GROUPED % "[.,' ]", whole):
            whole = re.sub("[.,' ]", "", whole)
        plain = f"{whole}{'.' * bool(mark)}{fraction}".lower().replace("d", "e")
        try:
            value = float(plain) if _NUMERIC.fullmatch(cell) and "." not in whole else math.nan
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            elsewhere = f" The file's decimal mark is {decimal!r}." * bool(_NUMERIC.fullmatch(cell))
            self._fail(row, column, f"{cell[:40]!r} is not a finite number.{elsewhere}")
        return value


def _all_integers(rows: list[_Row]) -> bool:
    return not any(re.search("[.,eE]", cell) for row in rows for cell in row.cells)
