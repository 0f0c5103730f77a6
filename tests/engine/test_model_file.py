import random
import struct
import zlib
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from hmmdesk.engine import Labels, Model, ModelError, Settings, Text, train
from tests.engine.languages import (
    TAGSET,
    accuracy,
    all_rows,
    changed,
    corpus,
    names,
    parse,
    sentences,
)

SIGNATURE = 16


@pytest.fixture(scope="module")
def model():
    return train(*corpus(100)).model()


@pytest.mark.parametrize("plain", [False, True])
def test_a_saved_model_is_the_same_model(plain):
    text, gold = corpus(100)
    tagger = train(text, gold, Settings(plain=plain))
    data = tagger.model().with_notes({"letters": "’"}).to_bytes()
    loaded = Model.from_bytes(data)
    assert loaded.to_bytes() == data
    assert (loaded.tagset, loaded.plain, dict(loaded.notes)) == (TAGSET, plain, {"letters": "’"})
    assert loaded.known_words == set(text.vocabulary)
    assert_allclose(all_rows(loaded.tagger(text), gold), all_rows(tagger, gold), atol=1e-4)
    assert_allclose(loaded.tagger(text).best()[1], tagger.best()[1], atol=1e-4)


def test_a_model_of_the_first_file_version_still_knows_endings_and_reranker():
    old = Model.from_bytes(Path(__file__).with_name("version-1.hmmodel").read_bytes())
    text, _ = parse(["zivi", "zivo", "zivas", "a of w", "b of w"])
    expected = ["ADJ", "NOUN", "VERB", "X", "P", "ONE", "X", "P", "TWO"]
    assert names(old.tagger(text)) == expected


def test_a_model_tags_new_text_however_short(model):
    text, gold = corpus(100, seed=5)
    assert accuracy(model.tagger(text), gold) > 0.99
    assert names(model.tagger(parse(["la zivi zivo"])[0])) == ["DET", "ADJ", "NOUN"]
    assert names(model.tagger(Text.encode([], []))) == []


def test_a_starting_model_suggests_the_same_under_a_wider_reordered_tagset(model):
    text, _ = corpus(50, seed=5)
    blank = Labels.blank(len(text.words), ("NEW", *reversed(TAGSET)))
    started, alone = train(text, blank, Settings(start=model)), model.tagger(text)
    assert names(started) == names(alone)
    assert_allclose(started.best()[1], alone.best()[1], atol=0.05)
    assert_array_equal(started.seen, alone.seen)


def test_one_correction_outweighs_a_starting_model_and_is_saved(model):
    text, blank = parse(["la bero beras sur un bero .", "un bero beras sur la bero ."], TAGSET)
    tagger = train(text, blank, Settings(start=model))
    corrected = changed(blank, 3, "VERB")
    relearnt = train(text, corrected, Settings(start=model))
    saved = Model.from_bytes(relearnt.model().to_bytes())
    assert names(tagger)[10] == "ADP"
    for each in (tagger.recount(corrected), relearnt, saved.tagger(text)):
        assert names(each)[10] == "VERB"
    assert saved.known_words >= model.known_words


def test_a_starting_model_gains_new_tags_and_words(model):
    lines = [line.replace("./PUNCT", "oho/INTJ ./PUNCT") for line in sentences(10, seed=7)]
    text, labels = parse(lines, (*TAGSET, "INTJ"))
    grown = train(text, labels, Settings(start=model)).model()
    assert names(grown.tagger(parse(["la bero beras un bero oho ."])[0]))[-2] == "INTJ"


@pytest.mark.parametrize("plain", [False, True])
def test_either_kind_of_model_can_start_the_other(plain):
    start = train(*corpus(100), Settings(plain=not plain)).model()
    text, gold = corpus(50, seed=5)
    tagger = train(text, Labels.blank(len(gold.tags), TAGSET), Settings(plain, start=start))
    assert accuracy(Model.from_bytes(tagger.model().to_bytes()).tagger(text), gold) > 0.93


def test_a_tagset_that_lacks_a_tag_of_the_starting_model_is_refused(model):
    with pytest.raises(ModelError, match="'ADJ'"):
        train(*parse(["la/DET"]), Settings(start=model))


@pytest.mark.parametrize("data", [b"", b"PK\x03\x04", b"la/DET bero/NOUN\n" * 9])
def test_a_foreign_file_is_refused(data):
    with pytest.raises(ModelError, match="not an hmmdesk model"):
        Model.from_bytes(data)


def test_a_newer_model_says_so(model):
    data = bytearray(model.to_bytes())
    data[SIGNATURE] = 3
    with pytest.raises(ModelError, match="newer version"):
        Model.from_bytes(bytes(data))


def test_a_cut_lengthened_or_altered_file_is_refused(model):
    data = model.to_bytes()
    damaged = [data[:end] for end in (SIGNATURE, SIGNATURE + 12, 200, len(data) - 1)]
    for at in (SIGNATURE + 4, SIGNATURE + 11, 100, len(data) // 2, len(data) - 1):
        damaged.append(data[:at] + bytes([data[at] ^ 0x55]) + data[at + 1 :])
    for each in (*damaged, data + b"\0"):
        with pytest.raises(ModelError, match="damaged"):
            Model.from_bytes(each)


def test_wrong_contents_under_a_right_checksum_are_refused_or_harmless():
    text, gold = corpus(2)
    data = train(text, gold).model().to_bytes()
    body, chance, refused = zlib.decompress(data[SIGNATURE + 12 :]), random.Random(0), 0
    for _ in range(120):
        altered = bytearray(body)
        altered[chance.randrange(4000)] = chance.randrange(256)
        head = data[: SIGNATURE + 4] + struct.pack("<Q", len(body))
        try:
            loaded = Model.from_bytes(head + zlib.compress(altered, 0))
        except ModelError:
            refused += 1
        else:
            assert np.isfinite(loaded.tagger(text).best()[1]).all()
    assert refused > 30
