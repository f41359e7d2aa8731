"""From a folder, a zip, a workbook or loose files to the network's tables, told apart by kind."""

import io
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from planner.domain.errors import Fault, InputError
from planner.inputs.network.words import SITE_COLUMNS, find_header, table_kind
from planner.inputs.tables import TABLE_SUFFIXES, Cell, Row, cell_text, read_bytes, read_sheets
from planner.inputs.tables.limits import MAX_FILE_BYTES, MEGABYTE
from planner.language import Message

File = tuple[str, bytes]  # its name and its content

NETWORK_SUFFIXES = (*TABLE_SUFFIXES, "zip")
MAX_FILES = 20
_SHOWN_CHARACTERS = 60
_TEXT_SUFFIXES = (".csv", ".tsv", ".txt")


@dataclass(frozen=True)
class Table:
    file: str
    sheet: str
    rows: list[Row]

    @property
    def title(self) -> str:
        return f"{self.file} [{self.sheet}]" if self.sheet else self.file

    def fault(self, row: Row, problem: Message, cure: Message, cell: Cell = "") -> Fault:
        place = Message("{file}, row {row}", file=self.title, row=row.number)
        return Fault(place, problem, cure, row.number, shown(cell) or None)


def shown(cell: Cell) -> str:
    return cell_text(cell)[:_SHOWN_CHARACTERS]


def files_at(path: Path) -> list[File]:
    """A text file holds one table only, so its companions in the folder come with it."""
    if path.is_dir():
        paths = _tables_in(path / "network" if (path / "network").is_dir() else path)
    elif path.suffix.lower() in _TEXT_SUFFIXES and path.is_file():
        others = [other for other in _tables_in(path.parent) if table_kind(other.stem)]
        paths = [path, *(o for o in others if table_kind(o.stem) != table_kind(path.stem))]
    else:
        paths = [path]
    _check_count(len(paths), str(path))
    return [(each.name, read_bytes(each)) for each in paths]


def sort_tables(files: Iterable[File], faults: list[Fault]) -> dict[str | None, list[Table]]:
    """By kind: sites, minutes, km, shapes, or None where neither name nor header tells."""
    by_kind: dict[str | None, list[Table]] = {}
    for name, data in files:
        try:
            for table in _tables_of(name, data):
                by_kind.setdefault(_kind_of(table), []).append(table)
        except InputError as error:
            faults += error.faults
    return by_kind


def _tables_in(folder: Path) -> list[Path]:
    try:
        paths = sorted(path for path in folder.iterdir() if _is_table(path.name) and path.is_file())
    except OSError:
        problem = Message("The folder cannot be opened.")
        raise InputError.of(str(folder), problem, Message("Check that you may read it.")) from None
    named = [path for path in paths if table_kind(path.stem)]
    # Other files, such as the orders, are read only when the names do not settle it.
    return named if {"sites", "minutes"} <= {table_kind(path.stem) for path in named} else paths


def _is_table(name: str) -> bool:
    """Not the hidden and lock files that macOS and spreadsheets leave behind."""
    return not name.startswith((".", "~")) and name.lower().rpartition(".")[2] in TABLE_SUFFIXES


def _tables_of(name: str, data: bytes) -> Iterator[Table]:
    for file, content in _unzipped(name, data) if name.lower().endswith(".zip") else [(name, data)]:
        sheets = read_sheets(content, file)
        visible = [sheet for sheet in sheets if not sheet.hidden or table_kind(sheet.name)]
        yield from (Table(file, sheet.name, sheet.rows) for sheet in visible)


def _kind_of(table: Table) -> str | None:
    """The header tells a site table. A road table's holds only names, so its title must tell."""
    header = find_header(table.rows, SITE_COLUMNS, {"site"})
    named = table_kind(table.sheet) or table_kind(Path(table.file).stem)
    known_columns = len(header[0]) if header else 0
    if known_columns > (1 if named in (None, "sites") else 2):
        return "sites"
    return None if named == "sites" and table_kind(table.sheet or table.file) is None else named


def _unzipped(name: str, data: bytes) -> list[File]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = [m for m in archive.infolist() if _is_table(PurePosixPath(m.filename).name)]
            _check_count(len(members), name)
            if sum(member.file_size for member in members) > MAX_FILE_BYTES:
                limit = MAX_FILE_BYTES // MEGABYTE
                problem = Message("Unpacked, the zip is larger than {limit} MB.", limit=limit)
                raise InputError.of(name, problem, Message("Pack only the network's tables."))
            return [(PurePosixPath(m.filename).name, _member(archive, m)) for m in members]
    except InputError:
        raise
    except Exception:  # zipfile passes on the errors of each of its decompressors
        problem = Message("The zip is damaged, or protected by a password.")
        raise InputError.of(name, problem, Message("Unpack it and use its files.")) from None


def _member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    with archive.open(member) as file:
        return file.read(member.file_size)


def _check_count(count: int, place: str) -> None:
    if count > MAX_FILES:
        problem = Message("It holds more than {limit} tables.", limit=MAX_FILES)
        raise InputError.of(place, problem, Message("Keep the network's tables apart from others."))
