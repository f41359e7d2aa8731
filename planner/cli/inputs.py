"""The inputs that every subcommand takes, and the case that they make."""

import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from datetime import date

from planner.cli.order_options import add_order_options, load_orders_from
from planner.domain.case import Case
from planner.domain.settings import Settings
from planner.inputs.network import load_network, network_warnings
from planner.inputs.samples import DEFAULT_SAMPLE, SAMPLES, sample_case
from planner.inputs.settings_file import load_settings, parse_assignments
from planner.language import _


def add_inputs(parser: ArgumentParser) -> None:
    add = parser.add_argument_group(_("inputs"), _("Absent inputs are the sample's.")).add_argument
    add("--network", metavar="PATH", help=_("a folder of tables, a workbook or a zip"))
    add("--settings", metavar="FILE", help=_("a settings or scenario file, in TOML"))
    add(
        "--set",
        metavar="KEY=VALUE",
        nargs="+",
        action="extend",
        default=[],
        help=_("changes a setting, such as drone.batteries=1; may be repeated"),
    )
    add(
        "--from",
        dest="first_day",
        metavar="DATE",
        type=_date,
        help=_("the first day to plan; earlier ones are learnt from"),
    )
    add("--to", dest="last_day", metavar="DATE", type=_date, help=_("the last day to plan"))
    add("--sample", choices=list(SAMPLES), default=DEFAULT_SAMPLE, help=_("which sample to use"))
    add_order_options(parser)


def case_from(arguments: Namespace) -> Case:
    """Raises `InputError`. Doubts about the network go to standard error."""
    sample = None if arguments.network and arguments.orders else sample_case(arguments.sample)
    settings = sample.settings if sample else Settings()
    if arguments.settings is not None:
        settings = load_settings(arguments.settings, settings)
    settings = settings.changed(parse_assignments(arguments.set))
    if sample and arguments.network is None:
        network = sample.network
    else:
        network = load_network(arguments.network, settings)
        for warning in network_warnings(network, settings):
            print(warning, file=sys.stderr)
    if sample and arguments.orders is None:
        history = sample.history
    else:
        history = load_orders_from(arguments, network, settings)
    return Case(history, network, settings, arguments.first_day, arguments.last_day)


def _date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        problem = _('"{text}" is not a date. Write it like 2018-05-22.')
        raise ArgumentTypeError(problem.format(text=text)) from None
