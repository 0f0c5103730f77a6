import pytest

from hmmdesk.formats import UNIVERSAL, ReadOptions
from hmmdesk.project.importing.candidates import candidates_for, read_candidates
from hmmdesk.project.project import Project
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.tagset.lists import preset
from tests.corpora import CONLLU, RAW, incoming, make_project, write


def read(state, *paths):
    return read_candidates(state, candidates_for(state, paths))


def state_with(tmp_path, *documents):
    with Project(make_project(tmp_path / "p.hmmdesk", *documents)) as project:
        return project.state


def test_later_files_are_read_on_the_projects_layer(tmp_path):
    state = state_with(tmp_path, incoming(CONLLU, "a.conllu", column="xpos"))
    (found,) = read(state, write(tmp_path / "b.conllu", CONLLU))
    assert found.document.tags[0] == "NNS"
    assert found.warnings == ("this file was imported before, as a.conllu.",)


def test_later_tables_are_read_on_the_column_of_the_same_name(tmp_path):
    table = "Word,POS,Tag\ncats,NOUN,pl\nrun,VERB,pres\n"
    state = state_with(tmp_path, incoming(table, "a.csv", column="Tag"))
    (found,) = read(state, write(tmp_path / "b.csv", table + "far,ADV,base\n"))
    assert found.document.tags == ["pl", "pres", "base"]


def test_later_texts_are_split_as_the_earlier_ones_were(tmp_path):
    state = state_with(tmp_path, incoming("The ka=ta sings.", letters="="))
    (found,) = read(state, write(tmp_path / "b.txt", "A mo=ri came."))
    assert found.document.words == ["A", "mo=ri", "came", "."]


@pytest.mark.parametrize("order", [1, -1])
def test_text_without_spaces_is_split_by_the_tagged_files_that_come_with_it(tmp_path, order):
    tagged = write(tmp_path / "a.txt", "我们 PRON\n喜欢 VERB\n小船 NOUN\n。 PUNCT\n")
    raw = write(tmp_path / "b.txt", "小船喜欢我们。")
    found = read(ProjectState.empty(), *[tagged, raw][::order])[::order]
    assert found[1].document.words == ["小船", "喜欢", "我们", "。"]


def test_a_hyphen_splits_no_word_that_the_project_has_tagged_whole(tmp_path):
    state = state_with(tmp_path, incoming("ka-ka NOUN\nmiru VERB\n"))
    (found,) = read(state, write(tmp_path / "b.txt", "Ka-ka came, ka-ka-te and to-ka went."))
    assert " ".join(found.document.words) == "Ka-ka came , ka-ka - te and to - ka went ."


def test_a_toolbox_file_is_not_taken_for_prose(tmp_path):
    path = write(tmp_path / "t.txt", "\\ref 1\n\\tx ka miru te\n\\ps n v prt\n\\ft She sees it.\n")
    (found,) = read(ProjectState.empty(), path)
    assert found.document.tags == ["n", "v", "prt"]


def test_one_bad_file_does_not_stop_the_others(tmp_path):
    gone, good = read(ProjectState.empty(), tmp_path / "gone.txt", write(tmp_path / "b.txt", RAW))
    assert "gone.txt: there is no such file" in str(gone.error)
    assert good.document.words[:2] == ["The", "zorp"]


def test_tags_that_the_projects_layer_lacks_are_not_dropped_in_silence(tmp_path):
    state = state_with(tmp_path, incoming(CONLLU, "a.conllu"))
    (found,) = read(state, write(tmp_path / "b.conllu", CONLLU.replace("\tAUX\t", "\t_\t")))
    assert "1 of its words has a tag only in XPOS" in found.warnings[0]


def test_another_tagset_is_pointed_out(tmp_path):
    state = state_with(tmp_path, incoming(CONLLU, "a.conllu"))
    (found,) = read(state, write(tmp_path / "b.txt", "Boats NNS\nsink VBP\nfast RB\n"))
    assert "another tagset" in found.warnings[0]


def test_new_hyphenated_words_stay_whole_where_that_is_the_tagged_texts_habit(tmp_path):
    state = state_with(tmp_path, incoming("".join(f"{c}a-{c}a NOUN\n" for c in "kmnst")))
    (found,) = read(state, write(tmp_path / "b.txt", "The to-ri came in 1990-1995."))
    assert " ".join(found.document.words) == "The to-ri came in 1990 - 1995 ."


def test_two_speakers_turns_of_the_same_number_are_two_sentences(tmp_path):
    table = "Speaker,Utterance,Token,Tag\nA,1,we,PRON\nA,1,go,VERB\nB,1,no,INTJ\nA,2,yes,INTJ\n"
    (found,) = read(ProjectState.empty(), write(tmp_path / "talk.csv", table))
    assert found.document.lengths.tolist() == [2, 1, 1]


def test_the_columns_stay_on_offer_after_a_choice_that_cannot_be_read(tmp_path):
    empty = ProjectState.empty()
    text = CONLLU + "".join(f"1\tw{n}\t_\tX\tY\t_\t0\troot\t_\t_\n\n" for n in range(2001))
    (good,) = read_candidates(empty, candidates_for(empty, [write(tmp_path / "a.conllu", text)]))
    (bad,) = read_candidates(empty, [good.with_options(ReadOptions(column="form"))])
    assert bad.error
    assert bad.columns == good.columns != ()


def test_a_upos_file_brings_all_universal_tags(tmp_path):
    tagset = state_with(tmp_path, incoming(CONLLU, "a.conllu")).tagset
    assert set(tagset.by_name) == UNIVERSAL
    assert (tagset.by_name["INTJ"].key, tagset.by_name["INTJ"].description) == next(
        (tag.key, tag.description) for tag in preset("universal") if tag.name == "INTJ"
    )


@pytest.mark.parametrize("text", ["Word,POS\nGo,VERB\n", "Word,UPOS\nGo,VERB\nzap,IDEO\n"])
def test_other_files_bring_only_their_own_tags(tmp_path, text):
    assert "INTJ" not in state_with(tmp_path, incoming(text, "a.csv")).tagset.by_name
