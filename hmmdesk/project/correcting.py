"""The actions of the correction loop. Each is planned on a state; `None` does nothing."""

from collections.abc import Mapping, Sequence

from hmmdesk.formats import LayerKind
from hmmdesk.project.history.actions import decisions, put_marks
from hmmdesk.project.history.changes import Change
from hmmdesk.project.history.undo_log import Action, How
from hmmdesk.project.layers.consistency import unchecking
from hmmdesk.project.layers.numbering import numbered
from hmmdesk.project.state.layers import FIRST, TagState
from hmmdesk.project.state.marks import Mark
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_TAG, NO_VALUE, Tag
from hmmdesk.translation import tr

Values = Mapping[int, str | None]
"""By the id of a layer, one word's value in it. `None` is undecided."""


def set_values(state: ProjectState, word: int, values: Values, shown: Values) -> Action | None:
    """Give a word checked values in some layers, admitting those that are new, as one step."""
    changes: list[Change] = []
    for layer_id, name in values.items():
        view = state.on(layer_id)
        if name is None or not view.takes_tag(slice(word, word + 1))[0]:
            continue
        admitting, (tag, seen) = numbered(view, [name, shown.get(layer_id)])
        if not view.checked[word] or view.tags[word] != tag:
            new_state = TagState.CHECKED if seen in (NO_TAG, tag) else TagState.CORRECTED
            change = decisions(view, [word], [seen], [tag], new_state)
            changes += [*admitting, change, *unchecking(state, change, values)]
    if not changes:
        return None
    label = _label(state, word, {layer: name for layer, name in values.items() if name is not None})
    return Action(label, How.KEY, tuple(changes), int(state.corpus.word_ids[word]))


def _label(state: ProjectState, word: int, values: Mapping[int, str]) -> str:
    form, layer = state.corpus.form(word), state.by_id[next(iter(values))]
    spelt = ", ".join(Tag(name or NO_VALUE).title for name in values.values())
    if layer.kind is LayerKind.TAG:
        return tr("Tag “{word}” as {tag}", word=form, tag=spelt)
    return tr("Set {layer} of “{word}” to {value}", layer=layer.title, word=form, value=spelt)


def clear_tag(state: ProjectState, word: int) -> Action | None:
    if state.tags[word] == NO_TAG:
        return None
    change = decisions(state, [word], [int(state.tags[word])], [NO_TAG], TagState.NONE)
    if state.layer_id == FIRST:
        label = tr("Clear the tag of “{word}”", word=state.corpus.form(word))
    else:
        label = tr(
            "Clear {layer} of “{word}”", layer=state.layer.title, word=state.corpus.form(word)
        )
    return Action(label, How.KEY, (change,), int(state.corpus.word_ids[word]))


def confirm_values(
    state: ProjectState, sentence: int, shown: Mapping[int, Sequence[str | None]]
) -> Action | None:
    """Store what some layers show for a sentence. A word that shows nothing stays undecided."""
    words, changes, first = state.corpus.words_of(sentence), list[Change](), list[int]()
    for layer_id, names in shown.items():
        view = state.on(layer_id)
        pairs = zip(words, names, strict=True)
        open_words = {at: name for at, name in pairs if name is not None and not view.done[at]}
        if open_words:
            admitting, tags = numbered(view, list(open_words.values()))
            changes += [*admitting, decisions(view, list(open_words), tags, tags, TagState.CHECKED)]
            first.append(min(open_words))
    if not changes:
        return None
    number = sentence - state.corpus.document_of(sentence).sentences.start + 1
    label = tr("Confirm sentence {number}", number=number)
    return Action(label, How.SENTENCE, tuple(changes), int(state.corpus.word_ids[min(first)]))


def toggle_flag(state: ProjectState, word: int) -> Action:
    word_id = int(state.corpus.word_ids[word])
    flagged = word_id in state.marks.of(Mark.FLAG)
    change = put_marks(state, Mark.FLAG, {word_id: None if flagged else ""})
    form = state.corpus.form(word)
    label = tr("Unflag “{word}”", word=form) if flagged else tr("Flag “{word}”", word=form)
    return Action(label, How.MARK, (change,), word_id)


def write_note(state: ProjectState, word: int, text: str) -> Action | None:
    """An empty note takes the word's note away."""
    word_id, text = int(state.corpus.word_ids[word]), text.strip()
    change = put_marks(state, Mark.NOTE, {word_id: text or None})
    if text:
        label = tr("Write a note on “{word}”", word=state.corpus.form(word))
    else:
        label = tr("Remove the note on “{word}”", word=state.corpus.form(word))
    return Action(label, How.MARK, (change,), word_id) if change.before or change.after else None
