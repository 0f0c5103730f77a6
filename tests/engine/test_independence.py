import ast
import sys
from pathlib import Path

import hmmdesk.engine


def test_the_engine_imports_only_numpy_and_the_standard_library():
    imported = set()
    for path in Path(hmmdesk.engine.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                imported.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module)
    outside = {name.split(".")[0] for name in imported if not name.startswith("hmmdesk.engine")}
    assert outside - sys.stdlib_module_names == {"numpy"}
