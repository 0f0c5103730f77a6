"""Matching the words of two copies by where they came from in their file.

Spelling alone misleads where several neighbours have been respelt, split or merged.
"""

import numpy as np
from numpy.typing import NDArray

from hmmdesk.project.state.corpus import Corpus, DocumentEntry, intern
from hmmdesk.project.text_edits.alignment import Alignment, align_each


def read_alike(one: DocumentEntry, other: DocumentEntry) -> bool:
    """Whether their files gave the same words and sentences."""
    if not (one.source and other.source):
        return False
    return all(one.source.blobs[at] == other.source.blobs[at] for at in (0, 2))


def align_by_origins(
    ours: Corpus,
    entry: DocumentEntry,
    theirs: Corpus,
    partner: DocumentEntry,
    files: Alignment | None,
) -> Alignment:
    """For two documents that came from one file. `files` aligns their sources, if those differ."""
    my_cuts, her_cuts = _cuts(ours, entry), _cuts(theirs, partner)
    here, there = (my_cuts[files.ours], her_cuts[files.theirs]) if files else (my_cuts, her_cuts)
    both = (here >= 0) & (there >= 0)
    edges = np.column_stack([here[both], there[both]])

    spellings: dict[str, int] = {}
    mine, hers = (
        intern(corpus.spell(own.words), spellings)
        for corpus, own in ((ours, entry), (theirs, partner))
    )
    same = (np.diff(edges, axis=0) == 1).all(1)
    same[same] = mine[edges[:-1][same, 0]] == hers[edges[:-1][same, 1]]
    starts, stops = edges[:-1][~same], edges[1:][~same]
    inner = align_each(
        (ours.spell(entry.words[a:b]), theirs.spell(partner.words[c:d]))
        for (a, c), (b, d) in zip(starts.tolist(), stops.tolist(), strict=True)
    )

    # `inner` has the stretches end to end. The sum of two places rises even where a side is empty.
    laid = (stops - starts).cumsum(0) - (stops - starts)
    found = np.column_stack([inner.ours, inner.theirs])[:-1]
    stretch = laid.sum(1).searchsorted(found.sum(1), "right") - 1
    found += (starts - laid)[stretch]
    # Unlike words that came from other words of the file are no respellings of one another.
    crossed = np.isin(found[:, 0], my_cuts) | np.isin(found[:, 1], her_cuts)
    crossed &= ~inner.same & ~np.roll(inner.same, 1) & (found != starts[stretch]).any(1)

    firsts = np.concatenate([edges[:-1][same], found[~crossed]])
    alike = np.append(same[same], inner.same[~crossed])
    order = np.argsort(firsts.sum(1))
    one, other = np.concatenate([firsts[order], edges[-1:]]).T
    return Alignment(one, other, alike[order])


def revised(
    corpus: Corpus, entry: DocumentEntry, edges: NDArray[np.int64], same: NDArray[np.bool_]
) -> NDArray[np.bool_]:
    """The document's words that came from where two sources differ. `edges` are its source's."""
    before = np.append(0, np.repeat(~same, np.diff(edges)).cumsum())
    first, last = corpus.origins[entry.words.start : entry.words.stop].T
    return np.asarray(before[last + 1] > before[first])


def _cuts(corpus: Corpus, entry: DocumentEntry) -> NDArray[np.int64]:
    """For each place between the file's words, that place in the document, or -1 inside a word."""
    first, last = corpus.origins[entry.words.start : entry.words.stop].T
    words = np.flatnonzero(first[1:] > last[:-1]) + 1
    cuts = np.full(last[-1] + 2, -1)
    cuts[first[words]] = words
    cuts[[0, -1]] = 0, len(first)
    return cuts
