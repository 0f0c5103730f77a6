"""Why a stored tag looks like a slip, in plain words."""

import numpy as np

from hmmdesk.engine.arrays import Ints
from hmmdesk.learning.contexts import Contexts
from hmmdesk.project.state import ProjectState

_WITNESSES = 3


def witnesses(
    state: ProjectState, contexts: Contexts, word: int, suggested: int
) -> tuple[int, ...]:
    """Other uses with the suggested tag: in the most similar context, checked, and near."""
    others = contexts.others(word)
    others = others[state.tags[others] == suggested]
    likeness = np.sum(contexts.shared(word, others), axis=0)
    order = np.lexsort((abs(others - word), ~state.checked[others], -likeness))
    return tuple(others[order[:_WITNESSES]].tolist())


def evidence(
    state: ProjectState, contexts: Contexts, word: int, suggested: int, chances: tuple[float, float]
) -> tuple[str, ...]:
    """`chances` are those that held-out models give the suggested and the stored tag."""
    ids = (suggested, int(state.tags[word]))
    rival, stored = (state.tagset.by_id[tag].name for tag in ids)

    def tally(words: Ints) -> str | None:
        for_rival, for_stored = (int(np.count_nonzero(state.tags[words] == tag)) for tag in ids)
        if not for_rival:
            return None
        against = f"{stored} {_times(for_stored)}" if for_stored else f"never {stored}"
        return f"{rival} {_times(for_rival)} and {against}"

    others, form = contexts.others(word), state.corpus.form(word)
    before, after = contexts.shared(word, others)
    sentences = []
    for same, left, right in ((before & after, 1, 1), (before, 1, 0), (after, 0, 1)):
        tags = state.tags[others[same]]
        if np.count_nonzero(tags == ids[0]) > np.count_nonzero(tags == ids[1]):
            place = _place(state, contexts, word, left, right)
            sentences.append(f"Elsewhere {place}, it is {tally(others[same])}.")
            break
    if not state.checked[word] and (counts := tally(others[state.checked[others]])):
        sentences.append(f"Where it has been checked, “{form}” is {counts}.")
    elif counts := tally(others):
        sentences.append(f"In the rest of the project, “{form}” is {counts}.")
    elif not len(others):
        sentences.append(f"“{form}” occurs nowhere else, so only its spelling and place speak.")
    sentences.append(
        f"Without seeing this tag, the model gives {rival} {_percent(chances[0])} "
        f"and {stored} {_percent(chances[1])}."
    )
    return tuple(sentences)


def _place(state: ProjectState, contexts: Contexts, word: int, left: int, right: int) -> str:
    opens, closes = left and contexts.before[word] < 0, right and contexts.after[word] < 0
    words = range(word - (left and not opens), word + 1 + (right and not closes))
    if len(words) == 1:
        edge = "as a whole" if opens and closes else "at the start of a" if opens else "ending a"
        return f"{edge} sentence"
    edge = " at the start of a sentence" if opens else " at the end of a sentence" if closes else ""
    return f"in “{' '.join(state.corpus.spell(words))}”{edge}"


def _times(count: int) -> str:
    return {1: "once", 2: "twice"}.get(count, f"{count:,} times")


def _percent(chance: float) -> str:
    return "under 1%" if chance < 0.01 else "over 99%" if chance > 0.99 else f"{chance:.0%}"
