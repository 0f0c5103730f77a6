"""What the formats without morphemes say of their sentences."""

import pytest

from hmmdesk.formats import read_context
from tests.formats.samples import conllu_rows, read, stored, tei, workbook


def lines_of(document):
    """By `kind` or `kind:name`."""
    lines = read_context(stored(document)).lines
    return {f"{line.kind}:{line.name}".rstrip(":"): list(texts) for line, texts in lines.items()}


def commented(*sentences):
    rows = [row for comments in sentences for row in (*comments, "1 a X", "2 b X", "")]
    return read(conllu_rows(*rows), format="conllu")


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_conllu_comments_belong_to_the_sentence_below(ending):
    text = conllu_rows(
        *("# newdoc id = river", "", "# sent_id = r.1", "# speaker_id = A", "# text = a"),
        *("# text_en = One  = two.", "# translit = a", "1 a X", ""),
        *("# newdoc id = d2", "# title = Öl", "#sent_id=r.2", "# note = odd", "# note = very"),
        *("1 b X", "", "# speaker = nobody"),
    )
    assert lines_of(read(text.replace("\n", ending).encode("utf-16"))) == {
        "heading": ["river", "Öl"],
        "reference": ["r.1", "r.2"],
        "speaker": ["A", ""],
        "translation:en": ["One = two.", ""],
        "comment:note": ["", "odd very"],
    }


@pytest.mark.parametrize(
    ("key", "name"),
    [
        ("text_fr", ":fr"),
        ("text[eng]", ":en"),
        ("text_pt-BR", ":pt-BR"),
        ("text_id", ":id"),
        ("english_text", ":en"),
        ("translation", ""),
        ("translation_free", ":free"),
    ],
)
def test_a_translation_is_known_by_its_key(key, name):
    assert lines_of(commented([f"# {key} = I go"])) == {f"translation{name}": ["I go"]}


@pytest.mark.parametrize(
    "comment",
    [
        *(
            f"# {key} = i go"
            for key in ("text_ortho", "text_lat", "text[ru-Latn]", "phonetic_text")
        ),
        "# text_id = 17",
        "# speaker",
        "# sent_timecode = soon",
    ],
)
def test_other_comments_are_no_context(comment):
    assert lines_of(commented([comment])) == {}


@pytest.mark.parametrize(("ids", "kept"), [("123", False), ("012", False), ("124", True)])
def test_a_running_number_is_no_reference(ids, kept):
    document = commented(*([f"# sent_id = {number}"] for number in ids))
    assert lines_of(document) == ({"reference": list(ids)} if kept else {})


def test_spoken_treebanks_give_times_in_milliseconds():
    rows = ["# sent_timecode = 68270, 68932", "1 a X _ AlignBegin=0", ""]
    rows += ["1 b X _ AlignBegin=161200|AlignEnd=161900", "2 c X _ AlignBegin=161900", ""]
    assert lines_of(read(conllu_rows(*rows))) == {"time": ["01:08.3", "02:41.2"]}


def test_ranges_that_fit_their_words_are_groups():
    rows = ["1 a X", "2-3 del", "2 de X", "3-4 overlap", "3 el X", "3.1 e X", "4 b X", ""]
    rows += ["1-3 beyond", "1 c X", "2 d X", "", "1-2 al", "1 a X", "2 el X", ""]
    assert read_context(read(conllu_rows(*rows))).groups == [(1, 2, "del"), (6, 7, "al")]


def words(text):
    return "".join(f"<w pos='X'>{word}</w> " for word in text.split())


def test_a_column_file_has_the_comments_of_conllu():
    text = "# sent_id = a\n# text_en = Go\n#\tSYM\ngo\tVB\n\n# sent_id = b\nsit\tVB\n"
    assert lines_of(read(text)) == {"reference": ["a", "b"], "translation:en": ["Go", ""]}


def test_webanno_has_sentence_ids():
    text = "#FORMAT=WebAnno TSV 3.3\n\n\n#Sentence.id=x\n#Text=a\n1-1\t0-1\ta\n\n"
    assert lines_of(read(text + "#Text=b\n2-1\t2-3\tb\n")) == {"reference": ["x", ""]}


def test_tei_has_titles_speakers_and_the_line_on_which_a_sentence_begins():
    header = "<teiHeader><titleStmt><title>Play</title><title>Sub</title></titleStmt></teiHeader>"
    body = (
        "<div><head>Preface</head><p>No words</p></div><div><head>Act <hi>&amp;</hi> I</head>"
        f"<sp who='#ham'><speaker>Hamlet</speaker><l n='7'>{words('a . b')}</l>"
        f"<l n='8'>{words('c . d .')}</l></sp><!-- <sp who='x'> --></div>"
        f"<div><head>{words('e')}</head><sp><speaker>Ghost.</speaker><l n='9'>{words('f')}</l></sp>"
    )
    assert lines_of(read(f"<TEI>{header}<text>{body}</div></text></TEI>")) == {
        "heading": ["Play: Act & I", "", "", "", ""],
        "reference": ["7", "7", "8", "", "9"],
        "speaker": ["ham", "ham", "ham", "", "Ghost"],
    }


def test_line_breaks_are_cited_where_sentences_are_only_counted():
    body = f"<lb n='5'/><s n='1'>{words('a')}<lb n='6'/>{words('b')}</s><s n='2'>{words('c')}</s>"
    assert lines_of(read(tei(body))) == {"reference": ["5", "6"]}


def test_a_vertical_file_has_documents_and_ids_though_it_closes_nothing():
    text = '<doc id="d1" title="A &amp; B">\n<s id="a" speaker="M">\ngo\tVB\n<s id="b">\nsit\tVB\n'
    assert lines_of(read(text + '<doc id="d2">\n<s id="c">\nrun\tVB\n', format="vertical")) == {
        "heading": ["A & B", "", "d2"],
        "reference": ["a", "b", "c"],
        "speaker": ["M", "", ""],
    }


def table(format, *rows):
    rows = [row.split(",") for row in rows]
    if format == "xlsx":
        return read(workbook(notes=[["Read me"]], text=rows), "a.xlsx", sheet="text")
    mark = "," if format == "csv" else "\t"
    return read("".join(mark.join(row) + "\n" for row in rows), f"a.{format}")


@pytest.mark.parametrize("format", ["csv", "tsv", "xlsx"])
def test_columns_that_hold_for_whole_sentences_are_context_and_glosses_are_not(format):
    rows = ["doc,sentence_id,word,pos,speaker,English,translation", "d,s1,mi,PRON,A,I,I go"]
    rows += ["d,s1,ta,VERB,A,go,", "d,s2,yu,PRON,B,you,You sit", "d,s2,su,VERB,B,sit,You sit"]
    assert lines_of(table(format, *rows)) == {
        "heading": ["d", ""],
        "reference": ["s1", "s2"],
        "speaker": ["A", "B"],
        "translation": ["I go", "You sit"],
    }


@pytest.mark.parametrize("format", ["csv", "tsv", "xlsx"])
@pytest.mark.parametrize(
    ("texts", "tags"),
    [
        (["ŋŋŋŋŋŋ ta ka .", "Yu su na ."], ["", ""]),
        (["ŋŋŋŋŋŋ/NN ta/VB ka/IN", "Yu/NN su/VB na/IN"], ["", ""]),
        (["ŋŋŋŋŋŋ ta ka", "Yu su na"], ["NN VB IN", "NN VB IN"]),
    ],
)
def test_a_table_with_a_sentence_a_row_has_its_other_cells(format, texts, tags):
    rows = [f"r{at},{texts[at % 2]},{tags[at % 2]},t{at}" for at in range(6)]
    document = table(format, "id,text,tags,English", *rows)
    assert document.source.options.format == "cells"
    assert lines_of(document) == {
        "reference": [f"r{at}" for at in range(6)],
        "translation:en": [f"t{at}" for at in range(6)],
    }


def test_json_fields_that_are_no_lists_are_context():
    text = '{"id": "a", "tokens": ["x"], "speaker": ["M"], "translation": {"fr": "Va"}}\n'
    text += '{"id": 7, "tokens": ["y"], "meta": {"speaker": "F"}, "text": "y"}\n'
    assert lines_of(read(text)) == {
        "reference": ["a", "7"],
        "speaker": ["", "F"],
        "translation:fr": ["Va", ""],
    }
