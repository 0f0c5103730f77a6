"""Small random models, and the answers that listing every path gives."""

from itertools import pairwise, product

import numpy as np
from hypothesis import strategies as st

from hmmdesk.engine import HMM

WORDS = ("x", "y", "z")
_WEIGHTS = st.one_of(st.floats(0.01, 1), st.floats(0.01, 1), st.floats(0.01, 1), st.just(0.0))


@st.composite
def cases(draw):
    """A model with some zeros, a sentence, and clamps for some of its words."""
    tags = tuple("ABC"[: draw(st.integers(1, 3))])

    def table(rows, columns):
        cells = draw(st.lists(_WEIGHTS, min_size=rows * columns, max_size=rows * columns))
        return np.reshape(cells, (rows, columns))

    hmm = HMM.from_counts(tags, WORDS, table(len(tags) + 1, len(tags) + 1), table(len(tags), 3))
    sentence = draw(st.lists(st.sampled_from(WORDS), min_size=1, max_size=5))
    return hmm, sentence, [draw(st.sampled_from([None] * 6 + list(tags))) for _ in sentence]


def paths(hmm, sentence, known):
    """P(words, path) for every path that has the known tags."""
    joint = {}
    for path in product(range(len(hmm.tags)), repeat=len(sentence)):
        if all(clamp in (None, hmm.tags[tag]) for clamp, tag in zip(known, path, strict=True)):
            logs = [hmm.log_start[path[0]], hmm.log_end[path[-1]]]
            logs += [hmm.log_transition[step] for step in pairwise(path)]
            logs += list(hmm.log_emission[path, [hmm.words.index(word) for word in sentence]])
            joint[path] = np.prod(np.exp(logs))
    return joint
