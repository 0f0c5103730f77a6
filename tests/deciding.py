"""The actions of the keys on one layer, for tests that know what was shown by its id."""

from hmmdesk.project.correcting import confirm_values, set_values


def set_tag(state, word, name, shown):
    return set_values(state, word, {state.layer_id: name}, {state.layer_id: _name(state, shown)})


def confirm_sentence(state, sentence, shown):
    return confirm_values(state, sentence, {state.layer_id: [_name(state, one) for one in shown]})


def _name(state, tag_id):
    return state.tagset.by_id[tag_id].name if tag_id else None
