"""The context of a project's sentence, and which lines of it she wants to see."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import Final, NamedTuple

from hmmdesk.formats import ContextKind, ContextLine, Group, SourceContext
from hmmdesk.progress import Progress, unwatched
from hmmdesk.project.history.actions import change_settings
from hmmdesk.project.history.undo_log import Action
from hmmdesk.project.state.corpus import Corpus
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.translation import tr

PASSAGES = (ContextKind.TRANSLATION, ContextKind.COMMENT, ContextKind.FAULT)
"""These are running text, and stand under the sentence."""

GROUPS: Final = "groups"
_TITLES = {
    ContextKind.HEADING: tr("Headings"),
    ContextKind.REFERENCE: tr("References"),
    ContextKind.SPEAKER: tr("Speakers"),
    ContextKind.TIME: tr("Times"),
    ContextKind.TRANSLATION: tr("Translation"),
    ContextKind.COMMENT: tr("Comment"),
}


class SentenceContext(NamedTuple):
    said: tuple[tuple[ContextLine, str], ...] = ()
    groups: tuple[Group, ...] = ()
    """They count from the sentence's first word."""

    def text(self, kind: ContextKind) -> str:
        return next((text for line, text in self.said if line.kind is kind), "")

    @property
    def passages(self) -> list[tuple[ContextLine, str]]:
        return [one for kind in PASSAGES for one in self.said if one[0].kind is kind]


class Switch(NamedTuple):
    """A line that can be hidden."""

    key: str
    """As the project's settings have it."""
    title: str
    kind: ContextKind | None = None


def read_contexts(corpus: Corpus, progress: Progress = unwatched) -> dict[int, SourceContext]:
    """Of the documents that have any. The first time it is slow, so it is for a task's thread."""
    found = {}
    for at, entry in enumerate(corpus.documents):
        progress(at / len(corpus.documents))
        if entry.source and ((context := entry.source.context).lines or context.groups):
            found[entry.id] = context
    return found


def context_of(
    corpus: Corpus, source: SourceContext, sentence: int, hidden: Collection[str] = ()
) -> SentenceContext:
    words = corpus.words_of(sentence)
    origins = corpus.origins[words.start : words.stop]
    said = source.said(int(origins[0, 0]), int(origins[-1, 1]))
    return SentenceContext(
        tuple(one for one in said.items() if key_of(one[0]) not in hidden),
        () if GROUPS in hidden else tuple(source.groups_in(origins)),
    )


def key_of(line: ContextLine) -> str:
    return f"{line.kind}:{line.name}" if line.name else line.kind.value


def switches(sources: Collection[SourceContext]) -> list[Switch]:
    """For the lines that any of the sources has, from the top of a sentence down."""
    lines = dict.fromkeys(line for source in sources for line in source.lines)
    found = [
        Switch(key_of(line), _title(line, lines), kind)
        for kind in _TITLES
        for line in lines
        if line.kind is kind
    ]
    if any(source.groups for source in sources):
        found.insert(
            sum(one.kind not in PASSAGES for one in found), Switch(GROUPS, tr("Whole words"))
        )
    return found


def _title(line: ContextLine, lines: Iterable[ContextLine]) -> str:
    alone = sum(other.kind is line.kind for other in lines) == 1
    # The name comes first, since a narrow list shows only the beginning.
    return _TITLES[line.kind] if alone or not line.name else f"{line.name}: {_TITLES[line.kind]}"


def set_shown(state: ProjectState, switch: Switch, shown: bool) -> Action | None:
    hidden = {*(state.settings.hidden_context or ()), switch.key}
    if shown:
        hidden.remove(switch.key)
    label = tr("Show {line}", line=switch.title) if shown else tr("Hide {line}", line=switch.title)
    settings = replace(state.settings, hidden_context=sorted(hidden) or None)
    return change_settings(state, label, settings)
