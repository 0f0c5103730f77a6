import pytest

from hmmdesk.formats import ChoiceNeeded, losses
from tests.formats.samples import BEES, lines_reported, read, retag, said, shown


@pytest.mark.parametrize(
    "text",
    [
        "word,tag\nBees,NOUN\nhum,VERB\n.,PUNCT\n,\nGo,VERB\n",
        "Bees;NOUN\nhum;VERB\n.;PUNCT\nGo;VERB",
        "Bees|NOUN\nhum|VERB\n.|PUNCT\n\nGo|VERB\n",
        "sep=;\nPOS;Token\nNOUN;Bees\nVERB;hum\nPUNCT;.\nVERB;Go\n",
        "My field notes,,\n,,\nWord,Gloss,POS\nBees,x,NOUN\nhum,y,VERB\n.,,PUNCT\nGo,z,VERB\n",
        "Exported,3 May\nWord,POS\nBees,NOUN\nhum,VERB\n.,PUNCT\nGo,VERB\n",
        "Sentence #,Word,POS,Tag\nS 1,Bees,NOUN,O\n,hum,VERB,O\n,,,\n,.,PUNCT,O\nS 2,Go,VERB,O\n",
        "sent_id,form,upos\n1,Bees,NOUN\n1.0,hum,VERB\n１,.,PUNCT\n2,Go,VERB\n",
        ",0,1\n0,Bees,NOUN\n1,hum,VERB\n2,.,PUNCT\n3,Go,VERB\n",
        '"word", "pos"\n"Bees", "NOUN"\n"hum", "VERB"\n".", "PUNCT"\n"Go", "VERB"\n',
        'word,note,pos\nBees,"two\nlines, ""quoted""",NOUN\nhum,,VERB\n.,,PUNCT\nGo,,VERB\n',
        'word\tnote\tpos\nBees\t"two\nlines"\tNOUN\nhum\t\tVERB\n.\t\tPUNCT\nGo\t\tVERB\n',
        '"Bees"\t"NOUN"\n"hum"\t"VERB"\n"."\t"PUNCT"\n"Go"\t"VERB"\n',
        "word,pos\nBees,NOUN\nhum,VERB\n.,PUNCT\nword,pos\nGo,VERB\n",
        "Слово;Часть речи\nBees;NOUN\nhum;VERB\n.;PUNCT\nGo;VERB\n",
        "| word | pos |\n|---|---|\n| Bees | NOUN |\n|hum|VERB|\n|.|PUNCT|\n|Go|VERB|\n",
        "sentence,n,word,pos\n1,1,Bees,NOUN\n1,2,hum,VERB\n1,3,.,PUNCT\n1,1,Go,VERB\n",
        "```csv\nBees,NOUN\nhum,VERB\n.,PUNCT\nGo,VERB\n```\n",
    ],
)
def test_tables_as_people_keep_them(text):
    document = read(text)
    assert shown(document) == BEES
    assert retag(document, {0: "X"}).decode() == text.replace("NOUN", "X")


def test_a_title_is_reported():
    assert lines_reported(read("Bee story\nword,pos\nBees,NOUN\n")) == [1]
    assert lines_reported(read("Story,\n" + "Bees,NOUN\nhum,VERB\n" * 4)) == [1]


def test_the_word_word_is_not_a_heading():
    assert shown(read("word,NOUN\ntag,NOUN\nhum,VERB\n")) == ["word/NOUN tag/NOUN hum/VERB"]


def test_a_heading_in_unknown_words_is_told_by_standing_out():
    document = read("neno,aina\n" + "nyuki,NOUN\nanaimba,VERB\nsana,ADV\n" * 8, "a.csv")
    assert (len(document.words), lines_reported(document)) == (24, [1])


def test_commas_and_quotation_marks_as_words_with_or_without_quoting():
    expected = ['He/PRON ,/PUNCT "/PUNCT 1,000/NUM "/PUNCT']
    assert (
        shown(read('word,pos\nHe,PRON\n",",PUNCT\n"""",PUNCT\n"1,000",NUM\n"""",PUNCT\n'))
        == expected
    )
    assert shown(read('word,pos\nHe,PRON\n,,PUNCT\n",PUNCT\n1,000,NUM\n",PUNCT\n')) == expected


@pytest.mark.parametrize("mark", ",\t")
def test_a_quoted_passage_is_not_one_cell(mark):
    text = 'word,pos\n"Go,VERB\nhome,ADV\nnow",ADV\n'.replace(",", mark)
    assert read(text).words == ['"Go', "home", 'now"']


def test_a_tag_with_the_delimiter_is_quoted():
    assert retag(read("word,pos\nBees,NOUN\n"), {0: "N,PL"}) == b'word,pos\nBees,"N,PL"\n'


def test_a_table_without_tags_gains_a_column_with_a_heading():
    data = retag(read("sentence,word\r\n1,Bees\r\n1,hum\r\n"), {1: "VERB"})
    assert data == b"sentence,word,POS\r\n1,Bees\r\n1,hum,VERB\r\n"
    assert shown(read(data)) == ["Bees hum/VERB"]


def test_columns_are_chosen_by_name_or_number():
    text = "word,UPOS,XPOS,mine\nBees,NOUN,NNS,a\n"
    tags = [read(text, column=column).tags[0] for column in (None, "xpos", "Mine", "3")]
    assert tags == ["NOUN", "NNS", "a", "NNS"]
    with pytest.raises(ChoiceNeeded, match="no column 'yours'"):
        read(text, column="yours")


def test_a_tab_that_has_moved_a_tag_is_reported_and_a_remark_is_not():
    document = read(
        "word\ttag\nBees\tNOUN\nhum\tloudly\tVERB\n.\tPUNCT\nGo\tVERB\tsure?\nup\tADV\n"
    )
    assert lines_reported(document) == [3]
    assert "it has 3 columns instead of 2, but was read" in said(document)


@pytest.mark.parametrize("mark", [",", "\t"])
def test_a_tag_like_a_formula_stays_text_in_an_existing_table(mark):
    text = "Word,POS\nthey,+PL\nrun,V\n(,N\nfar,N\n".replace(",", mark)
    document, tags = read(text), ["+PL", "=SUM(A1)", "-LRB-", "+PL"]
    data = retag(document, dict(enumerate(tags)))
    cells = [line.split(mark)[1] for line in data.decode().splitlines()[1:]]
    assert cells == ["+PL", "'=SUM(A1)", "-LRB-", "+PL"]
    assert read(data).tags == tags
    assert "apostrophe" in losses(document, tags, document.source.options.format)[0]


def test_a_tsv_file_that_is_plain_columns_is_warned_of_formulas():
    document = read("they\tPRON\nrun\tVERB\n", "a.tsv")
    assert losses(document, ["PRON", "=SUM(A1)"], "columns") == [
        "A spreadsheet would take tags such as '=SUM(A1)' for formulas."
    ]
