import numpy as np
import pytest

from hmmdesk.learning.model.snapshot import fit, recount, with_suggestions
from hmmdesk.learning.model.training_data import TaggedText, TrainingData
from hmmdesk.learning.suggestions.layered import LayeredSuggestions
from hmmdesk.learning.suggestions.ranking import prepare
from hmmdesk.project.project import Project
from hmmdesk.project.state.tagset import NO_TAG
from tests import deciding
from tests.corpora import RAW, TAGGED, find, incoming, make_project


def tag(project, word, name):
    noun = project.state.tagset.by_name.get("NOUN")
    project.perform(deciding.set_tag(project.state, word, name, noun.id if noun else NO_TAG))
    return project.state


def suggesting(state):
    suggestions = LayeredSuggestions(state)
    suggestions.set_snapshot(fit(state), 0)
    return suggestions


def shown(suggestions, word):
    state = suggestions.state
    sentence = state.corpus.sentence_of(word)
    return state.tag_names(suggestions.shown(sentence))[word - state.corpus.starts[sentence]]


def doubtful(suggestions, word):
    corpus = suggestions.state.corpus
    sentence = corpus.sentence_of(word)
    return suggestions.doubtful(sentence)[word - corpus.starts[sentence]]


def open_with(tmp_path, *documents):
    return Project(make_project(tmp_path / "own.hmmdesk", *documents))


def test_every_untagged_word_has_a_suggestion_which_is_alternative_one(project):
    state, suggestions = project.state, suggesting(project.state)
    for word in state.corpus.documents[1].words:
        options = suggestions.alternatives(word)
        assert state.tagset.by_id[options[0].tag_id].name == shown(suggestions, word)
        chances = [option.probability for option in options]
        assert chances == sorted(chances, reverse=True)


def test_it_learns_from_the_very_first_tag_but_guesses_at_nothing_else(tmp_path):
    with open_with(tmp_path, incoming(RAW)) as project:
        state = tag(project, 0, "DET")
    suggestions, later = suggesting(state), find(state, "the")
    assert shown(suggestions, later) == "DET"
    assert doubtful(suggestions, later)
    assert shown(suggestions, find(state, "boat")) is None
    assert set(state.tag_names(with_suggestions(suggestions.snapshot))) == {"DET", None}


def test_fifty_sentences_with_one_tag_each_are_enough_to_guess_from(tmp_path):
    frames = [
        "the DET\nboat _\nsank _\n",
        "the _\nboat NOUN\nsank _\n",
        "the _\nboat _\nsank VERB\n",
    ]
    text = "\n".join(frames * 17) + "\nthe _\nraft _\nsank _\n"
    with open_with(tmp_path, incoming(text)) as project:
        state = project.state
    assert list(state.tagset.by_name) == ["DET", "NOUN", "VERB"]
    assert state.tag_names(suggesting(state).shown(51)) == ["DET", "NOUN", "VERB"]


def test_an_unchecked_tag_stays_shown_and_is_doubtful_where_the_model_disagrees(tmp_path):
    machine = incoming("We PRON\nsee VERB\nthe VERB\nboat NOUN\n. PUNCT\n", checked=False)
    with open_with(tmp_path, incoming(TAGGED), machine) as project:
        suggestions = suggesting(project.state)
    last = project.state.corpus.sentence_count - 1
    assert project.state.tag_names(suggestions.shown(last))[2] == "VERB"
    assert suggestions.doubtful(last).tolist() == [False, False, True, False, False]


def test_a_snapshot_changes_other_sentences_but_not_the_one_under_the_cursor(project):
    suggestions = suggesting(project.state)
    first, held, other = (find(project.state, "zorp", n) for n in range(3))
    suggestions.hold(project.state.corpus.sentence_of(held))
    state = tag(project, first, "PROPN")
    suggestions.set_state(state)
    suggestions.set_snapshot(fit(state), held)
    assert (shown(suggestions, held), shown(suggestions, other)) == ("NOUN", "PROPN")
    suggestions.hold(0)
    assert shown(suggestions, held) == "PROPN"


def test_a_correction_decodes_the_rest_of_its_sentence_and_marks_what_changed(tmp_path):
    """`a` and `b` each decide the tag of the `x` on either side of them."""
    text = "x P\na A\nx P\n\n" * 30 + "x Q\nb B\nx Q\n\n" * 10 + "x P\nc A\nx P\n\n"
    with open_with(
        tmp_path, incoming(text, format="columns"), incoming("x c x", format="text")
    ) as project:
        suggestions = suggesting(project.state)
        last = project.state.corpus.sentence_count - 1
        middle = project.state.corpus.word_count - 2
        suggestions.hold(last)
        assert project.state.tag_names(suggestions.shown(last)) == ["P", "A", "P"]
        suggestions.set_state(tag(project, middle, "B"))
        suggestions.decode_after(middle)
    assert project.state.tag_names(suggestions.shown(last)) == ["P", "B", "Q"]
    assert suggestions.of(last).changed.tolist() == [False, False, True]


def test_a_tag_whose_creation_was_undone_is_not_suggested(project):
    state = tag(project, find(project.state, "zorp"), "THING")
    suggestions, later = suggesting(state), find(state, "zorp", 1)
    suggestions.hold(state.corpus.sentence_of(later))
    assert shown(suggestions, later) == "THING"
    project.undo()
    suggestions.set_state(project.state)
    assert shown(suggestions, later) == shown(suggestions, find(state, "zorp", 2)) == "NOUN"


@pytest.mark.parametrize("forward", [True, False])
def test_going_from_doubt_to_doubt_visits_each_doubtful_word_once(project, forward):
    suggestions = suggesting(project.state)
    expected = [w for w in range(project.state.corpus.word_count) if doubtful(suggestions, w)]
    assert expected
    visited = [0]
    for _ in range(len(expected) + 1):
        visited.append(suggestions.next_doubtful(visited[-1], forward))
    order = expected if forward else expected[::-1]
    assert visited[1:] == [*order, order[0]]


def test_at_rest_the_model_depends_only_on_what_the_file_stores(project):
    snapshot = fit(project.state)
    snapshot = recount(tag(project, find(project.state, "zorp"), "VERB"), snapshot)
    snapshot = fit(tag(project, find(project.state, "blick"), "VERB"), snapshot)
    with Project(project.path, writable=False) as reopened:
        state = reopened.state
    training_data = TrainingData("p", (TaggedText.of_project(state),)).with_tags(
        state.tagset.by_name
    )
    assert snapshot.tagger.model().to_bytes() == training_data.train().model().to_bytes()
    assert np.array_equal(with_suggestions(snapshot), with_suggestions(fit(state)))


@pytest.mark.parametrize("name", ["PROPN", "VERB", "PUNCT"])
def test_a_correction_is_followed_even_against_the_context_which_then_comes_second(project, name):
    before = fit(project.state)
    state = tag(project, find(project.state, "zorp"), name)
    for snapshot in (recount(state, before), fit(state)):
        suggestions, later = LayeredSuggestions(state), find(state, "zorp", 1)
        suggestions.set_snapshot(snapshot, 0)
        ranked = [state.tagset.by_id[one.tag_id].name for one in suggestions.alternatives(later)]
        assert ranked[:2] == [name, "NOUN"]
        assert doubtful(suggestions, later)
        assert state.tag_names(with_suggestions(snapshot))[later] == name


def test_sentences_that_the_worker_prepared_show_what_the_window_would_decode(tmp_path):
    with Project(make_project(tmp_path / "prepared.hmmdesk")) as project:
        snapshot = fit(project.state)
        project.perform(deciding.set_tag(project.state, find(project.state, "blick"), "DET", 0))
    state, last = project.state, project.state.corpus.sentence_count - 1
    prepared, plain = LayeredSuggestions(state), LayeredSuggestions(state)
    prepared.set_snapshot(snapshot, 0, prepare(snapshot, range(last - 3, last + 9)))
    plain.set_snapshot(snapshot, 0)
    for sentence in range(last - 3, last + 1):
        assert prepared.shown(sentence).tolist() == plain.shown(sentence).tolist()
        chances = (one.of(sentence).probabilities for one in (prepared, plain))
        assert next(chances) == pytest.approx(next(chances), abs=1e-4)
