import json

from tests.formats.samples import IN_PLACE, lines_reported, read, retag, shown


def test_patching_keeps_other_fields_and_spacing():
    text = '{ "note":"tags", "tags" :[ "A",null ],"tokens":["x","y"], "more": {"tags": []}}\r\n'
    assert retag(read(text), {1: "B"}).decode() == text.replace("null", '"B"')


def test_a_missing_list_of_tags_is_added():
    line = retag(read('{"tokens": ["x", "y"]}\n'), {1: "B"})
    assert json.loads(line) == {"tokens": ["x", "y"], "tags": [None, "B"]}


def test_numbered_tags_under_other_names_stay_numbers():
    document = read('{"words": ["x", "y"], "pos_tags": [4, 11], "ner_tags": [0, 0]}')
    assert document.tags == ["4", "11"]
    assert b'"pos_tags": [7, 11]' in retag(document, {0: "7"})


def test_bad_lines_are_skipped_and_reported():
    good = '{"tokens": ["x"], "tags": ["A"]}\n'
    document = read(good + '{"tokens": ["x"\n{"tokens": ["x", "y"], "tags": ["A"]}\n' + good)
    assert (shown(document), lines_reported(document)) == (["x/A", "x/A"], [2, 3])


def test_escapes_that_are_not_valid_unicode_do_not_reach_the_words():
    assert read('{"tokens": ["a\\ud800b", "c\\u0000d"]}').words == ["a\ufffdb", "c\ufffdd"]


def test_an_array_is_exported_as_lines_when_lines_are_asked_for():
    line = retag(read(IN_PLACE["json"]), {}, "jsonl")
    assert line.decode() == '{"tokens": ["Öl", "fließt"], "tags": ["NOUN", "VERB"]}\n'
