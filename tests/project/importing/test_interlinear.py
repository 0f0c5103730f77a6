from dataclasses import replace

import pytest

from hmmdesk.formats import ReadOptions, read_bytes
from hmmdesk.project.database.document_rows import Incoming
from hmmdesk.project.importing.candidates import accepted, candidates_for, read_candidates
from hmmdesk.project.importing.column_choices import with_usual_layers
from hmmdesk.project.importing.reader import Pasted
from hmmdesk.project.project import new_project
from hmmdesk.project.state.layers import TagState
from tests.corpora import CONLLU, RAW, assert_same
from tests.formats.flextext.texts import STORIES

TREEBANK = "1\tyukama\t_\tv\t_\t_\t0\troot\t_\tGloss=you.come|MGloss=2SG-come|MSeg=yu-kama\n\n"
SEE = '<item type="gls" lang="en">see</item>'
TWO_LANGUAGES = STORIES.replace(SEE, f'{SEE}<item type="gls" lang="fr">voir</item>')


@pytest.fixture
def project(tmp_path):
    with new_project(tmp_path / "p.hmmdesk") as made:
        yield made


def bring_in(project, *texts, **options):
    state, files = project.state, [Pasted(f"{at}.txt", text) for at, text in enumerate(texts)]
    found = read_candidates(state, candidates_for(state, files, ReadOptions(**options)))
    project.add_documents(with_usual_layers(state, found, accepted(found, checked=True)))
    assert_same(project)
    return found


def lines(state, word):
    return [state.on(one.id).values(one.tags[word : word + 1])[0] for one in state.layers[1:]]


def test_morphemes_and_one_language_of_glosses_are_shown_and_the_glosses_are_evidence(project):
    bring_in(project, TWO_LANGUAGES)
    assert [(o.name, o.entry.visible, o.entry.given) for o in project.state.layers[1:]] == [
        ("morphemes", True, False),
        ("morpheme gloss:en", True, True),
        ("gls:en", True, True),
    ]


def test_by_morpheme_the_gloss_is_shown_and_is_evidence(project):
    bring_in(project, STORIES, unit="morphemes")
    (gloss,) = project.state.layers[1:]
    assert (gloss.name, gloss.entry.given, lines(project.state, 0)) == ("gls:en", True, ["1SG"])


@pytest.mark.parametrize("together", [True, False])
@pytest.mark.parametrize("texts", [(STORIES, TREEBANK), (TREEBANK, TWO_LANGUAGES)], ids="ab")
def test_each_line_is_one_layer_in_every_format(project, texts, together):
    for batch in [texts] if together else zip(texts):
        bring_in(project, *batch)
    state = project.state
    assert {tuple(lines(state, entry.words.start)) for entry in state.corpus.documents} == {
        ("mi-tala", "1SG-see.PST", "I saw"),
        ("yu-kama", "2SG-come", "you.come"),
    }


def test_a_word_gloss_never_fills_the_line_of_morphemes(project):
    bring_in(project, STORIES.replace('<item type="gls" lang="en">I saw</item>', ""))
    bring_in(project, TREEBANK.replace("|MGloss=2SG-come|MSeg=yu-kama", ""))
    assert lines(project.state, 7) == [None, None]


def test_the_first_interlinear_text_brings_its_lines_into_a_project_of_plain_text(project):
    bring_in(project, RAW)
    bring_in(project, STORIES)
    assert len(project.state.layers) == 4


def test_the_unit_is_remembered_and_another_is_warned_of(project):
    bring_in(project, STORIES, unit="morphemes")
    (again,) = bring_in(project, TWO_LANGUAGES)
    assert again.document.words[0] == "mi-"
    assert not any("by word" in warning for warning in again.warnings)
    (by_word,) = bring_in(project, CONLLU)
    assert any("by word and the text so far by morpheme" in one for one in by_word.warnings)


def test_guesses_come_in_unchecked_on_every_layer(project):
    (found,) = bring_in(project, STORIES)
    assert "1 analysis is marked as a guess, and was taken as unchecked." in found.warnings
    for layer in project.state.layers[:3]:
        assert layer.states[:2].tolist() == [TagState.CHECKED, TagState.UNCHECKED]


def test_a_controlled_vocabulary_joins_the_tagset_with_its_descriptions(project):
    document = read_bytes(STORIES.encode(), "a.flextext")
    vocabulary = {"post": "postposition", "n": "common\nnoun", "": "nothing"}
    project.add_documents([Incoming(replace(document, vocabulary=vocabulary), True)])
    tags = [(tag.name, tag.description) for tag in project.state.tagset]
    assert tags == [("v", ""), ("n", "common noun"), ("post", "postposition")]


def test_free_text_in_one_file_is_not_taken_for_the_gloss_of_the_next(project):
    bring_in(project, TREEBANK.replace("Gloss=you.come|", ""), STORIES)
    assert [one.name for one in project.state.layers[1:]] == ["misc:MSeg", "misc:MGloss", "gls:en"]
