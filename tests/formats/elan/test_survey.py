from types import SimpleNamespace

from hmmdesk.progress import unwatched
from hmmdesk.project.importing.survey import survey
from tests.formats.elan.files import conversation
from tests.formats.samples import read


def test_gaps_among_the_tags_are_offered_a_meaning_where_every_word_has_a_place():
    document = read(conversation("A: kai/n nu").text())
    assert survey(SimpleNamespace(layers=[]), document, 1, unwatched).tag_gaps
