"""One row of the checklist."""

from meanlength.outputs.diagnostics import Check


def judge(model: str, check: str, *, fails: object, finding: str, remedy: str) -> Check:
    """A failure ends with what to do next."""
    return Check(model, check, not fails, f"{finding} {remedy}" if fails else finding)
