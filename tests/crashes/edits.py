"""Every kind of edit, made in the real window at places that chance picks. None waits."""

import hashlib
from contextlib import suppress

from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest

from hmmdesk.errors import HmmdeskError
from tests.corpora import incoming
from tests.crashes.plans import LAYER_PLANS, PLANS, any_word


def fingerprint(state):
    corpus = state.corpus
    texts = corpus.vocabulary, [entry.name for entry in corpus.documents]
    digest = hashlib.sha256(repr(texts).encode())
    for array in (corpus.forms, corpus.word_ids, corpus.starts):
        digest.update(array.tobytes())
    for layer in state.layers:
        facts = layer.entry, layer.tagset.tags, sorted(layer.marks.rows()), layer.settings
        digest.update(repr(facts).encode() + layer.tags.tobytes() + layer.states.tobytes())
    return digest.hexdigest()


def _keys(*keys):
    def edit(window, chance):
        window.workspace.editor.go_to(any_word(window.workspace.session.state, chance))
        for key in keys:
            combination = QKeySequence(key)[0]
            picker = window.workspace.area.value_picker
            target = picker.query if picker.isVisible() else window.workspace.text
            QTest.keyClick(target, combination.key(), combination.keyboardModifiers())

    return edit


def _planned(plan):
    def edit(window, chance):
        def attempt(state):
            with suppress(HmmdeskError):
                return plan(state, chance) if state.corpus.word_count else None

        window.workspace.session.perform(attempt, lambda: None)

    return edit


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
    "import": import_text,
    **{name: _planned(plan) for name, plan in PLANS.items()},
}
LAYER_EDITS = {
    "type on the line above": _keys("Alt+Up", "G", "Return"),
    "alternative on the line below": _keys("Alt+Down", "1"),
    "next doubtful value": _keys("Tab", "Space"),
    **{name: _planned(plan) for name, plan in LAYER_PLANS.items()},
}
