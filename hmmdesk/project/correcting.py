"""The actions of the correction loop. Each is planned on a state; `None` does nothing."""

from collections.abc import Sequence
from dataclasses import replace

from hmmdesk.project.history.actions import decisions, put_marks
from hmmdesk.project.history.changes import SwapTags
from hmmdesk.project.history.undo_log import Action, How
from hmmdesk.project.state.marks import Mark
from hmmdesk.project.state.project_state import ProjectState, TagState
from hmmdesk.project.state.tagset import NO_TAG, Tag, check_tag_name
from hmmdesk.project.tagset.lists import describe
from hmmdesk.translation import tr


def set_tag(state: ProjectState, word: int, tag: Tag, shown: int) -> Action | None:
    """Give a word a checked tag. `shown` is the id of the tag that the screen had for it."""
    if state.done[word] and state.tags[word] in (tag.id, NO_TAG):
        return None
    new_state = TagState.CHECKED if shown in (NO_TAG, tag.id) else TagState.CORRECTED
    change = decisions(state, [word], [shown], [tag.id], new_state)
    label = tr("Tag “{word}” as {tag}", word=state.corpus.form(word), tag=tag.name)
    return Action(label, How.KEY, (change,), int(state.corpus.word_ids[word]))


def set_new_tag(state: ProjectState, word: int, name: str, shown: int) -> Action | None:
    """Add a tag to the tagset and give it to a word, as one step."""
    check_tag_name(name)
    if name in state.tagset.by_name:
        return set_tag(state, word, state.tagset.by_name[name], shown)
    (tag,) = state.tagset.admit(describe([name], list(state.tagset.by_name)))
    action = set_tag(state, word, tag, shown)
    return action and replace(action, changes=(SwapTags((), (tag,)), *action.changes))


def clear_tag(state: ProjectState, word: int) -> Action | None:
    if state.tags[word] == NO_TAG:
        return None
    change = decisions(state, [word], [int(state.tags[word])], [NO_TAG], TagState.NONE)
    label = tr("Clear the tag of “{word}”", word=state.corpus.form(word))
    return Action(label, How.KEY, (change,), int(state.corpus.word_ids[word]))


def confirm_sentence(state: ProjectState, sentence: int, shown: Sequence[int]) -> Action | None:
    """Store the tags that the screen has for a sentence. A word that shows none stays untagged."""
    open_words = {
        word: tag
        for word, tag in zip(state.corpus.words_of(sentence), shown, strict=True)
        if tag != NO_TAG and not state.done[word]
    }
    if not open_words:
        return None
    tags = list(open_words.values())
    change = decisions(state, list(open_words), tags, tags, TagState.CHECKED)
    number = sentence - state.corpus.document_of(sentence).sentences.start + 1
    label = tr("Confirm sentence {number}", number=number)
    return Action(label, How.SENTENCE, (change,), int(change.word_ids[0]))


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
