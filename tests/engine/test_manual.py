import re
from pathlib import Path


def test_the_examples_of_the_api_page_run():
    page = (Path(__file__).parents[2] / "docs" / "api.md").read_text("utf-8")
    namespace = {}
    for example in re.findall(r"```python\n(.*?)```", page, re.DOTALL):
        exec(example, namespace)
    assert namespace["tagger"].tagset == ("noun", "verb")
