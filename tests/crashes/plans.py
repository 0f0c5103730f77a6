"""Every kind of action, planned at places that chance picks. A plan may refuse."""

import numpy as np

from hmmdesk.formats import LayerKind, ReadOptions
from hmmdesk.learning.model.input_actions import toggle_plain
from hmmdesk.project import correcting, documents
from hmmdesk.project.concordance import batches
from hmmdesk.project.concordance.lines import Lines
from hmmdesk.project.history import actions
from hmmdesk.project.importing.actions import is_running_text
from hmmdesk.project.layers import actions as layer_edits
from hmmdesk.project.state.layers import LayerEntry, Role
from hmmdesk.project.tagset import actions as tagset_edits
from hmmdesk.project.text_edits import actions as text_edits
from hmmdesk.project.text_edits.retokenising import retokenise
from tests import deciding

NAMES = ["NOUN", "VERB", "P+D", "$.", "名詞"]
LAYERS = [
    LayerEntry("xpos", LayerKind.TAG),
    LayerEntry("feats", LayerKind.FEATURES),
    LayerEntry("lemma", LayerKind.LEMMA),
]


def any_word(state, chance):
    return chance.randrange(max(1, state.corpus.word_count))


def _on_word(plan, *choices):
    return lambda state, c: plan(state, any_word(state, c), *map(c.choice, choices))


def _on_tag(plan, *choices):
    def planned(state, chance):
        tags = state.tagset.tags
        return tags and plan(state, *(chance.choice(one or tags) for one in (None, *choices)))

    return planned


def _batch(state, chance):
    count = state.corpus.word_count
    words = np.array(sorted(chance.sample(range(count), 1 + count // 2)))
    none = np.zeros(len(words), np.bool_)
    lines = Lines(state, words, none.astype(np.int32), none, ~none)
    return batches.retag(state, lines, chance.choice(NAMES))


def _join(state, chance):
    return text_edits.join_sentences(state, state.corpus.sentence_of(any_word(state, chance)))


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


def _analyse(state, chance):
    values = {layer.id: chance.choice(NAMES) for layer in state.corrected}
    return correcting.set_values(state, any_word(state, chance), values, {})


def _value(state, chance):
    word = any_word(state, chance)
    if chance.random() < 0.2:
        return correcting.clear_tag(state, word)
    return correcting.set_values(state, word, {state.layer_id: chance.choice(NAMES)}, {})


def _add_or_remove_layer(state, chance):
    entry = chance.choice(LAYERS)
    for layer in state.layers:
        if layer.entry.identity == entry.identity:
            return layer_edits.remove_layer(state, layer.id)
    return layer_edits.add_layer(state, entry)


def _edit_layer(state, chance):
    plan, choices = chance.choice(
        [(layer_edits.set_visible, [True, False]), (layer_edits.set_role, list(Role))]
    )
    return plan(state, chance.choice(state.layers).id, chance.choice(choices))


PLANS = {
    "new tag": _on_word(deciding.set_tag, NAMES, [0]),
    "note": _on_word(correcting.write_note, ["", "<b>why?</b>"]),
    "batch": _batch,
    "respell": _on_word(text_edits.respell, ["ọ̀rọ̀", "sink"]),
    "split word": _on_word(text_edits.split_word, ["a b", "x y z"]),
    "merge words": _on_word(text_edits.merge_words, ["both", "New York"]),
    "split sentence": _on_word(text_edits.split_sentence),
    "join sentences": _join,
    "retokenise": _retokenise,
    "rename tag": _on_tag(tagset_edits.rename, NAMES),
    "rebind tag": _on_tag(tagset_edits.set_key, "nvx"),
    "close tag": _on_tag(tagset_edits.set_closed, [True, False]),
    "merge tags": _on_tag(tagset_edits.merge, None),
    "delete tag": _on_tag(tagset_edits.delete),
    "rename document": _rename,
    "remove document": _remove,
    "plain": lambda state, _: toggle_plain(state),
    "blind": lambda state, _: actions.toggle_blind(state),
}
LAYER_PLANS = {
    "analysis": _analyse,
    "value": _value,
    "layer": _add_or_remove_layer,
    "edit layer": _edit_layer,
}
