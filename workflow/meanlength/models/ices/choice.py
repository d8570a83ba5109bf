"""Which rule suits a stock's growth, and its precautionary multiplier."""

from meanlength.finding import Finding
from meanlength.models.ices.options import Options
from meanlength.models.ices.result import NoAdvice, Rule

_SLOW, _MEDIUM, _FAST = 0.2, 0.32, 0.45  # limits of K, per year
_RANGES = {"rfb": f"K below {_MEDIUM}", "chr": f"K from {_MEDIUM} to below {_FAST}"}


def _too_fast(k: float) -> Finding:
    return Finding(
        "advice_growth_too_fast",
        f"K is {k:g} per year, and ICES uses other methods where K is {_FAST} or more.",
    )


def choose_rule(options: Options, has_lengths: bool) -> tuple[Rule, str]:
    """The rule, and why."""
    k = options.k
    if options.rule != "auto":
        return options.rule, f"The {options.rule} rule was asked for."
    if k is not None and k >= _FAST:
        raise NoAdvice(_too_fast(k))
    if not has_lengths:
        return "rb", (
            "There are no length compositions, so the rule is rb. ICES uses it only when no other "
            "rule is possible."
        )
    if k is None:
        reason = "The rule is chosen by K, which is not given. Give `k`, or name the `rule`."
        raise NoAdvice(Finding("advice_needs_k", reason))
    rule: Rule = "rfb" if k < _MEDIUM else "chr"
    return rule, f"K is {k:g} per year, so the rule is {rule}, which is for {_RANGES[rule]}."


def check_growth(rule: Rule, options: Options) -> Finding | None:
    """Refuses a K outside the rule's range. Gives a warning where there is only doubt."""
    k = options.k
    if rule == "rb":
        return _too_fast(k) if k and k >= _FAST else None
    limits = f"{rule} is for {_RANGES[rule]}"
    if k is None:
        doubt = f"K is not given, so check that the rule suits the stock: {limits}."
        return Finding("advice_k_unchecked", doubt)
    if k < _MEDIUM if rule == "rfb" else _MEDIUM <= k < _FAST:
        return None
    outside = f"K is {k:g} per year, but {limits}."
    if rule == "chr" and options.multiplier:
        doubt = f"{outside} The result is valid only if simulations tuned the rule to this stock."
        return Finding("advice_valid_only_if_tuned", doubt)
    if k >= _FAST:
        raise NoAdvice(_too_fast(k))
    better = "chr" if rule == "rfb" else "rfb"
    tuned = ", or give the `multiplier` of a rule tuned to this stock" * (rule == "chr")
    raise NoAdvice(
        Finding("advice_k_suits_other_rule", f"{outside} Use {better}{tuned}.", rule=better)
    )


def multiplier(rule: Rule, options: Options) -> float:
    if options.multiplier:
        return options.multiplier
    if rule != "rfb":
        return 0.5
    return 0.95 if options.k is not None and options.k < _SLOW else 0.9
