"""Which rule suits a stock's growth, and its precautionary multiplier."""

from meanlength.models.ices.options import Options
from meanlength.models.ices.result import NoAdvice, Rule

_SLOW, _MEDIUM, _FAST = 0.2, 0.32, 0.45  # limits of K, per year
_RANGES = {"rfb": f"K below {_MEDIUM}", "chr": f"K from {_MEDIUM} to below {_FAST}"}
_TOO_FAST = f"ICES uses other methods where K is {_FAST} or more"


def choose_rule(options: Options, has_lengths: bool) -> tuple[Rule, str]:
    """The rule, and why."""
    k = options.k
    if options.rule != "auto":
        return options.rule, f"The {options.rule} rule was asked for."
    if k is not None and k >= _FAST:
        raise NoAdvice(f"K is {k:g} per year, and {_TOO_FAST}.")
    if not has_lengths:
        return "rb", (
            "There are no length compositions, so the rule is rb. ICES uses it only when no other "
            "rule is possible."
        )
    if k is None:
        raise NoAdvice("The rule is chosen by K, which is not given. Give `k`, or name the `rule`.")
    rule: Rule = "rfb" if k < _MEDIUM else "chr"
    return rule, f"K is {k:g} per year, so the rule is {rule}, which is for {_RANGES[rule]}."


def check_growth(rule: Rule, options: Options) -> str | None:
    """Refuses a K outside the rule's range. Gives a warning where there is only doubt."""
    k = options.k
    if rule == "rb":
        return f"K is {k:g} per year, and {_TOO_FAST}." if k and k >= _FAST else None
    limits = f"{rule} is for {_RANGES[rule]}"
    if k is None:
        return f"K is not given, so check that the rule suits the stock: {limits}."
    if k < _MEDIUM if rule == "rfb" else _MEDIUM <= k < _FAST:
        return None
    outside = f"K is {k:g} per year, but {limits}."
    if rule == "chr" and options.multiplier:
        return f"{outside} The result is valid only if simulations tuned the rule to this stock."
    if k >= _FAST:
        raise NoAdvice(f"{outside} {_TOO_FAST}.")
    if rule == "rfb":
        raise NoAdvice(f"{outside} Use chr.")
    raise NoAdvice(f"{outside} Use rfb, or give the `multiplier` of a rule tuned to this stock.")


def multiplier(rule: Rule, options: Options) -> float:
    if options.multiplier:
        return options.multiplier
    if rule != "rfb":
        return 0.5
    return 0.95 if options.k is not None and options.k < _SLOW else 0.9
