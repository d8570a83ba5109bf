"""Python 3.11.2 matches possessive and atomic groups wrongly, so the readers use none."""

import ast
import re
from pathlib import Path

from meanlength import inputs


def test_no_pattern_is_possessive_or_atomic():
    texts = [
        node.value
        for path in Path(inputs.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.Constant) and isinstance(node.value, str)
    ]
    assert any("(?:" in text for text in texts)
    without_literals = [re.sub(r"\\.|\[[^\]]*\]", "x", text) for text in texts]
    assert not [text for text in without_literals if re.search(r"[*+?}]\+|\(\?>", text)]
