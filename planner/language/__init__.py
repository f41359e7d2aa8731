"""English and Portuguese text, numbers and dates."""

from planner.language.catalogue import LANGUAGES, N_, _, current_language, ngettext, use_language
from planner.language.formats import (
    Euros,
    Number,
    euros,
    long_date,
    number,
    percent,
    price,
    short_date,
)
from planner.language.message import Message

__all__ = [
    "LANGUAGES",
    "N_",
    "Euros",
    "Message",
    "Number",
    "_",
    "current_language",
    "euros",
    "long_date",
    "ngettext",
    "number",
    "percent",
    "price",
    "short_date",
    "use_language",
]
