"""Where the pages and the samples are: beside the package in a clone, inside it in a wheel."""

from pathlib import Path

_PACKAGE_FOLDER = Path(__file__).resolve().parent
_WHEEL_FOLDER = _PACKAGE_FOLDER / "_app"

APP_FOLDER = _WHEEL_FOLDER if _WHEEL_FOLDER.is_dir() else _PACKAGE_FOLDER.parent
DATA_FOLDER = APP_FOLDER / "data"
