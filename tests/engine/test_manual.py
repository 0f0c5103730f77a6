import re
from dataclasses import fields, is_dataclass
from math import log
from pathlib import Path

import pytest

from hmmdesk import engine
from tests.engine.languages import TEXTBOOK, parse

DOCS = Path(__file__).parents[2] / "docs"
PAGE = (DOCS / "development/api.md").read_text("utf-8")


def test_the_examples_of_the_api_page_run():
    namespace = {}
    for example in re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL):
        exec(example, namespace)
    assert namespace["tagger"].tagset == ("noun", "verb")


@pytest.mark.parametrize("name", engine.__all__)
def test_the_api_page_names_all_that_is_public(name):
    prose = re.sub(r"```.*?```", "", PAGE, flags=re.DOTALL)
    documented = set(re.findall(r"\w+", " ".join(re.findall(r"`(.*?)`", prose))))
    thing, members = getattr(engine, name), {name}
    if isinstance(thing, type):
        members.update(vars(thing))
    if is_dataclass(thing):
        members.update(field.name for field in fields(thing))
    if thing is engine.Tagger:
        members.update(vars(engine.train(*parse(TEXTBOOK))))
    assert {member for member in members if not member.startswith("_")} - documented == set()


def test_the_worked_example_of_the_model_page_is_right():
    page = (DOCS / "manual/model.md").read_text("utf-8")
    hmm = engine.HMM.count(*parse(re.findall(r"```\n(.*?)\n```", page, re.DOTALL)[0].splitlines()))
    products = re.search(r"\| product \| 1/(\d+) \| 1/(\d+) \|", page).groups()
    for tag, product in zip(("verb", "noun"), products, strict=True):
        found = hmm.log_probability("He cut in the paper".split(), [None, tag, None, None, None])
        assert found == pytest.approx(-log(int(product)))
