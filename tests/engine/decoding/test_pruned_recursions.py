from itertools import pairwise, product

import numpy as np
import pytest
from numpy.testing import assert_allclose

from hmmdesk.engine.decoding.pruned_recursions import Lattice
from hmmdesk.engine.numerics.sparse import Sparse
from hmmdesk.engine.scores.transitions import Transitions


@pytest.mark.parametrize("seed", range(12))
def test_the_pruned_lattice_agrees_with_listing_every_path(seed):
    generator = np.random.default_rng(seed)
    widths = [1, *generator.integers(1 + (seed % 3 == 0), 4, 8), 1]
    scores = np.zeros((len(widths), 4))
    for row, width in zip(scores, widths, strict=True):
        row[generator.permutation(4)[:width]] = generator.uniform(0.1, 1, width)
    nodes = Sparse.of(scores, 0.01)
    states = generator.integers(6, size=len(nodes.values))
    after, before = generator.uniform(0.1, 3, (2, 6, 4))
    unused = np.zeros(0, np.int64)
    transitions = Transitions(np.log(after), np.log(before), np.ones(4), unused, unused, unused)
    lattice = Lattice(nodes.holding(np.log(nodes.values)), states, transitions)

    tags, joint = nodes.columns, {}
    for path in product(*(range(a, b) for a, b in pairwise(nodes.offsets))):
        steps = [after[states[a], tags[b]] * before[states[b], tags[a]] for a, b in pairwise(path)]
        joint[path] = np.prod(steps) * nodes.values[list(path)].prod()
    gamma, xi, total = np.zeros(len(tags)), np.zeros((4, 4)), sum(joint.values())
    for path, weight in joint.items():
        gamma[list(path)] += weight / total
        np.add.at(xi, (tags[list(path[:-1])], tags[list(path[1:])]), weight / total)
    assert_allclose(lattice.posteriors(), gamma, rtol=1e-5)
    assert_allclose(lattice.expectations()[1], xi, rtol=1e-5)
    assert tuple(lattice.viterbi()) == max(joint, key=joint.get)
