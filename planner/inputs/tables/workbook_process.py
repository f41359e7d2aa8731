"""Reads a workbook from standard input and pickles its sheets to standard output.

It runs as a process of its own, because the reader aborts, rather than raises, when a sparse or
damaged workbook makes it ask for too much memory. It imports nothing of the project.
"""

import contextlib
import gc
import io
import pickle
import sys

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

TOO_LARGE = "too large"
LOCKED = "locked"


def _limit_memory(byte_count: int) -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (byte_count, byte_count))


def _sheets(data: bytes, rows: int, columns: int, cells: int, sheets: int) -> object:
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    if len(workbook.sheet_names) > sheets:
        return TOO_LARGE
    found = []
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        height, width = (last + 1 for last in sheet.end or (-1, -1))
        rows, cells = rows - height, cells - height * width
        if rows < 0 or cells < 0 or width > columns:
            return TOO_LARGE
        hidden = about.visible != SheetVisibleEnum.Visible
        found.append((about.name, hidden, sheet.to_python(skip_empty_area=False)))
    return found


def main() -> None:
    memory_bytes, *limits = map(int, sys.argv[1:])
    _limit_memory(memory_bytes)
    gc.disable()  # rows hold no cycles
    try:
        result = _sheets(sys.stdin.buffer.read(), *limits)
    except PasswordError:
        result = LOCKED
    except MemoryError:
        result = TOO_LARGE
    pickler = pickle.Pickler(sys.stdout.buffer)
    pickler.fast = True  # no table of the objects seen, which would double the memory
    pickler.dump(result)


if __name__ == "__main__":
    main()
