import pytest

from hmmdesk.formats import tag_typos

COMMON = {"NOUN": 900, "VERB": 500, "ADJ": 200, "ADP": 200, "ADV": 150, "PRON": 100, "PROPN": 3}


@pytest.mark.parametrize(
    "typo", ["noun.", "Noun", "NOUN ", "NUON", "NOUNN", "NON", "NОUN", "ＮＯＵＮ"]
)
def test_typos_are_pointed_out(typo):
    assert tag_typos(COMMON | {typo: 2}) == {typo: "NOUN"}


def test_an_established_tag_wins_however_rare():
    assert tag_typos({"Noun": 50, "NOUN": 1}, ["NOUN"]) == {"Noun": "NOUN"}
    assert tag_typos({"Noun": 1, "NOUN": 50}, ["NOUN", "Noun"]) == {}


@pytest.mark.parametrize(
    "tags",
    [
        "PRP PRP$ NN NNS NNP NNPS VB VBD , . : `` '' $ # $. $, -LRB- -RRB-",
        "nn nn$ nn-tl nns md md* . .-hl -- *",
        "Ncsmn Ncsmg Ncsmn* Pp3sm Pp3sm-e Sp Spv V-s V-s0",
        "NN1c NN1u NP1s VVDv CSN DAR CSn DAr",
        "n Ng v Vg a Ag m Mg mg",
        "NOUN CONJ CCONJ SCONJ PRON PROPN ADP ADV ADJ AUX",
    ],
)
def test_real_tagsets_are_left_alone(tags):
    counts = {tag: 1000 // (rank + 1) ** 2 + 1 for rank, tag in enumerate(tags.split())}
    assert tag_typos(counts) == {}
