import pytest

from hmmdesk.errors import FileError
from hmmdesk.formats import LayerKind
from hmmdesk.learning.model.training_data import TaggedText, TrainingData
from hmmdesk.learning.model.unsaved_project import state_of
from hmmdesk.learning.suggestions.completion import completer_for
from hmmdesk.project.layers.allowed import read_allowed
from hmmdesk.project.layers.bundles import briefly
from hmmdesk.project.state.layers import LayerEntry
from hmmdesk.project.state.tagset import Tag
from tests.corpora import incoming, write

NOUN = "Case=Nom|Gender=Masc|Number=Sing"
WORDS = [
    ("NOUN", NOUN),
    ("NOUN", "Case=Gen|Gender=Fem|Number=Plur"),
    ("VERB", "VerbForm=Inf"),
    ("VERB", "Mood=Imp|Person=2|VerbForm=Fin"),
]


def layer(kind, words):
    text = "".join(f"w\t{tag}\n" for tag, _ in words)
    document = incoming(text, format="columns", word_column="1", column="2").document
    data = TrainingData("", (TaggedText.of_document(document),))
    state = state_of(data, {LayerEntry("own", kind): [value for _, value in words]})
    return state.on(state.layers[1].id)


def offered(typed, shown=NOUN, tag="NOUN", words=WORDS):
    state = layer(LayerKind.FEATURES, words)
    completer = completer_for(state, (), shown, state.layers[0].tagset.by_name[tag].id)
    return [one.name for one in completer.complete(typed)]


@pytest.mark.parametrize(
    ("typed", "first"),
    [
        ("gen", "Case=Gen|Gender=Masc|Number=Sing"),
        ("PL ge", "Case=Gen|Gender=Masc|Number=Plur"),
        ("instrumental", "Case=Ins|Gender=Masc|Number=Sing"),
        ("-masc", "Case=Nom|Number=Sing"),
        ("Class=7", "Case=Nom|Class=7|Gender=Masc|Number=Sing"),
        ("Number=Plur|Case=Gen", "Number=Plur|Case=Gen"),
    ],
)
def test_typed_values_change_only_their_own_attributes(typed, first):
    assert offered(typed)[0] == first


def test_a_change_that_no_such_word_has_gives_way_to_the_nearest_bundle_that_one_has():
    assert offered("imp", "VerbForm=Inf", "VERB")[:2] == [
        "Mood=Imp|Person=2|VerbForm=Fin",
        "Mood=Imp|VerbForm=Inf",
    ]


def test_an_attribute_offers_all_its_universal_values():
    assert "Case=Erg|Gender=Masc|Number=Sing" in offered("case")


def test_a_new_bundle_has_the_corpus_own_order_of_attributes():
    own = "NOMB.=s|GENRE=m|CAS=r"
    words = [("NOUN", own), ("NOUN", "NOMB.=p|CAS=n")]
    assert offered("n", own, words=words)[0] == "NOMB.=s|GENRE=m|CAS=n"


def test_a_bundle_that_does_not_parse_is_found_by_a_part_and_typed_whole():
    words = [("NOUN", "ncms"), ("NOUN", "ncfp")]
    assert offered("cfp", "ncms", words=words) == ["ncfp", "cfp"]


def test_a_lemma_is_completed_whatever_its_accents_and_the_commonest_comes_first():
    state = layer(LayerKind.LEMMA, [("N", "awo"), ("N", "àwọn"), ("N", "àwọn"), ("N", "ilé")])
    found = completer_for(state).complete("aw")
    assert [(one.name, one.count) for one in found] == [("aw", 0), ("àwọn", 2), ("awo", 1)]


def test_a_value_that_says_nothing_by_itself_is_shown_with_its_attribute():
    assert briefly(Tag("Number=Plur|Number[psor]=Sing|Poss=Yes")) == "Plur Sing[psor] Poss"


def test_a_list_of_allowed_lemmas_reads_as_people_save_it(tmp_path):
    path = write(tmp_path / "list.txt", "New York\t12\r\n\r\n,\r\nàwọn \r\n,\r\n", "utf-8-sig")
    assert read_allowed(path) == ["New York", ",", "àwọn"]
    with pytest.raises(FileError, match="lists no values"):
        read_allowed(write(path, "\n\n"))


def test_an_attribute_typed_in_small_letters_is_the_corpus_own():
    own = "NOMB.=s|CAS=r"
    assert offered("cas=r", "NOMB.=s", words=[("NOUN", own)])[:-1] == [own, "CAS=r"]
