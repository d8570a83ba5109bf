"""What the reader of an assessment's files has to say, and what would answer each warning."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace

from meanlength.finding import Finding

# Dotted keys of stock.yaml, or tables of the folder, that the user must all give
Mend = tuple[str, ...]
GROWTH: Mend = ("life_history.linf", "life_history.k")
MORTALITY: Mend = ("life_history.m",)
MATURITY: Mend = ("life_history.lmat",)
REFERENCE: Mend = ("assessment.f_reference",)


def own_table(name: str) -> Mend:
    return (f"{name} table",)


@dataclass(frozen=True)
class Doubt:
    text: Finding
    mended_by: tuple[Mend, ...] = ()  # any one of them will do
    harmless: bool = False  # it is shown, but fails no check
    question: bool = False  # it is a guess that changes a number, so it is beside the conclusion

    def stands(self, given: Collection[str]) -> bool:
        return not any(all(key in given for key in mend) for mend in self.mended_by)


@dataclass
class Remarks:
    """Each remark is about one file, and continues a sentence that begins with its name."""

    file: str
    notes: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)

    def note(self, text: str) -> None:
        self.notes.append(f"{self.file}: {text}.")

    def warn(self, finding: Finding, *mended_by: Mend, harmless: bool = False) -> None:
        self.doubts.append(Doubt(self._sentence(finding), mended_by, harmless))

    def ask(self, guess: Finding, *mended_by: Mend) -> None:
        self.doubts.append(Doubt(self._sentence(guess), mended_by, question=True))

    def _sentence(self, finding: Finding) -> Finding:
        return finding.worded(f"{self.file}: {finding}.")

    def about(self, file: str) -> "Remarks":
        """The same lists, for remarks about another file."""
        return replace(self, file=file)
