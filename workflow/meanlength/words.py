"""Small pieces of English that every layer may use."""

from collections.abc import Iterable


def in_words(items: Iterable[str], last: str = "and") -> str:
    """A list as it is spoken: ML, MLCR and MLeffort."""
    *first, final = [*items] or [""]
    return f"{', '.join(first)} {last} {final}" if first else final
