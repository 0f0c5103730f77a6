import pytest

from hmmdesk.learning.explanations import provenance
from hmmdesk.learning.model.snapshot import recount
from tests.corpora import find
from tests.learning.suggestions.test_shown import suggesting, tag


@pytest.mark.parametrize(("room", "known"), [(10**6, [True] * 4), (0, [False, False, True, True])])
def test_a_large_text_keeps_only_the_latest_models_behind_a_sentence(
    project, monkeypatch, room, known
):
    monkeypatch.setattr(provenance, "_MOST_WORDS", room)
    suggestions, first = suggesting(project.state), find(project.state, "zorp") - 1
    suggestions.hold(project.state.corpus.sentence_of(first))
    sources = provenance.Provenance(suggestions)
    sources.note(first)
    for word in range(first, first + 3):
        suggestions.set_state(tag(project, word, "VERB"))
        suggestions.set_snapshot(recount(project.state, suggestions.snapshot), word)
        suggestions.decode_after(word)
        sources.note(word + 1)
    assert [sources.of(first + at) is not None for at in range(4)] == known
