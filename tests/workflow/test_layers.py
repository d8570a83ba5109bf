import ast

from meanlength import home

LAYERS = ["inputs", "models", "status", "simulation", "figures", "reports", "steps", "commands"]


def test_no_layer_imports_a_higher_one():
    upward = []
    for level, layer in enumerate(LAYERS):
        higher = tuple(f"meanlength.{name}." for name in LAYERS[level + 1 :])
        for path in (home.PACKAGE / layer).rglob("*.py"):
            for node in ast.walk(ast.parse(path.read_text())):
                if isinstance(node, ast.Import | ast.ImportFrom):
                    prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                    names = [f"{prefix}{alias.name}." for alias in node.names]
                    upward += [(path.name, name) for name in names if name.startswith(higher)]
    assert upward == []
