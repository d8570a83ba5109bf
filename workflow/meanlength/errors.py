"""Mistakes that a user can mend. They are shown without a traceback."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from meanlength.finding import Finding


class UserError(Exception):
    """The message is complete as it stands."""


@dataclass(frozen=True)
class Problem:
    file: str
    where: str  # a row or a key; empty for the whole file
    cause: Finding
    remedy: str

    @property
    def code(self) -> str:
        return self.cause.code

    @property
    def values(self) -> dict[str, Any]:
        return self.cause.values

    def __str__(self) -> str:
        place = f"{self.file}, {self.where}" if self.where else self.file
        return f"{place}: {self.cause} {self.remedy}"


class InputError(UserError):
    """One or more mistakes in a user's files."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = list(problems)
        super().__init__("\n".join(map(str, self.problems)))
