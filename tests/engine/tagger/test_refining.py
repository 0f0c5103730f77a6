import random
import re

from hmmdesk.engine import refine
from tests.engine.languages import parse, sentences


def test_a_hidden_tag_is_hidden_in_every_copy_of_its_sentence():
    chance = random.Random(0)
    noise = [re.sub(r"/\w+", lambda _: "/" + chance.choice("AB"), one) for one in sentences(61)]
    assert refine(*parse(noise * 2), iterations=1).current_accuracy < 0.58
