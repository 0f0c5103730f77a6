"""Giving sentences other words. Those that are unchanged or respelt keep their ids and tags."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from hmmdesk.project.state.layers import TagState
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_TAG
from hmmdesk.project.state.words import Words
from hmmdesk.project.text_edits import lemmas
from hmmdesk.project.text_edits.alignment import Alignment, align_each
from hmmdesk.project.text_edits.replace_sentences import (
    Replacement,
    Swap,
    replace_sentences,
    replaced,
)

Tokenisation = Sequence[Sequence[tuple[str, bool]]]
"""Sentences of words, each with whether a space follows it."""


def replace_words(state: ProjectState, tokenisations: Iterable[tuple[range, Tokenisation]]) -> Swap:
    """For at least one run of neighbouring sentences, all of one document and in order."""
    corpus = state.corpus
    replacements: list[Replacement] = []
    forms: list[str] = []
    spaces = bytearray()
    sizes: list[tuple[int, int]] = []

    def versions() -> Iterator[tuple[Sequence[str], Sequence[str]]]:
        for sentences, tokenisation in tokenisations:
            replacements.append(Replacement(sentences, tuple(map(len, tokenisation))))
            old = corpus.spell(range(corpus.starts[sentences.start], corpus.starts[sentences.stop]))
            new = [form for sentence in tokenisation for form, _ in sentence]
            forms.extend(new)
            spaces.extend(space for sentence in tokenisation for _, space in sentence)
            sizes.append((len(old), len(new)))
            yield old, new

    groups = align_each(versions())
    before = replaced(state, replacements)
    words = _new_words(state, before.words, groups, np.array(sizes), forms, spaces)
    return replace_sentences(state, replacements, before, words)


def replace_stretch(
    state: ProjectState, sentences: range, tokenisation: Tokenisation, lead: int, tail: int
) -> Swap:
    """For one run of sentences, whose first `lead` words and last `tail` words stay.

    Words that are divided otherwise get new ids, so no earlier decision passes for one on them.
    """
    replacements = [Replacement(sentences, tuple(map(len, tokenisation)))]
    before = replaced(state, replacements)
    old, new = before.words.forms, [form for sentence in tokenisation for form, _ in sentence]
    spaces = bytearray(space for sentence in tokenisation for _, space in sentence)
    middle, last = slice(lead, -tail or None), slice(-tail, None if tail else 0)
    # Each part by itself, so that a word that is added shares the origin of its own neighbour.
    parts = [(old[part], new[part]) for part in (slice(lead), middle, last) if old[part]]
    groups, sizes = align_each(parts), np.array([list(map(len, part)) for part in parts])
    words = _new_words(state, before.words, groups, sizes, new, spaces)
    ids, fresh = words.rows["id"], np.delete(np.arange(len(new)), groups.pairs[1])
    ids[fresh] = state.corpus.next_word + np.arange(len(fresh))
    heir = int(ids[fresh[0]]) if len(fresh) else None
    return replace_sentences(state, replacements, before, words, heir)


def _new_words(
    state: ProjectState,
    before: Words,
    groups: Alignment,
    sizes: NDArray[np.int64],
    forms: list[str],
    spaces: bytearray,
) -> Words:
    rows = _new_rows(before.rows, groups, sizes, state.corpus.next_word)
    _keep_shown(state, before.rows, groups, rows)
    old, new = groups.pairs
    respelt = ~groups.same[groups.ours.searchsorted(old, "right") - 1]
    for was, now in zip(old[respelt].tolist(), new[respelt].tolist(), strict=True):
        tags, states = rows["tags"][now].tolist(), rows["states"][now].tolist()
        rows["states"][now] = lemmas.respelt(state, before.forms[was], forms[now], tags, states)
    rows["space"] = np.frombuffer(spaces, np.bool_)
    return Words(forms, rows)


def _keep_shown(
    state: ProjectState, old: NDArray[np.void], groups: Alignment, rows: NDArray[np.void]
) -> None:
    """Nobody can type again what is only shown. It stays with the first word, as in the file."""
    both = (np.diff(groups.ours) > 0) & (np.diff(groups.theirs) > 0) & ~groups.same
    was, now = groups.ours[:-1][both], groups.theirs[:-1][both]
    shown = slice(len(state.corrected), None)
    for name in ("tags", "states"):
        rows[name][now, shown] = old[name][was, shown]


def _new_rows(
    old: NDArray[np.void], groups: Alignment, sizes: NDArray[np.int64], next_id: int
) -> NDArray[np.void]:
    """`sizes` is (replacements, 2): the number of old words and of new ones."""
    counts = np.diff(groups.theirs)
    starts, stops = np.repeat(groups.ours[:-1], counts), np.repeat(groups.ours[1:], counts)
    old_ends, new_ends = sizes.cumsum(0).T
    old_starts, new_starts = old_ends - sizes[:, 0], new_ends - sizes[:, 1]
    added = starts == stops
    rows: NDArray[np.void] = old.take(starts, mode="clip")
    firsts, lasts = rows["first"], rows["last"]
    lasts[:] = old["last"][stops - 1]

    # The first word of a group takes over the id of its first old word.
    fresh = added | (np.diff(starts, prepend=-1) == 0) & ~np.roll(added, 1)
    rows["id"][fresh] = np.arange(next_id, next_id + np.count_nonzero(fresh))
    untagged = np.ones(len(rows), np.bool_)
    untagged[groups.pairs[1]] = False
    rows["tags"][untagged], rows["states"][untagged] = NO_TAG, TagState.NONE.value

    # Every word must come from somewhere in the source, so an added one shares a neighbour's place.
    leading = added & (starts == np.repeat(old_starts, sizes[:, 1]))
    lasts[leading] = firsts[leading]
    firsts[added] = lasts[added]
    # And every word of the source must have gone somewhere.
    firsts[new_starts] = old["first"][old_starts]
    reach = np.roll(firsts, -1) - 1
    reach[new_ends - 1] = old["last"][old_ends - 1]
    np.maximum(lasts, reach, out=lasts)
    return rows
