"""Small corpora and projects for the tests."""

from dataclasses import fields
from importlib.resources import files

import numpy as np

from hmmdesk.formats import ReadOptions, read_bytes
from hmmdesk.project.database.document_rows import Incoming
from hmmdesk.project.exporting.export import part, render
from hmmdesk.project.project import Project, new_project
from hmmdesk.project.state.corpus import Corpus
from hmmdesk.project.text_edits.edited_source import with_text_edits

TAGGED = (files("hmmdesk.resources") / "sample" / "model-labelled.txt").read_text("utf-8")

# "zorp" is unknown to TAGGED, and stands where a noun would.
RAW = (
    "The zorp is old.\n"
    "We see the boat.\n"
    "She keeps the zorp in the shop.\n"
    "They blick the flurn.\n"
    "The zorp stands on the road.\n"
)

CONLLU = (
    "# newdoc id = harbour\n"
    "# sent_id = 1\n"
    "# text = Boats don't sink.\n"
    "1\tBoats\tboat\tNOUN\tNNS\t_\t4\tnsubj\t_\tGloss=boat\n"
    "2-3\tdon't\t_\t_\t_\t_\t_\t_\t_\t_\n"
    "2\tdo\tdo\tAUX\tVBP\t_\t4\taux\t_\t_\n"
    "3\tn't\tnot\tPART\tRB\t_\t4\tadvmod\t_\t_\n"
    "4\tsink\tsink\tNOUN\tVB\t_\t0\troot\t_\tSpaceAfter=No\n"
    "4.1\tsink\tsink\tVERB\t_\t_\t_\t_\t4:conj\t_\n"
    "5\t.\t.\tPUNCT\t.\t_\t4\tpunct\t_\t_\n"
    "\n"
    "# sent_id = 2\n"
    "# text = Stones sink.\n"
    "1\tStones\tstone\tNOUN\tNNS\t_\t2\tnsubj\t_\t_\n"
    "2\tsink\tsink\t_\t_\t_\t0\troot\t_\tSpaceAfter=No\n"
    "3\t.\t.\tPUNCT\t.\t_\t2\tpunct\t_\t_\n"
    "\n"
)


def write(path, text, encoding="utf-8"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode(encoding))
    return path


def incoming(text, name="text.txt", checked=True, **options):
    return Incoming(read_bytes(text.encode(), name, ReadOptions(**options)), checked)


def make_project(path, *documents):
    """By default the tagged sentences, then the raw ones."""
    with new_project(path) as project:
        project.add_documents(
            documents or [incoming(TAGGED, "tagged.txt"), incoming(RAW, "raw.txt")]
        )
    return path


def find(state, form, occurrence=0):
    words = state.corpus.spell(range(state.corpus.word_count))
    return [at for at, word in enumerate(words) if word == form][occurrence]


def stored(state, word):
    return state.tag_names(state.tags[word : word + 1])[0]


def sentences(state):
    corpus = state.corpus
    return [" ".join(corpus.spell(corpus.words_of(at))) for at in range(corpus.sentence_count)]


def exported(project, document=0, to=None):
    state = project.state
    entry = state.corpus.documents[document]
    source = with_text_edits(state.corpus, entry, entry.as_imported())
    return render([part(state, entry, source, state.tags)], to, None, state.settings.layer)


def assert_same(project):
    """The state in memory is what opening the file gives."""
    with Project(project.path, writable=False) as reopened:
        one, other = project.state, reopened.state
    for field in fields(Corpus):
        ours, theirs = getattr(one.corpus, field.name), getattr(other.corpus, field.name)
        assert np.array_equal(ours, theirs) if isinstance(ours, np.ndarray) else ours == theirs
    assert np.array_equal(one.tags, other.tags)
    assert np.array_equal(one.states, other.states)
    assert (one.tagset, one.settings, one.marks) == (other.tagset, other.settings, other.marks)
    assert all(one.count(tag) == other.count(tag) for tag in range(one.tagset.next_id))
