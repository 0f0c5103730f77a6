import numpy as np
import pytest
from numpy.testing import assert_allclose

from hmmdesk.engine.numerics.arrays import cross_product, product
from hmmdesk.engine.numerics.sparse import SegmentSum, Sparse
from hmmdesk.engine.scores.emissions import prune


@pytest.mark.parametrize("entries", [5, 2000])
def test_counting_adds_up_each_cell(entries):
    generator = np.random.default_rng(0)
    rows, columns = generator.integers(3, size=(2, entries)) * 9
    weights, expected = generator.random(entries), np.zeros((30, 20))
    np.add.at(expected, (rows, columns), weights)
    table = Sparse.count(rows, columns, weights, (30, 20))
    assert_allclose(table.dense(), expected, rtol=1e-6)
    assert_allclose(table.take(np.array([9, -1])).dense(), [expected[9], np.zeros(20)], rtol=1e-6)
    assert_allclose((table + table).minus(table).dense(), expected, rtol=1e-6)


def test_summation_adds_groups_of_any_size():
    generator = np.random.default_rng(0)
    groups, members = generator.geometric(0.1, 3000), generator.integers(50, size=3000)
    table, expected = np.vstack([generator.random((50, 3)), np.zeros(3)]), np.zeros((200, 3))
    np.add.at(expected, groups, table[members])
    assert_allclose(SegmentSum(groups, members, 200)(table), expected)


def test_products_in_pieces_are_the_whole_products():
    generator = np.random.default_rng(0)
    tall, other, small = (generator.random(shape) for shape in ((999, 40), (999, 30), (40, 30)))
    assert_allclose(product(tall, small), tall @ small)
    assert_allclose(cross_product(tall, other), tall.T @ other)


def test_pruning_keeps_the_likeliest_and_never_empties_a_row():
    rows = np.array([[0.2, 0.3, 0.1, 0.4], [0.01, 0.03, 0.02, 0.0], [0.9, 0.01, 0.0, 0.0]])
    kept = prune(rows, 0.05, 2).dense()
    assert_allclose(kept, [[0, 0.3, 0, 0.4], [0, 0.03, 0, 0], [0.9, 0, 0, 0]], rtol=1e-6)
