import numpy as np
import pytest

from hmmdesk.errors import HmmdeskError
from hmmdesk.project.concordance import batches
from hmmdesk.project.concordance.features import bundle_test
from hmmdesk.project.concordance.lines import Lines
from hmmdesk.project.project import Project
from tests.corpora import assert_same, incoming, make_project, on, with_layers

BUNDLES = ["Case=Gen|Number=Plur", "Case=Gen", "Gender=Masc|PronType=Int,Rel", "NOMB.:s", "_"]


@pytest.mark.parametrize(
    ("typed", "found"),
    [
        ("Gen", [0, 1]),
        ("case=gen", [0, 1]),
        ("plur Case", [0]),
        ("Number=Plur|Case=Gen", [0]),
        ("Case=Gen|", [1]),
        ("PronType=Rel", [2]),
        ("NOMB.:s", [3]),
        ("_", [4]),
    ],
)
def test_a_bundle_is_found_whole_or_by_its_features(typed, found):
    assert np.flatnonzero(list(map(bundle_test(typed), BUNDLES))).tolist() == found


@pytest.fixture
def project(tmp_path):
    rows = (f"{n}\tw\tw\tX\t_\t{one}\t_\t_\t_\t_\n" for n, one in enumerate(BUNDLES, 1))
    document = with_layers(incoming("".join(rows), "a.conllu", checked=False), "feats", "lemma")
    with Project(make_project(tmp_path / "p.hmmdesk", document)) as opened:
        yield opened


def every_line(state):
    none = np.zeros(len(BUNDLES), np.bool_)
    return Lines(state, np.arange(len(none)), none.astype(np.int32), none, ~none)


@pytest.mark.parametrize(
    ("edits", "changed"),
    [
        ({"Case": None}, {0: "Number=Plur", 1: "_"}),
        (
            {"Number": "Sing"},
            {
                0: "Case=Gen|Number=Sing",
                1: "Case=Gen|Number=Sing",
                2: "Gender=Masc|Number=Sing|PronType=Int,Rel",
                4: "Number=Sing",
            },
        ),
    ],
)
def test_an_attribute_is_changed_only_in_the_bundles_that_it_concerns(project, edits, changed):
    lines = every_line(on(project.state, "feats"))
    project.perform(batches.set_features(project.state, lines, edits))
    state = on(project.state, "feats")
    assert state.tag_names(state.tags) == list((dict(enumerate(BUNDLES)) | changed).values())
    assert np.flatnonzero(state.checked).tolist() == list(changed)
    assert_same(project)


def test_a_batch_refuses_a_layer_that_is_only_shown(project):
    with pytest.raises(HmmdeskError, match="Lemma is only shown"):
        batches.retag(project.state, every_line(on(project.state, "lemma")), "x")
