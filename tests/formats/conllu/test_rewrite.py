import conllu
import pytest

from hmmdesk.formats import losses, write, write_many
from tests.formats.samples import TREEBANK, conllu_rows, read, tabbed
from tests.formats.text_edits import TextEdits


def treebank(**options):
    return TextEdits(read(TREEBANK, **options))


def sentence(text, index):
    return text.written().split("\n\n")[index] + "\n"


def test_a_split_that_does_not_spell_the_word_becomes_a_multiword_token():
    assert sentence(treebank().split(15, "a", "el"), 2) == tabbed("""
        # sent_id = b
        # text = Row al shore!
        0.1 You you PRON PP _ _ _ 1:nsubj _
        1 Row row VERB VB _ 0 root 0:root _
        2-3 al _ _ _ _ _ _ _ _
        2 a a ADP IN _ 4 case 4:case _
        3 el _ _ _ _ 2 dep 2:dep _
        4 shore shore NOUN NN _ 1 obl 1:obl SpaceAfter=No
        5 ! ! PUNCT . _ 1 punct 1:punct _
    """)


def test_a_word_split_into_three_keeps_its_annotation_on_the_first_part_with_letters():
    text = treebank(column="xpos").respell(18, "'Done").split(18, "'", "Do", "ne")
    assert sentence(text, 3).endswith(
        tabbed("""
        1-3 Done _ _ _ _ _ _ _ _
        1 ' _ X _ _ 2 dep 2:dep _
        2 Do do VERB VB _ 0 root 0:root _
        3 ne _ X _ _ 2 dep 2:dep _
        """)
    )


def test_parts_that_spell_the_word_are_held_together_by_space_after():
    assert "\tDo\tdo\tVERB\tVB\t_\t0\troot\t0:root\tSpaceAfter=No\n2\tne\t" in (
        treebank().split(18, "Do", "ne").written()
    )


def test_a_merged_name_has_the_heads_annotation_and_both_lemmas():
    lines = sentence(treebank().merge(9, " "), 1).split("\n")
    assert lines[1] == "# text = New York can't wait"
    assert lines[3] == "1\tNew York\tNew York\tPROPN\tNP\t_\t4\tnsubj\t4:nsubj\tName=City|Gloss=new"
    assert lines[4].startswith("2-3\tcan't")


def test_merging_the_words_of_a_range_removes_it():
    written = sentence(treebank().merge(11), 1)
    assert "3-4" not in written
    assert "\n3\tcan't\tcannot\tAUX\t" in written


def test_respelling_changes_only_the_form_and_the_text():
    assert treebank().respell(4, "peer").written() == TREEBANK.replace(
        "del pier", "del peer"
    ).replace("5\tpier", "5\tpeer")


def test_a_split_sentence_gets_an_unused_id_a_root_and_its_empty_node():
    text = treebank().break_before(6)
    assert "# text = Mira rows del pier,\n# text_fr" in sentence(text, 0)
    assert sentence(text, 1) == tabbed("""
        # sent_id = a-3
        # text = Oren too.
        1 Oren Oren PROPN NP _ 0 root 0:root|1.1:nsubj _
        1.1 rows row VERB VB _ _ _ 1:dep _
        2 too too ADV RB _ 1 orphan 1.1:advmod SpaceAfter=No
        3 . . PUNCT . _ 1 punct 1:punct _
    """)


def test_the_root_of_a_joined_sentence_hangs_on_the_first():
    joined = conllu.parse(treebank().join_at(14).written())[1]
    assert joined.metadata == {"sent_id": "a-2", "text": "New York can't wait Row al shore!"}
    row = joined.filter(form="Row")[0]
    assert (row["id"], row["head"], row["deprel"]) == (6, 5, "parataxis")
    assert joined.filter(form="You")[0]["id"] == (5, ".", 1)


def test_references_in_misc_follow_the_words():
    assert "\tCopyOf=3\n" in treebank().split(0, "Mi", "ra").written()


def test_edits_that_were_reversed_by_hand_leave_the_bytes():
    text = treebank().merge(2).split(2, "de", "el").split(0, "Mi", "ra").merge(0)
    assert text.origins[2] == text.origins[3]
    assert text.written() == TREEBANK
    assert text.rewritten.tags == text.document.tags
    roundabout = treebank().merge(14).respell(14, "Row").split(15, "al", "shore")
    roundabout.spaces = text.spaces
    assert roundabout.written() == TREEBANK


def test_a_sentence_that_is_as_it_was_keeps_its_bytes_beside_a_tangled_one():
    text = treebank().join_at(14).merge(13, " ").split(13, "wait", "Ro", "w").break_before(14)
    assert sentence(text, 1) == sentence(treebank(), 1)


def test_heads_stay_empty_where_they_were():
    source = conllu_rows("1 Go VERB", "2 home ADV", "", "1 Now ADV", "")
    written = TextEdits(read(source, "a.conllu")).join_at(2).split(0, "G", "o").written()
    assert written == conllu_rows("1 G VERB _ SpaceAfter=No", "2 o", "3 home ADV", "4 Now ADV", "")


def test_a_text_that_says_more_than_space_after_keeps_its_spacing():
    source = conllu_rows("# text = Yes, go!", "1 Yes", "2 ,", "3 go", "4 !", "")
    assert TextEdits(read(source)).respell(2, "run").written().startswith("# text = Yes, run!\n")


def test_every_row_of_conllu_plus_keeps_its_eleven_columns():
    declared = "# global.columns = ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC SEM:NE\n"
    source = declared + conllu_rows("1 New X", "2 York X", "3 al X", "").replace("_\n", "_\t*\n")
    written = TextEdits(read(source)).merge(0, " ").split(1, "a", "el").written()
    assert written.startswith(declared)
    assert [line.count("\t") for line in written.splitlines()[1:-1]] == [10] * 4


def test_conllx_gets_no_ranges_and_no_misc():
    source = tabbed("1 al _ P P _ 2 prep _ _\n2 sea _ N N _ 0 ROOT _ _")
    assert TextEdits(read(source, "old.conll")).split(0, "a", "el").break_before(
        2
    ).written() == tabbed(
        "1 a _ P P _ 0 ROOT _ _\n2 el _ _ _ _ 1 dep _ _\n\n1 sea _ N N _ 0 ROOT _ _"
    )


def test_a_new_form_is_composed_as_the_format_requires():
    assert "\tDon\u00e9\t" in treebank().respell(18, "Done\u0301").written()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (treebank().join_at(18), "would lose the file's '# newpar'"),
        (TextEdits(read(TREEBANK.encode("cp1252"), encoding="cp1252")).respell(0, "Ωra"), "no 'Ω'"),
        (
            TextEdits(read(TREEBANK.replace("\t", " "), format="conllu")).merge(9, " "),
            "Spaces separate",
        ),
        (TextEdits(read(TREEBANK.replace("3\tshore", "7\tshore"))).merge(14), "out of sequence"),
        (TextEdits(read(TREEBANK.replace("\t5\taux", "\t9\taux"))).merge(9), "a word 9"),
        (treebank(word_column="lemma").merge(0), "read from LEMMA"),
        (treebank().respell(0, "a\tb"), "control code"),
    ],
)
def test_an_obstacle_is_named_and_the_file_is_then_written_anew(text, cause):
    assert cause in text.obstacle
    rewritten = text.rewritten
    said = " ".join(losses(rewritten, rewritten.tags, "conllu"))
    assert cause in said
    assert "(such as dependencies) is left out" in said
    expected = [" ".join(word.split()) for word in text.words]
    assert read(write(rewritten, rewritten.tags)).words == expected
    other = read(TREEBANK)
    joined = write_many([(other, other.tags), (rewritten, rewritten.tags)], "conllu")
    assert read(joined).words == other.words + expected
