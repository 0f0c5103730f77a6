import json

import pytest

from tests.corpora import ANALYSED, TAGGED, make_project, write


def test_two_files_get_kappa_with_an_interval_and_their_pairs(run, tmp_path):
    write(tmp_path / "hers.txt", TAGGED.replace("\tADJ", "\tNOUN", 7))
    ran = run("compare tagged.txt hers.txt")
    assert "Cohen’s kappa 0.9" in ran.out and "95% interval: 0.9" in ran.out
    assert "7  ADJ / NOUN" in ran.out
    assert "All checked tags count in tagged.txt, hers.txt" in ran.err


def test_three_files_get_alpha_for_each_layer_as_json(run, tmp_path):
    write(tmp_path / "a.conllu", ANALYSED)
    write(tmp_path / "b.conllu", ANALYSED.replace("\tthe\tDET", "\tthat\tDET", 3))
    write(tmp_path / "c.conllu", ANALYSED.replace("Number=Plur", "_", 2))
    ran = run("compare a.conllu b.conllu c.conllu --layers upos,feats,lemma --json")
    tags, features, lemmas = json.loads(ran.out)["layers"]
    assert [one["layer"] for one in (tags, features, lemmas)] == ["upos", "feats", "lemma"]
    assert (tags["measure"], tags["coefficient"], tags["interval"]) == ("alpha", 1, None)
    assert features["pairs"] == [{"values": ["–", "Number=Plur"], "words": 2}]
    assert lemmas["pairs"] == [{"values": ["the", "that"], "words": 3}]
    assert lemmas["interval"][0] < lemmas["coefficient"] < 1


@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("tagged.txt", 2, "two or more files"),
        ("tagged.txt tagged.txt", 1, "with itself"),
        ("tagged.txt tree.conllu", 1, "none of"),
        ("tagged.txt missing.txt", 1, "missing.txt"),
        ("p.hmmdesk", 1, "no word was decided twice"),
        ("p.hmmdesk tagged.txt --layers tag,lemma", 1, "no layer lemma"),
        ("p.hmmdesk tagged.txt -o tagged.txt", 1, "tagged.txt"),
    ],
)
def test_what_cannot_be_compared_gets_its_cause(run, tmp_path, line, status, cause):
    make_project(tmp_path / "p.hmmdesk")
    assert cause in run(f"compare {line}", status).err
    assert (tmp_path / "tagged.txt").read_text("utf-8") == TAGGED
