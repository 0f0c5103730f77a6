"""Every kind of edit, made in the real window at places that chance picks. None waits."""

import hashlib
from contextlib import suppress

import numpy as np
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest

from hmmdesk.errors import HmmdeskError
from hmmdesk.formats import ReadOptions
from hmmdesk.learning.model.input_actions import toggle_plain
from hmmdesk.project import correcting, documents
from hmmdesk.project.concordance import batches
from hmmdesk.project.concordance.lines import Lines
from hmmdesk.project.history import actions
from hmmdesk.project.importing.actions import is_running_text
from hmmdesk.project.tagset import actions as tagset_edits
from hmmdesk.project.text_edits import actions as text_edits
from hmmdesk.project.text_edits.retokenising import retokenise
from tests.corpora import incoming

NAMES = ["NOUN", "VERB", "P+D", "$.", "名詞"]


def fingerprint(state):
    corpus = state.corpus
    texts = corpus.vocabulary, [entry.name for entry in corpus.documents], state.tagset.tags
    marks = sorted((kind, sorted(marks.items())) for kind, marks in state.marks._texts.items())
    digest = hashlib.sha256(repr((texts, marks, state.settings)).encode())
    for array in (corpus.forms, corpus.word_ids, corpus.starts, state.tags, state.states):
        digest.update(array.tobytes())
    return digest.hexdigest()


def _keys(*keys):
    def edit(window, chance):
        window.workspace.editor.go_to(_word(window.workspace.session.state, chance))
        for key in keys:
            combination = QKeySequence(key)[0]
            QTest.keyClick(
                window.workspace.text, combination.key(), combination.keyboardModifiers()
            )

    return edit


def _planned(plan):
    def edit(window, chance):
        def attempt(state):
            with suppress(HmmdeskError):
                return plan(state, chance) if state.corpus.word_count else None

        window.workspace.session.perform(attempt, lambda: None)

    return edit


def _word(state, chance):
    return chance.randrange(max(1, state.corpus.word_count))


def _on_word(plan, *choices):
    return _planned(lambda state, c: plan(state, _word(state, c), *map(c.choice, choices)))


def _on_tag(plan, *choices):
    def planned(state, chance):
        tags = state.tagset.tags
        return tags and plan(state, *(chance.choice(one or tags) for one in (None, *choices)))

    return _planned(planned)


def _batch(state, chance):
    count = state.corpus.word_count
    words = np.array(sorted(chance.sample(range(count), 1 + count // 2)))
    none = np.zeros(len(words), np.bool_)
    lines = Lines(state, words, none.astype(np.int32), none, ~none)
    return batches.retag(state, lines, chance.choice(NAMES))


def _join(state, chance):
    return text_edits.join_sentences(state, state.corpus.sentence_of(_word(state, chance)))


def _retokenise(state, chance):
    entry = chance.choice(state.corpus.documents)
    source, options = entry.as_imported(), ReadOptions(tokenised=chance.random() < 0.5)
    return retokenise(state, entry, source, options).action if is_running_text(source) else None


def _rename(state, chance):
    name = f"{chance.randrange(99)}.txt"
    return documents.rename_document(state, chance.choice(state.corpus.documents).id, name)


def _remove(state, chance):
    entries = state.corpus.documents[1:]
    return documents.remove_document(state, chance.choice(entries).id) if entries else None


def import_text(window, chance, sentences=2):
    text = " ".join(f"The w{chance.randrange(50)} isn't old." for _ in range(sentences))
    session = window.workspace.session
    session.run(
        lambda: session.commit(lambda one: one.add_documents([incoming(text)]), lambda _: 0)
    )


EDITS = {
    "tag by key": _keys("N"),
    "alternative": _keys("2"),
    "accept": _keys("Space"),
    "confirm": _keys("Return"),
    "clear": _keys("Del"),
    "flag": _keys("Ctrl+D"),
    "new tag": _on_word(correcting.set_new_tag, NAMES, [0]),
    "note": _on_word(correcting.write_note, ["", "<b>why?</b>"]),
    "batch": _planned(_batch),
    "respell": _on_word(text_edits.respell, ["ọ̀rọ̀", "sink"]),
    "split word": _on_word(text_edits.split_word, ["a b", "x y z"]),
    "merge words": _on_word(text_edits.merge_words, ["both", "New York"]),
    "split sentence": _on_word(text_edits.split_sentence),
    "join sentences": _planned(_join),
    "retokenise": _planned(_retokenise),
    "rename tag": _on_tag(tagset_edits.rename, NAMES),
    "rebind tag": _on_tag(tagset_edits.set_key, "nvx"),
    "close tag": _on_tag(tagset_edits.set_closed, [True, False]),
    "merge tags": _on_tag(tagset_edits.merge, None),
    "delete tag": _on_tag(tagset_edits.delete),
    "import": import_text,
    "rename document": _planned(_rename),
    "remove document": _planned(_remove),
    "plain": _planned(lambda state, _: toggle_plain(state)),
    "blind": _planned(lambda state, _: actions.toggle_blind(state)),
}
