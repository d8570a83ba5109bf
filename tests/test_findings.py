import ast
import copy
import json
import pickle
import re
from collections import Counter

import yaml

from meanlength import home
from meanlength.finding import Finding, from_codes, with_codes

LOW = Finding("low", "The catch of {2019} is low.", year=2019)


def test_a_finding_is_its_sentence_and_survives_copying():
    for same in (LOW, copy.deepcopy(LOW), pickle.loads(pickle.dumps(LOW))):
        assert (same, same.code, same.values) == (
            "The catch of {2019} is low.",
            "low",
            {"year": 2019},
        )


def test_a_saved_document_holds_plain_text_and_gets_its_codes_back():
    document = {"reason": LOW, "warnings": [LOW], "notes": ["Read."], "z": [0.1]}
    saved = with_codes(document)
    assert yaml.safe_load(yaml.safe_dump(saved)).items() >= document.items()
    restored = from_codes(json.loads(json.dumps(saved)))
    assert restored == document
    assert (restored["reason"].code, restored["warnings"][0].values) == ("low", {"year": 2019})


def test_each_code_is_a_plain_name_that_is_made_in_one_place():
    made = Counter(
        node.args[0].value if isinstance(node.args[0], ast.Constant) else f"{path}:{node.lineno}"
        for path in home.PACKAGE.rglob("*.py")
        if path.name != "finding.py"
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Finding"
    )
    assert "catch_step" in made
    wrong = [
        code for code, n in made.items() if n > 1 or not re.fullmatch(r"[a-z][a-z0-9_]+", code)
    ]
    assert wrong == []
