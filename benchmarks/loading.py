"""Time and peak memory of loading 150,000 prescription lines, and of refusing oversized files.

python -m benchmarks.loading [--lines N]
"""

import argparse
import csv
import random
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from pathlib import Path

import xlsxwriter

from benchmarks.measuring import measured_python, print_table
from planner.inputs.tables import limits

HEADINGS = ("N.º Pedido", "Data", "Lar", "Utente", "Medicamento", "CNP", "Qtd", "PVP", "Urgente")
LINES_PER_ORDER = 7  # as in the paper: 14,527 prescriptions in about 2,100 orders
ORDERS_PER_DAY = 14
Line = tuple[str, datetime, str, str, str, int, int, float, str]

_LOAD = """
import sys
from planner.domain.errors import InputError
from planner.domain.paper_network import PAPER_NETWORK
from planner.inputs.orders import load_orders
try:
    orders = load_orders(sys.argv[1], PAPER_NETWORK).orders
    result = f"{len(orders):,} orders, {sum(order.units for order in orders):,} units"
except InputError as error:
    result = f"Refused: {error.faults[0].problem}"
print(result)
"""


def prescription_lines(count: int) -> Iterator[Line]:
    rng = random.Random(0)
    for line in range(count):
        order, position = divmod(line, LINES_PER_ORDER)
        if position == 0:
            day = datetime(2018, 1, 2, 9) + timedelta(order // ORDERS_PER_DAY)
            received, home = day + timedelta(minutes=rng.randrange(570)), rng.randint(1, 5)
        product = rng.randrange(3_000)
        yield (
            f"{order:06d}",
            received,
            f"HOME {home}",
            f"Utente Inventado Número {rng.randrange(500)}",
            f"Medicamento {product}, 20 comprimidos",
            5_000_000 + product,
            rng.randint(1, 3),
            product / 100,
            "Não",
        )


def write_csv(path: Path, count: int, encoding: str, separator: str) -> None:
    with path.open("w", encoding=encoding, newline="") as file:
        writer = csv.writer(file, delimiter=separator)
        writer.writerow(HEADINGS)
        for order_id, received, *rest in prescription_lines(count):
            writer.writerow([order_id, f"{received:%d/%m/%Y %Hh%M}", *rest])


def write_xlsx(path: Path, count: int) -> None:
    with xlsxwriter.Workbook(path, {"default_date_format": "dd/mm/yyyy hh:mm"}) as workbook:
        sheet = workbook.add_worksheet()
        for row, cells in enumerate([HEADINGS, *prescription_lines(count)]):
            sheet.write_row(row, 0, cells)


def write_zip_bomb(path: Path) -> None:
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/worksheets/sheet1.xml", "w") as member,
    ):
        for _megabyte in range(limits.MAX_UNPACKED_BYTES // limits.MEGABYTE + 1):
            member.write(bytes(limits.MEGABYTE))


def write_far_corner(path: Path) -> None:
    with xlsxwriter.Workbook(path) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write("A1", "site")
        sheet.write("XFD1048576", "stray")


def row(name: str, path: Path, write: Callable[[Path], object]) -> list[str]:
    write(path)
    run = measured_python("-c", _LOAD, path)
    size = f"{path.stat().st_size / limits.MEGABYTE:.1f}"
    return [name, size, f"{run.seconds:.2f}", f"{run.peak_megabytes:.0f}", run.output.strip()]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lines", type=int, default=150_000)
    count = parser.parse_args().lines
    writers: dict[str, Callable[[Path], object]] = {
        "CSV, UTF-8": lambda path: write_csv(path, count, "utf-8", ","),
        "CSV, cp1252": lambda path: write_csv(path, count, "cp1252", ";"),
        "TSV, UTF-16": lambda path: write_csv(path, count, "utf-16", "\t"),
        "xlsx": lambda path: write_xlsx(path, count),
        "Too many bytes": lambda path: path.write_bytes(b"a" * (limits.MAX_FILE_BYTES + 1)),
        "Too many rows": lambda path: path.write_bytes(b"a,b\n" * 10 * limits.MAX_ROWS),
        "Too large unpacked": write_zip_bomb,
        "A cell in the far corner": write_far_corner,
    }
    with tempfile.TemporaryDirectory() as folder:
        rows = (row(name, Path(folder, "orders"), write) for name, write in writers.items())
        print_table([f"File ({count:,} lines)", "MB", "Seconds", "Peak MB", "Result"], rows)


if __name__ == "__main__":
    main()
