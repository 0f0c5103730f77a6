import random

import numpy as np
import pytest

from hmmdesk.engine import Labels, Settings, Text
from hmmdesk.engine.polling import no_poll
from hmmdesk.engine.tagger import held_out


def inflected(tags, words=4000):
    """Rare words whose endings tell their tags, with a slip on every hundredth."""
    chance = random.Random(0)
    right = np.array(chance.choices(range(tags), k=words), np.int16)
    spelt = [f"{chance.randrange(60)}{chr(0x4E00 + tag) * 2}" for tag in right]
    stored = right.copy()
    stored[::100] = (stored[::100] + 1) % tags
    return Text.encode(spelt, [10] * (words // 10)), right, stored


def judge(text, stored, tags, checked, monkeypatch):
    trained, train = [], held_out.train

    def counted(*arguments, poll):
        trained.append(arguments)
        return train(*arguments, poll=poll)

    monkeypatch.setattr(held_out, "train", counted)
    labels = Labels(tuple(map(str, range(tags))), stored, np.full(len(stored), checked))
    return held_out.held_out_posteriors(text, labels, stored >= 0, Settings(), no_poll), trained


@pytest.mark.parametrize("checked", [True, False])
def test_one_model_finds_the_slips_among_many_tags(checked, monkeypatch):
    text, right, stored = inflected(70)
    found, trained = judge(text, stored, 70, checked, monkeypatch)
    assert len(trained) == 1
    doubted = found.for_rival > found.for_stored
    words = found.words[doubted]
    mended = (found.rivals[doubted] == right[words]).sum()
    assert mended >= 36
    assert len(words) - mended <= 4


def test_a_small_tagset_gets_a_model_for_each_share(monkeypatch):
    text, _, stored = inflected(5, 500)
    assert len(judge(text, stored, 5, True, monkeypatch)[1]) == 10
