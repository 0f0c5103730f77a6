"""What a word's lemma has to do with its spelling. `tags` and `states` are those of a `Word`."""

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

from hmmdesk.formats import LayerKind
from hmmdesk.project.state.layers import TagState
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_VALUE


def likeness(state: ProjectState, tags: Sequence[int], part: str) -> float:
    """How much a part of a word is like the word's lemma, from 0 to 1."""
    matchers = (_matcher(lemma, part) for _, lemma in _lemmas(state, tags))
    return max((matcher.ratio() for matcher in matchers), default=0)


def respelt(
    state: ProjectState, old: str, new: str, tags: Sequence[int], states: Sequence[int]
) -> tuple[int, ...]:
    """The states, without the tick of a lemma that shares the misspelling."""
    kept = list(states)
    for at, lemma in _lemmas(state, tags):
        before, after = (_matcher(lemma, form).find_longest_match().size for form in (old, new))
        if after < before or lemma.casefold() == old.casefold() != new.casefold():
            kept[at] = TagState.UNCHECKED.value
    return tuple(kept)


def _lemmas(state: ProjectState, tags: Sequence[int]) -> Iterator[tuple[int, str]]:
    for at, layer in enumerate(state.corrected):
        lemma = layer.tagset.by_id.get(tags[at])
        if layer.kind is LayerKind.LEMMA and lemma and lemma.name != NO_VALUE:
            yield at, lemma.name


def _matcher(lemma: str, form: str) -> SequenceMatcher[str]:
    return SequenceMatcher(None, lemma.casefold(), form.casefold(), autojunk=False)
