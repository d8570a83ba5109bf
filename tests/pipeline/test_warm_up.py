import pytest

from meanlength.pipeline import warm_up
from meanlength.provenance.code import has_step, rule_files


@pytest.mark.parametrize("rule", sorted({*warm_up._LATE_IMPORTS, *warm_up._RULES_WITH_KERNELS}))
def test_each_named_rule_warms_up(rule):
    """The server hides an error here, and the run would only be slower."""
    assert has_step(rule)
    warm_up.warm_up(rule)
    if rule in warm_up._RULES_WITH_KERNELS:
        assert "meanlength/models/compiled.py" in rule_files(rule)
