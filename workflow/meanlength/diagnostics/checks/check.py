"""One row of the checklist."""

from typing import NamedTuple


class Check(NamedTuple):
    model: str  # empty for a check of the data, or of the models together
    check: str
    passed: bool
    message: str


def judge(model: str, check: str, *, fails: object, finding: str, remedy: str) -> Check:
    """A failure ends with what to do next."""
    return Check(model, check, not fails, f"{finding} {remedy}" if fails else finding)
