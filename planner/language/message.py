"""Text that is kept with a result and translated when it is shown."""

from dataclasses import dataclass

from planner.language.catalogue import _


@dataclass(frozen=True, init=False)
class Message:
    """Plain text, never markup: `Message("Due at {due}", due="16:40")`. `str` translates it."""

    template: str
    values: tuple[tuple[str, object], ...]

    def __init__(self, template: str, /, **values: object) -> None:
        object.__setattr__(self, "template", template)
        object.__setattr__(self, "values", tuple(values.items()))

    def __str__(self) -> str:
        return _(self.template).format(**dict(self.values))
