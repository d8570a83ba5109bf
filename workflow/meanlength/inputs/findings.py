"""What reading turns up: mistakes, doubts, and an account of how each file was read."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from difflib import get_close_matches

from meanlength.errors import InputError, Problem
from meanlength.finding import Finding


@dataclass
class Findings:
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Finding] = field(default_factory=list)
    harmless_warnings: list[Finding] = field(default_factory=list)
    questions: list[Finding] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    unread_files: list[Finding] = field(default_factory=list)  # those of `warnings` that name one
    settings_at_fault: dict[Problem, str] = field(default_factory=dict)  # to its dotted key

    def warn(self, text: Finding, *, harmless: bool = False) -> None:
        """A harmless warning is shown like any other, but fails no check."""
        self.warnings.append(text)
        if harmless:
            self.harmless_warnings.append(text)

    def ask(self, guess: Finding) -> None:
        """A guess that changes a number. It is a warning that also stands beside the conclusion."""
        self.warnings.append(guess)
        self.questions.append(guess)

    def refuse(self, file: str, where: str, cause: Finding, remedy: str) -> None:
        self.problems.append(Problem(file, where, cause, remedy))

    def refuse_setting(self, file: str, key: str, cause: Finding, remedy: str) -> None:
        self.refuse(file, f"key {key}", cause, remedy)
        self.settings_at_fault[self.problems[-1]] = key

    def warn_unread(self, text: Finding) -> None:
        self.warnings.append(text)
        self.unread_files.append(text)

    def add(self, other: "Findings") -> None:
        self.problems += other.problems
        self.warnings += other.warnings
        self.harmless_warnings += other.harmless_warnings
        self.questions += other.questions
        self.notes += other.notes
        self.unread_files += other.unread_files
        self.settings_at_fault |= other.settings_at_fault

    @contextmanager
    def collecting(self) -> Iterator[None]:
        """Keep the mistakes that stop one file, and go on to the next."""
        try:
            yield
        except InputError as error:
            self.problems += error.problems

    def raise_problems(self) -> None:
        if self.problems:
            raise InputError(dict.fromkeys(self.problems))


def mistake(file: str, where: str, cause: Finding, remedy: str) -> InputError:
    return InputError([Problem(file, where, cause, remedy)])


def quoted(value: object, limit: int = 60) -> str:
    """A user's text, short and printable, for a message."""
    text = str(value)
    shown = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text[:limit])
    return f'"{shown}..."' if len(text) > limit else f'"{shown}"'


def listed(items: Iterable[object], limit: int = 12) -> str:
    texts = [str(item) for item in items]
    rest = f" and {len(texts) - limit:,} more" if len(texts) > limit else ""
    return ", ".join(texts[:limit]) + rest


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    matches = get_close_matches(word[:100], list(known), n=1, cutoff=cutoff)
    return matches[0] if matches else None
