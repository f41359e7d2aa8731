"""Tables and progress for a person at a terminal."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from planner.domain.case import Progress, no_progress
from planner.language import percent

Rows = Sequence[Sequence[str]]


def print_table(rows: Rows, left_columns: int = 1) -> None:
    """The first row holds the headings. Columns after `left_columns` are aligned right."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in (cells[0], ["-" * width for width in widths], *cells[1:]):
        padded = (
            cell.ljust(width) if position < left_columns else cell.rjust(width)
            for position, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        print("  ".join(padded).rstrip())
    print()


def print_remarks(remarks: Iterable[object]) -> None:
    for remark in remarks:
        print(printable(remark), file=sys.stderr)


def printable(text: object) -> str:
    """A name from a file must not move the cursor or recolour the terminal."""
    return "".join(c if c.isprintable() or c in "\u00a0\u202f" else " " for c in str(text))


@contextmanager
def progress_line(label: str) -> Iterator[Progress]:
    """Shown only on a terminal, so that logs and pipes stay clean."""
    if not sys.stderr.isatty():
        yield no_progress
        return

    def show(done: int, total: int) -> None:
        print(f"\r{label} {percent(done / total)}", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        print("\r" + " " * (len(label) + 5) + "\r", end="", file=sys.stderr, flush=True)
