"""The options that say how to read an order file: the command line's form of the Orders page."""

import shlex
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from dataclasses import replace
from datetime import time
from pathlib import Path
from typing import get_args

from planner.domain.clock import minute_of_day
from planner.domain.errors import Fault, InputError
from planner.domain.network import Network
from planner.domain.orders import History
from planner.domain.settings import Settings
from planner.inputs.orders.choices import (
    FIELD_LABELS,
    REQUIRED_FIELDS,
    Choices,
    DateOrder,
    Field,
    Offsets,
    OrderFault,
)
from planner.inputs.orders.reading import Reading, read_orders
from planner.inputs.orders.table import read_table
from planner.inputs.tables import read_bytes
from planner.language import Message, Number, _

MOST_FAULTS_PRINTED = 200

_DECIMAL_MARKS = {"comma": ",", "point": "."}
_FLAGS = {
    "sheets": "--sheet NAME",
    "date_order": "--date-order dmy|mdy|ymd",
    "decimal_mark": "--decimal-mark comma|point",
    "offsets": "--offsets convert|ignore",
    "missing_time": "--missing-time HH:MM, --column time=HEADING",
    "fill_down": "--fill-down",
}


def add_order_options(parser: ArgumentParser) -> None:
    """Adds `--orders` and the options that go with it."""
    add = parser.add_argument_group(_("order file")).add_argument
    add("--orders", metavar="FILE", help=_("the order history: CSV, TSV, xlsx, xls or ods"))
    add("--sheet", metavar="NAME", action="append", help=_("a sheet to read; may be repeated"))
    add(
        "--column",
        metavar="FIELD=HEADING",
        type=_column,
        action="append",
        help=_(
            "a field's column, by heading or letter, or nothing for none. Fields: {fields}"
        ).format(fields=", ".join(FIELD_LABELS)),
    )
    add("--date-order", choices=get_args(DateOrder), help=_("how to read 01/02/2018"))
    add("--decimal-mark", choices=list(_DECIMAL_MARKS), help=_("how to read 1.250"))
    add("--offsets", choices=get_args(Offsets), help=_("what to do with times such as 14:30Z"))
    add(
        "--site",
        metavar="NAME=HOME",
        type=_pair,
        action="append",
        help=_("the home that a name in the file stands for; may be repeated"),
    )
    add("--missing-time", metavar="HH:MM", type=_time, help=_("the time of rows that have none"))
    add("--fill-down", action="store_true", help=_("an empty date or home repeats the one above"))
    add("--skip-bad-rows", action="store_true", help=_("go on without the rows that have faults"))


def load_orders_from(arguments: Namespace, network: Network, settings: Settings) -> History:
    """Reads `arguments.orders`, and says on standard error how. Raises `InputError`."""
    choices, path = _choices(arguments), Path(arguments.orders)
    try:
        table = read_table(read_bytes(path), path.name, network, choices)
    except InputError as error:
        raise InputError(map(_with_flag, error.faults)) from None
    reading = read_orders(table, network, settings, choices)
    faults = _listed(reading, path.name)
    if faults and not reading.can_go_on:
        raise InputError(faults)
    rows = Number(reading.history.skipped_rows)
    if faults and not choices.skip_bad_rows:
        cure = Message("Correct them, or go on without them: {flag}", flag="--skip-bad-rows")
        problem = Message("Rows with faults: {count}.", count=rows)
        raise InputError([*faults, Fault(path.name, problem, cure)])
    remarks = [f"{path.name}: {note}" for note in reading.notes] + list(map(str, faults))
    if faults:
        remarks.append(f"{path.name}: {Message('Rows left out: {count}.', count=rows)}")
    for remark in remarks:
        print(remark, file=sys.stderr)
    return reading.history


def _choices(arguments: Namespace) -> Choices:
    return Choices(
        sheets=tuple(arguments.sheet or ()),
        columns=dict(arguments.column or ()),
        date_order=arguments.date_order,
        decimal_mark=_DECIMAL_MARKS.get(arguments.decimal_mark),
        offsets=arguments.offsets,
        sites=dict(arguments.site or ()),
        missing_time=arguments.missing_time,
        fill_down=arguments.fill_down,
        skip_bad_rows=arguments.skip_bad_rows,
    )


def _listed(reading: Reading, file: str) -> list[Fault]:
    faults = [
        _with_flag(fault, reading.unknown_sites.get(fault.value or ""))
        for fault in reading.faults[:MOST_FAULTS_PRINTED]
    ]
    if further := len(reading.faults) - len(faults):
        problem = Message("Further faults: {count}.", count=Number(further))
        faults.append(Fault(file, problem, Message("The app's Orders page lists them all.")))
    return faults


def _with_flag(fault: Fault, home: str | None = None) -> Fault:
    if not isinstance(fault, OrderFault) or fault.topic is None:
        return fault
    if fault.topic == "sites":
        flag = "--site " + shlex.quote(f"{fault.value or 'NAME'}={home or 'HOME'}")
    elif fault.topic in FIELD_LABELS:
        flag = f"--column {fault.topic}=HEADING"
        if fault.topic not in REQUIRED_FIELDS:
            flag += f", --column {fault.topic}="
    else:
        flag = _FLAGS[fault.topic]
    return replace(fault, cure=Message("{cure} (Option: {flag})", cure=fault.cure, flag=flag))


def _pair(text: str) -> tuple[str, str]:
    name, equals, value = text.rpartition("=")
    if not equals:
        raise ArgumentTypeError(_('"{text}" needs an equals sign.').format(text=text))
    return name.strip(), value.strip()


def _column(text: str) -> tuple[Field, str]:
    name, heading = _pair(text)
    for field in FIELD_LABELS:
        if name == field:
            return field, heading
    raise ArgumentTypeError(_("The fields are {fields}.").format(fields=", ".join(FIELD_LABELS)))


def _time(text: str) -> time:
    try:
        return time(*divmod(minute_of_day(text), 60))
    except ValueError:
        raise ArgumentTypeError(_("Write it like 14:30.")) from None
