"""Features as hashes, of which 0 stands for a missing one. Saved learners hold these hashes."""

from collections.abc import Sequence
from zlib import crc32

import numpy as np

from hmmdesk.engine.inputs.spelling import Hashes, mix
from hmmdesk.engine.numerics.arrays import Ints, stable_order
from hmmdesk.engine.polling import Poll


def hash_of(string: str) -> int:
    """Unlike `hash`, the same in every process."""
    return crc32(string.encode("utf-8", "surrogatepass")) + 1


def hashes_of(strings: Sequence[str]) -> Hashes:
    return np.fromiter(map(hash_of, strings), np.uint64, len(strings))


def join(first: Hashes, second: Hashes) -> Hashes:
    """The conjunction of two features, which is missing where either is."""
    joined: Hashes = mix(first * np.uint64(0xD6E8FEB86659FD93), second)
    joined *= np.logical_and(first, second)
    return joined


def slotted(features: Hashes) -> Hashes:
    """(slots, cases): the same hash made another feature in each slot."""
    return join(features, np.arange(1, len(features) + 1, dtype=np.uint64)[:, None])


def commonest(features: Hashes, most: int, poll: Poll) -> tuple[Hashes, Ints]:
    """At most `most` distinct features in order, and each of `features` as an index, or -1."""
    hashes, counts = np.unique(features[features > 0], return_counts=True)
    poll(0.3)
    hashes = hashes[np.sort(stable_order(counts.max(initial=0) - counts)[:most])]
    indices = np.empty(features.shape, np.int32)
    for slot, row in enumerate(features):
        poll(0.4 + 0.6 * slot / len(features))
        indices[slot] = find(hashes, row)
    return hashes, indices


def find(hashes: Hashes, features: Hashes) -> Ints:
    """The index of each of `features` among the ordered `hashes`, or -1."""
    if not len(hashes):
        return np.full(features.shape, -1)
    at = np.searchsorted(hashes, features)
    return np.where(hashes.take(at, mode="clip") == features, at, -1)
