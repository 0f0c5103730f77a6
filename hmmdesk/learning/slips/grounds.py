"""The case against a value of any layer, in plain words, and its witnesses."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hmmdesk.engine.numerics.arrays import Bools, Ints
from hmmdesk.formats import LayerKind
from hmmdesk.learning.slips.clashes import compared
from hmmdesk.learning.slips.contexts import Contexts
from hmmdesk.learning.slips.evidence import WITNESSES, evidence, percent, tallied, witnesses
from hmmdesk.learning.slips.features import features_in
from hmmdesk.learning.slips.suspects import Ground
from hmmdesk.learning.slips.tags import evidence_layers
from hmmdesk.project.state.layers import LayerState
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_TAG, NO_VALUE, Tag
from hmmdesk.translation import tr
from hmmdesk.wording import isolated, listed, times

_FORMS = 3


def spoken(layer: LayerState, value: Tag) -> str:
    """A value as it stands in a sentence."""
    if value.name == NO_VALUE:
        return tr("no features") if layer.kind is LayerKind.FEATURES else tr("no value")
    if layer.kind in (LayerKind.LEMMA, LayerKind.GLOSS):
        return tr("“{value}”", value=isolated(value.name))
    return isolated(value.name)


@dataclass(frozen=True)
class Case:
    state: ProjectState
    contexts: Contexts
    word: int
    rival: Tag
    grounds: Ground
    chances: tuple[float, float]

    def evidence(self) -> tuple[str, ...]:
        said = []
        if Ground.UNLISTED in self.grounds:
            said.append(tr("The list of allowed values lacks {value}.", value=self._old))
        if Ground.CLASH in self.grounds:
            said += self._clash()
        elif Ground.FEATURE in self.grounds:
            said += self._foreign_feature()
        if self.state.layer.kind is LayerKind.TAG and Ground.MODEL in self.grounds:
            said += evidence(self.state, self.contexts, self.word, self.rival.id, self.chances)
            return (*said, *(() if Ground.CLASH in self.grounds else self._agreement()))
        said += self._form_counts()
        if Ground.SPELLING in self.grounds:
            said += self._spelling()
        if Ground.MODEL in self.grounds:
            fields = {"value": self._new, "chance": percent(self.chances[0])}
            said.append(
                tr("Without seeing this value, the model suggests {value} ({chance}).", **fields)
            )
        return tuple(said or self._uses())

    def witnesses(self) -> tuple[int, ...]:
        """Uses of the same form if there are any. Else, for a clash or a lemma, of other forms."""
        if self.rival.id == NO_TAG:
            return ()
        found = witnesses(self.state, self.contexts, self.word, self.rival.id)
        if found or not self.grounds & (Ground.CLASH | Ground.SPELLING | Ground.FEATURE):
            return found
        others = np.flatnonzero(self.state.tags == self.rival.id)
        alike = [one.tags[others] == one.tags[self.word] for one in self.state.corrected]
        likeness = np.sum(alike, axis=0)
        order = np.lexsort((abs(others - self.word), ~self.state.checked[others], -likeness))
        return tuple(others[order[:WITNESSES]].tolist())

    @cached_property
    def _stored(self) -> Tag:
        return self._value(self.state.layer)

    @property
    def _old(self) -> str:
        return spoken(self.state.layer, self._stored)

    @property
    def _new(self) -> str:
        return spoken(self.state.layer, self.rival)

    def _value(self, layer: LayerState) -> Tag:
        return layer.tagset.by_id[int(layer.tags[self.word])]

    def _like(self, layer: LayerState) -> Bools:
        """(words,): the others that have this one's value in the layer."""
        same: Bools = layer.tags == layer.tags[self.word]
        same[self.word] = False
        return same

    def _tally(self, words: Ints | Bools) -> str:
        rival, stored = Tag(self._new, id=self.rival.id), Tag(self._old, id=self._stored.id)
        return tallied(self.state.tags[words], rival, stored)

    def _others(self, layers: list[LayerState]) -> list[LayerState]:
        return [one for one in layers if one is not self.state.layer and one.tags[self.word]]

    def _clash(self) -> Iterator[str]:
        """About the layer that has the stored value least, beside the rival."""

        def share(layer: LayerState) -> float:
            theirs = self.state.tags[self._like(layer)]
            return float(
                ((theirs == self._stored.id).sum() + 0.1) / ((theirs == self.rival.id).sum() + 1)
            )

        if others := self._others(compared(self.state)):
            yield from self._with_value_in(min(others, key=share))

    def _agreement(self) -> Iterator[str]:
        for layer in self._others(evidence_layers(self.state)):
            theirs = self.state.tags[self._like(layer)]
            if (theirs == self.rival.id).sum() > (theirs == self._stored.id).sum():
                yield from self._with_value_in(layer)

    def _with_value_in(self, layer: LayerState) -> Iterator[str]:
        if tally := self._tally(self._like(layer)):
            value = spoken(layer, self._value(layer))
            yield tr("Other words with {value} have {tally}.", value=value, tally=tally)

    def _foreign_feature(self) -> Iterator[str]:
        state, first = self.state, self.state.layers[0]
        bundles = np.bincount(state.tags[self._like(first)], minlength=1)
        counts = dict.fromkeys(features_in(self._stored.name), 0)
        for bundle in (np.flatnonzero(bundles[1:]) + 1).tolist():
            for feature in counts.keys() & features_in(state.tagset.by_id[bundle].name):
                counts[feature] += int(bundles[bundle])
        if not counts or not first.tags[self.word]:
            return
        feature = min(counts, key=counts.__getitem__)
        fields = {"tag": spoken(first, self._value(first)), "feature": isolated(feature)}
        fields["all"] = f"{bundles[1:].sum():,}"
        if count := counts[feature]:
            yield tr(
                "{tag} has {feature} only {times} in {all} other uses.",
                times=times(count),
                **fields,
            )
        else:
            yield tr("{tag} never has {feature} in {all} other uses.", **fields)

    def _form_counts(self) -> Iterator[str]:
        state, word, first = self.state, self.word, self.state.layers[0]
        others, form = self.contexts.others(word), isolated(state.corpus.form(word))
        if state.layer is first or not first.tags[word]:
            if tally := self._tally(others):
                yield tr("Elsewhere, “{word}” has {tally}.", word=form, tally=tally)
            return
        others = others[first.tags[others] == first.tags[word]]
        fields = {"word": form, "tag": spoken(first, self._value(first))}
        if not state.checked[word] and (tally := self._tally(others[state.checked[others]])):
            yield tr(
                "Where it has been checked as {tag}, “{word}” has {tally}.", tally=tally, **fields
            )
            return
        if not (tally := self._tally(others)):
            return
        yield tr("Elsewhere as {tag}, “{word}” has {tally}.", tally=tally, **fields)
        for layer in self._others(compared(state)[1:]):
            alike = others[layer.tags[others] == layer.tags[word]]
            if (narrower := self._tally(alike)) and narrower != tally:
                value = spoken(layer, self._value(layer))
                yield tr("With {value} too, it has {tally}.", value=value, tally=narrower)
                return

    def _spelling(self) -> Iterator[str]:
        state, fields = self.state, {"value": self._old, "other": self._new}
        uses = np.flatnonzero(state.tags == self.rival.id) if self.rival.id else np.zeros(0, int)
        counts = np.bincount(state.corpus.forms[uses])
        usual = np.argsort(-counts, kind="stable")[: min(_FORMS, np.count_nonzero(counts))]
        if forms := [isolated(state.corpus.vocabulary[at]) for at in usual.tolist()]:
            yield tr(
                "No other form has {value}. It is one letter from {other}, which is given "
                "{times}, as to {forms}.",
                times=times(len(uses)),
                forms=listed(forms),
                **fields,
            )
        else:
            yield tr("No other form has {value}. It is one letter from {other}.", **fields)

    def _uses(self) -> Iterator[str]:
        others = np.arange(len(self.state.tags)) != self.word
        if tally := self._tally(others):
            yield tr("The rest of the project has {tally}.", tally=tally)
