"""A text from another format keeps its context and morphemes as CoNLL-U."""

import io
import re
from dataclasses import replace

import pytest
from udtools.validator import Validator

from hmmdesk.errors import FileError
from hmmdesk.formats import (
    FORMATS,
    ContextKind,
    ContextLine,
    Group,
    Layer,
    LayerKind,
    SourceContext,
    TaggedDocument,
    losses,
    read_context,
    read_layer,
    write,
    write_many,
)
from hmmdesk.formats.core.context_names import HEADING, REFERENCE, SPEAKER, TIME
from hmmdesk.formats.core.format import LossRules
from hmmdesk.formats.core.values import SourceValues
from tests.formats.samples import conllu_rows, read
from tests.formats.text_edits import TextEdits

ENGLISH, FREE = (ContextLine(ContextKind.TRANSLATION, name) for name in ("en", "free"))
NOTE = ContextLine(ContextKind.COMMENT, "nt")


@pytest.fixture
def interlinear(monkeypatch):
    """Makes a document of a format that has just this context and these columns."""

    def make(text, sentences, groups=(), columns=None, name="field notes"):
        class Values(SourceValues):
            def of_word(self):
                return lambda word: {key: cells[word] for key, cells in (columns or {}).items()}

            def context(self):
                groups_ = [Group(*group) for group in groups]
                return SourceContext.of(self.document.lengths, sentences, groups_)

        rules = LossRules(lambda *_: "translations and tiers")
        format = replace(FORMATS["text"], name=name, values=Values, losses=rules)
        monkeypatch.setitem(FORMATS, name, format)
        document = read(text, name, format="text", sentence_per_line=True)
        options = replace(document.source.options, format=name)
        return replace(document, source=replace(document.source, options=options))

    return make


@pytest.fixture(scope="module")
def valid(tmp_path_factory):
    """At level 2, once each word has a tag and hangs on the first."""
    path, report = tmp_path_factory.mktemp("ud") / "new.conllu", io.StringIO()
    validator = Validator(lang="ud", level=2, output=report)

    def hung(row):
        return row[1] + ("X\t_\t_\t0\troot" if row[2] == "1" else "X\t_\t_\t1\tdep")

    def check(data):
        text = data.decode()
        path.write_bytes(re.sub(r"(?m)^((\d+)\t[^\t]+\t_\t)(?:_\t){4}_", hung, text).encode())
        assert validator.validate_files([str(path)]).passed(), report.getvalue()
        return text

    return check


def exported(*documents):
    return write_many([(document, document.tags) for document in documents], "conllu")


def comments(text, key):
    return re.findall(rf"(?m)^# {key} = (.*)", text)


def test_the_context_is_written_by_the_conventions_and_read_back(interlinear, valid):
    first = {HEADING: "The river", REFERENCE: "river 1/2", SPEAKER: "A", ENGLISH: "I saw."}
    second = {REFERENCE: "r2", TIME: "02:41.2", FREE: "Yes!", NOTE: "loud"}
    document = interlinear("mitala.\nio!", [first, second])
    data = write(document, document.tags, "conllu")
    assert valid(data).startswith(
        "# newdoc id = The_river\n# title = The river\n# sent_id = river_1_2\n"
        "# original_ref = river 1/2\n# text = mitala.\n# speaker = A\n# text_en = I saw.\n1\t"
    )
    assert read_context(read(data)).lines == read_context(document).lines


def test_ids_are_unique_where_references_repeat_or_lack(interlinear, valid):
    references = ["a", "a", "a-2", "", "4", "é", "e\u0301"]
    document = interlinear("x\n" * 7, [{REFERENCE: text} for text in references])
    ids = comments(valid(exported(document)), "sent_id")
    assert ids == ["a", "a-3", "a-2", "4-2", "4", "é", "é-2"]
    treebank = read(conllu_rows("# sent_id = a", "# text = x", "1 x", ""))
    assert len(comments(valid(exported(document, document)), "sent_id")) == 14
    assert len(comments(valid(exported(document, treebank, document)), "sent_id")) == 15


@pytest.mark.parametrize(
    ("texts", "keys"),
    [
        ({"ft": "They saw the river", "lt": "the river they saw"}, ["text_en", "translation_lt"]),
        ({"ft": "Ils ont vu le fleuve", "rus": "Они видели"}, ["translation_ft", "text_ru"]),
        ({"Free text": "They saw the river", "eng": "See"}, ["translation_Free_text", "text_en"]),
    ],
)
def test_a_translation_is_given_a_language_only_if_that_is_known(interlinear, texts, keys):
    said = {ContextLine(ContextKind.TRANSLATION, name): text for name, text in texts.items()}
    assert re.findall(r"# (\w+)", exported(interlinear("x", [said])).decode())[2:] == keys


def test_a_heading_may_follow_a_word_without_a_space(interlinear, valid):
    document = interlinear("a\nb", [{}, {HEADING: "Two"}])
    document.space_after[0] = False
    assert comments(valid(exported(document)), "newdoc id") == ["Two"]


MORPHEMES = ("mi tala ka.\nsu n yu", [{ENGLISH: "I saw."}, {REFERENCE: "b", ENGLISH: "You sit"}])
WORDS = [(0, 2, "Mitalka"), (3, 3, "."), (4, 5, "sun"), (6, 6, "Yu")]


def test_a_word_of_several_morphemes_is_a_multiword_token(interlinear, valid):
    glosses = ["1SG", "look at", "LOC", "", "sit", "PRS", "2SG"]
    document = interlinear(*MORPHEMES, WORDS, {"gloss": glosses})
    text = valid(exported(document))
    assert comments(text, "text") == ["Mitalka.", "sun yu"]
    assert comments(text, "text_ortho") == ["sun Yu"]
    again = read(text)
    assert again.words == document.words
    assert read_context(again).groups == [WORDS[0], WORDS[2]]
    assert read_layer(again, "misc:Gloss") == glosses


def test_a_word_with_a_space_in_it_is_no_multiword_token(interlinear, valid):
    text = valid(exported(interlinear("a b", [{}], [(0, 1, "A B")])))
    assert (comments(text, "text"), comments(text, "text_ortho")) == (["a b"], ["A B"])


def test_the_context_follows_text_edits(interlinear, valid):
    edits = TextEdits(interlinear(*MORPHEMES, WORDS))
    document = edits.break_before(6).split(4, "s", "u").merge(1).break_before(2).rewritten
    text = valid(exported(document))
    assert comments(text, "text") == ["Mitalka", ".", "sun", "yu"]
    assert comments(text, "sent_id") == ["1", "2", "b", "b-2"]
    assert comments(text, "text_en") == ["I saw.", "I saw.", "You sit", "You sit"]
    assert read_context(read(text)).groups == [(0, 1, "Mitalka"), (3, 5, "sun")]


COLUMNS = {"morphemes": ["mi-tala", "yu"], "morpheme gloss:fr": ["1SG-voir", "a|b"]}
COLUMNS |= {"morpheme tag": ["pfx-v", "pro"], "gloss": ["I saw", ""]}


@pytest.mark.parametrize("role", ["none", "layers", "shown"])
def test_morphemes_go_to_misc_whether_or_not_they_are_layers(interlinear, valid, role):
    document = interlinear("mitala yu", [{}], columns=COLUMNS)
    names = ["morphemes", "morpheme gloss:fr"] if role == "shown" else ["morphemes"]
    layers = {Layer(name, LayerKind.GLOSS, read_only=True): COLUMNS[name] for name in names}
    part = TaggedDocument(document, document.tags, **({} if role == "none" else {role: layers}))
    rows = valid(write_many([part], "conllu")).splitlines()[2:4]
    assert [row.split("\t")[9] for row in rows] == [
        "Gloss=I saw|MGloss=1SG-voir|MSeg=mi-tala",
        "MSeg=yu",
    ]


def test_only_an_interlinear_text_may_have_spaces_in_its_tags():
    plain = read('{"tokens": ["mi"], "tags": ["poss  cl"]}')
    with pytest.raises(FileError, match="no space"):
        exported(plain)
    options = replace(plain.source.options, unit="morphemes")
    document = replace(plain, source=replace(plain.source, options=options))
    assert read(exported(document)).tags == ["poss_cl"]
    assert "get _ for their spaces" in losses(document, document.tags, "conllu")[-1]


def test_what_is_kept_is_not_said_to_be_lost(interlinear):
    document = interlinear("mitala yu", [{ENGLISH: "I saw you"}], columns=COLUMNS)
    kept, unfit = losses(document, document.tags, "conllu")
    assert kept.endswith(
        "morpheme gloss:fr, translations. The rest of the source's content is left out."
    )
    assert "'a|b'" in unfit
    assert "without the source's translations" in losses(document, document.tags, "jsonl")[0]
