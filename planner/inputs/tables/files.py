"""From a file to its sheets. The content decides the format, because names often mislead."""

import re
from pathlib import Path

from planner.domain.errors import InputError
from planner.inputs.tables.cells import Sheet
from planner.inputs.tables.decoding import decode_text
from planner.inputs.tables.delimited import read_delimited, split_single_column
from planner.inputs.tables.limits import MAX_FILE_BYTES, check_file_size
from planner.inputs.tables.markup import read_markup
from planner.language import Message

TABLE_SUFFIXES = ("csv", "tsv", "txt", "xlsx", "xlsm", "xlsb", "xls", "ods")

_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|!--|html|head|meta|style|body|div|table)", re.IGNORECASE)
_OTHER_DOCUMENT = re.compile(r"\s*(%PDF|\{\\rtf)", re.IGNORECASE)
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0e-\x19]")
_SAMPLE_CHARACTERS = 4_000


def read_bytes(path: Path | str) -> bytes:
    """The file's content. Raises `InputError` when it is missing, unreadable or too large."""
    try:
        with Path(path).open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        problem, cure = Message("There is no such file."), Message("Check the name and the folder.")
        raise InputError.of(str(path), problem, cure) from None
    except (OSError, ValueError):
        raise InputError.of(
            str(path),
            Message("This cannot be opened as a file."),
            Message("Check that it is not a folder, and that you are allowed to read it."),
        ) from None
    check_file_size(len(data), str(path))
    return data


def read_sheets(data: bytes, name: str) -> list[Sheet]:
    """The sheets that hold anything, at least one. `name` is for messages. Raises `InputError`."""
    check_file_size(len(data), name)
    if data.startswith(_WORKBOOK_SIGNATURES):
        # Imported here, to keep the workbook reader out of the start-up for a CSV file.
        from planner.inputs.tables.workbooks import read_workbook

        sheets = read_workbook(data, name)
    elif _MARKUP.match(text := _table_text(data, name)):
        sheets = read_markup(text, name)
        if not any(sheet.rows for sheet in sheets):
            raise _not_a_table(name)
    else:
        sheets = [Sheet("", read_delimited(text, name))]
    if filled := [split_single_column(sheet, name) for sheet in sheets if sheet.rows]:
        return filled
    raise InputError.of(
        name, Message("The file is empty."), Message("Choose a file that holds the table.")
    )


def _table_text(data: bytes, name: str) -> str:
    text = decode_text(data)
    sample = text[:_SAMPLE_CHARACTERS].rstrip("\x00")
    if _OTHER_DOCUMENT.match(sample) or 50 * len(_CONTROL_CHARACTER.findall(sample)) > len(sample):
        raise _not_a_table(name)
    return text


def _not_a_table(name: str) -> InputError:
    return InputError.of(
        name,
        Message("The file is not a CSV, TSV, xlsx, xls or ods table."),
        Message("Open it in a spreadsheet and save it again as CSV or xlsx."),
    )
