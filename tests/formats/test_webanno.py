import pytest

from tests.formats.samples import WEBANNO, read, said, shown


def test_webanno_layers_escapes_and_offsets():
    document = read(WEBANNO)
    assert shown(document) == ["Ana_B/NNP rows ./.", "Go"]
    assert document.space_after.tolist() == [True, False, True, True]
    assert read(WEBANNO, column="upos").tags == ["PROPN", "VERB", "PUNCT", None]
    assert read(WEBANNO, column="NamedEntity.value").tags[0] == "PER"


def test_webanno_without_a_tag_layer_is_untagged():
    document = read(WEBANNO.replace("pos.POS|coarseValue|PosValue", "Topic|kind|weight"))
    assert set(document.tags) == {None}
    assert "no part-of-speech layer" in said(document)


@pytest.mark.parametrize("line_end", ["\r", "\r\n"])
def test_webanno_layers_are_found_with_any_line_ends(line_end):
    assert shown(read(WEBANNO.replace("\n", line_end))) == ["Ana_B/NNP rows ./.", "Go"]
