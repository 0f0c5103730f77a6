from dataclasses import replace

import numpy as np

from hmmdesk.engine.scores.guesser import Guesser


def test_features_are_found_however_their_hashes_crowd_together():
    spread = np.random.default_rng(0).integers(1 << 63, size=200, dtype=np.uint64)
    hashes = np.sort(np.append(spread, spread[0] + np.arange(2, 100, 2, dtype=np.uint64)))
    guesser = replace(Guesser.blank(np.arange(2)), hashes=hashes)
    beyond = np.resize(np.array([0, (1 << 64) - 1], np.uint64), len(hashes))
    found, between, outside = guesser.find(np.stack([hashes, hashes + np.uint64(1), beyond]))
    assert found.tolist() == list(range(len(hashes)))
    assert {*between.tolist(), *outside.tolist()} == {-1}
