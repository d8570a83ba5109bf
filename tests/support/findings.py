"""Findings by their codes, so that tests do not depend on the wording."""


def codes(findings):
    """Of findings, or of the problems of an InputError."""
    return [finding.code for finding in findings]


def values_of(code, findings):
    """The values of the only finding with this code."""
    (found,) = (finding for finding in findings if finding.code == code)
    return found.values
