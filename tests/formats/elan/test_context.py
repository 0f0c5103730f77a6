"""What an ELAN file says of its sentences."""

from hmmdesk.formats import read_context
from tests.formats.elan.files import SUBDIVISION, conversation, glossed
from tests.formats.samples import read, stored


def lines_of(text, **options):
    lines = read_context(stored(read(text, **options))).lines
    return {f"{line.kind} {line.name}".strip(): list(texts) for line, texts in lines.items()}


def test_each_sentence_has_its_reference_speaker_time_translation_and_notes():
    file = conversation("A: kai/n nu", "B: e")
    file.tiers["ref@A"].set("PARTICIPANT", "Mara")
    file.under(file.tier("note@A", "ref@A"), "a1", "She\n laughs.")
    file.timed(file.tier("Translation@B", LANG_REF="fra"), "Oui.", 2000, 3500)
    assert lines_of(file.text()) == {
        "reference": ["talk.1", "talk.2"],
        "speaker": ["Mara", "B"],
        "time": ["00:00.0", "00:02.0"],
        "translation eng": ["Turn 1.", "Turn 2."],
        "translation fra": ["", "Oui."],
        "comment note": ["She laughs.", ""],
    }


def test_morphemes_are_grouped_by_their_word():
    groups = read_context(stored(read(glossed().text()))).groups
    assert groups == [(0, 1, "kainu"), (2, 2, "po"), (3, 3, "ta")]
    assert not read_context(read(glossed().text(), unit="words")).groups


def test_morphemes_that_belong_to_no_word_are_shown_as_lines():
    file = conversation("A: kainu po", words=None)
    morphemes = file.under(file.tier("mb@A", "tx@A", SUBDIVISION), "a2", "kai", "-nu", "po")
    file.tier("ge@A", "mb@A")
    for name, gloss in zip(morphemes, ["dog", "PL", "go"], strict=True):
        file.under("ge@A", name, gloss)
    lines = lines_of(file.text())
    assert (lines["comment mb"], lines["comment ge"]) == (["kai -nu po"], ["dog PL go"])
    assert "comment mb" not in lines_of(file.text(), unit="morphemes")
