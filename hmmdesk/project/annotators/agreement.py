"""How far two annotators agree."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hmmdesk.errors import FileError
from hmmdesk.formats import LayerKind
from hmmdesk.progress import Progress, stage, unwatched
from hmmdesk.project.annotators.copies import Copy, Pair, pair_documents
from hmmdesk.project.annotators.matching import matching_tags, pair_layers
from hmmdesk.project.database.connection import is_project
from hmmdesk.project.importing.reader import Reader
from hmmdesk.project.project import Project
from hmmdesk.translation import tr


@dataclass(frozen=True)
class Figures:
    words: int
    agreed: int
    kappa: float | None
    """Cohen's. `None` where chance alone would agree on every word."""

    @classmethod
    def of(cls, ours: NDArray[np.int32], theirs: NDArray[np.int32]) -> "Figures":
        words, agreed = len(ours), int(np.count_nonzero(ours == theirs))
        size = max(ours.max(initial=0), theirs.max(initial=0)) + 1
        chance = int(np.bincount(ours, minlength=size) @ np.bincount(theirs, minlength=size))
        room = words * words - chance
        return cls(words, agreed, (words * agreed - chance) / room if room else None)


@dataclass(frozen=True, eq=False)
class Confusion:
    ours: str
    theirs: str
    words: NDArray[np.int64]


@dataclass(frozen=True)
class Agreement:
    layer: str
    """Its title."""
    kind: LayerKind
    checked: Figures
    """The words that both checked."""
    independent: Figures
    """Without those whose tag is one decision, which was copied, merged or imported into both."""
    confusions: Sequence[Confusion]
    """The commonest first."""
    unmatched: int
    """Our words, in the documents compared, that the other divides or spells otherwise or lacks."""


def compare(ours: Copy, path: Path, progress: Progress = unwatched) -> list[Agreement]:
    """For each layer that both correct and in which both have checked some word.

    `path` is a project, or a tagged file, whose values all count as checked.
    """
    theirs = _read(ours, path, stage(progress, 0, 0.5))
    pairs = pair_documents(ours, theirs, path, stage(progress, 0.5, 1))
    partners = pair_layers(ours, theirs, pairs)
    views = (
        (ours.on(layer.id), theirs.on(partners[layer.id]))
        for layer in ours.state.corrected
        if layer.id in partners and theirs.state.by_id[partners[layer.id]].is_corrected
    )
    agreements = [found for one, other in views if (found := _agreement(one, other, pairs))]
    if not agreements:
        raise FileError(path, tr("no word is checked both there and here."))
    return agreements


def _agreement(ours: Copy, theirs: Copy, pairs: Sequence[Pair]) -> Agreement | None:
    one, other = ours.state, theirs.state
    columns = [_both_checked(ours, theirs, pair) for pair in pairs]
    if not any(len(here) for here, _, _ in columns):
        return None
    here, there, copied = map(np.concatenate, zip(*columns, strict=True))
    ids = matching_tags(ours, theirs)
    ids = np.where(ids < 0, one.tagset.next_id + np.arange(len(ids), dtype=np.int32), ids)
    mine, hers = one.tags[here], ids[other.tags[there]]
    differ = mine != hers
    kinds, kind = np.unique(
        np.column_stack([mine, other.tags[there]])[differ], axis=0, return_inverse=True
    )
    counts = np.bincount(kind)
    groups = np.split(here[differ][np.argsort(kind, kind="stable")], counts.cumsum()[:-1])
    confusions = [
        Confusion(one.tagset.by_id[tag].title, other.tagset.by_id[rival].title, words)
        for (tag, rival), words in zip(kinds.tolist(), groups, strict=False)
    ]
    return Agreement(
        one.layer.title,
        one.layer.kind,
        Figures.of(mine, hers),
        Figures.of(mine[~copied], hers[~copied]),
        sorted(confusions, key=lambda confusion: -len(confusion.words)),
        sum(len(pair.ours.words) - len(pair.words[0]) for pair in pairs),
    )


def _read(ours: Copy, path: Path, progress: Progress) -> Copy:
    if is_project(path):
        with Project(path, writable=False) as project:
            return Copy.read(project)
    reader = Reader.of(ours.state)
    return Copy.of_document(reader.read(path, reader.usual(), progress), ours.state.corrected[1:])


def _both_checked(
    ours: Copy, theirs: Copy, pair: Pair
) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.bool_]]:
    here, there = pair.words
    both = ours.state.checked[here] & theirs.state.checked[there]
    here, there = here[both], there[both]
    traced = pair.ours.id in ours.traced and pair.theirs.id in theirs.traced
    copied = np.full(len(here), pair.same_source and traced)
    decided = ours.decided[here] | theirs.decided[there]
    for at in np.flatnonzero(decided).tolist():
        copied[at] = ours.last_credit(here[at]) == theirs.last_credit(there[at])
    return here, there, copied
