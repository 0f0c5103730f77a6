"""Why these features, this lemma or this gloss? What its learner has seen, as sentences."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from hmmdesk.engine.layers import EarlierLayers, Learner, RewriteCount, ValueEvidence, ValueUses
from hmmdesk.formats import LayerKind, bundle_key
from hmmdesk.learning.explanations import reason_wording as say
from hmmdesk.learning.explanations.provenance import Suggester
from hmmdesk.learning.explanations.reasons import differ
from hmmdesk.learning.model.layer_snapshot import LayerSnapshot
from hmmdesk.learning.suggestions.later_layer import LaterSuggestions
from hmmdesk.project.layers.bundles import briefly_in
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_VALUE, Tag
from hmmdesk.translation import tr, trn
from hmmdesk.wording import listed

_NAMED = 3
_LONGEST = 40


def value_reasons(
    source: Suggester,
    line: LaterSuggestions,
    word: int,
    uses: NDArray[np.intp],
    isolate: Callable[[str], str] = str,
) -> tuple[str, list[str]]:
    """A title and the sentences for the first alternative, or none. The rest is as in `reasons`."""
    snapshot, now, ranked = source.snapshot, line.state, line.alternatives(word)
    learner = snapshot.learner if isinstance(snapshot, LayerSnapshot) else None
    value = line.tag(ranked[0].tag_id) if ranked else None
    if not isinstance(learner, Learner) or value is None:
        return "", []
    sentence = now.corpus.sentence_of(word)
    earlier = line.earlier(range(sentence, sentence + 1))
    own = earlier.take(np.array([word - now.corpus.starts[sentence]]))
    teller = _Teller(now, word, own, "" if value.name == NO_VALUE else value.name, isolate)
    evidence = learner.explain(word, earlier, teller.value)
    sentences = [*teller.counts(evidence), *teller.beyond_counts(evidence), *teller.doubt()]
    if differ(snapshot.state, now, uses):
        sentences.append(tr("This was worked out before your latest decisions on this word."))
    stored, name = now.tagset.by_id.get(int(now.tags[word])), teller.name(value.name)
    if ranked[0].source:
        return tr("The model on {value}", value=name), sentences
    if stored and stored.id != value.id:
        return tr("Why {tag}, not {other}", tag=name, other=teller.name(stored.name)), sentences
    return tr("Why {value}", value=name), sentences


class _Teller:
    def __init__(
        self,
        state: ProjectState,
        word: int,
        own: EarlierLayers,
        value: str,
        isolate: Callable[[str], str],
    ) -> None:
        self._state, self._own, self.value, self._isolate = state, own, value, isolate
        self._form = state.corpus.form(word)
        stored = state.tagset.by_id.get(int(state.tags[word]))
        self._is_hers = bool(state.checked[word]) and stored == state.tagset.find(value)
        tag = Tag(own.tags.name(int(own.tags.codes[0])) or NO_VALUE).title
        self._fields = {"word": self._short(self._form), "tag": isolate(tag)}
        self._fields["value"] = self.name(value)

    def name(self, value: str) -> str:
        if value in ("", NO_VALUE):
            return tr("no value")
        text = self._short(briefly_in(self._state.layer.kind, Tag(value)))
        return text if self._state.layer.kind is LayerKind.FEATURES else tr("“{value}”", value=text)

    def counts(self, evidence: ValueEvidence) -> list[str]:
        checked, unchecked, inherited = self._tallies(evidence.of_form)
        said = [tr("With {tag}, “{word}” is not checked anywhere else.", **self._fields)]
        if checked:
            said = [tr("With {tag}, “{word}” has had {tally}.", tally=checked, **self._fields)]
        if unchecked:
            said.append(tr("Unchecked, it has {tally}.", tally=unchecked))
        if inherited:
            said.append(tr("In the starting model it has {tally}.", tally=inherited))
        if evidence.corrected:
            said.append(tr("The model keeps to your correction of it."))
        elif self._is_hers:
            said.append(tr("The model also counts that it is checked so here."))
        elif evidence.of_form and not self._leads(evidence.of_form):
            said.append(self._what_else_counts())
        return said

    def beyond_counts(self, evidence: ValueEvidence) -> list[str]:
        said = [self._rewrite(rewrite) for rewrite in evidence.rewrites]
        if ending := evidence.ending:
            said.append(
                trn(
                    "With {tag}, {some} of {count} other form in -{letters} has {value}.",
                    "With {tag}, {some} of {count} other forms in -{letters} have {value}.",
                    ending.total,
                    some=f"{ending.with_value:,}",
                    letters=self._isolate(ending.letters),
                    **self._fields,
                )
            )
        if forms := [self._short(form) for form in evidence.other_forms]:
            said.append(
                trn(
                    "{value} is the lemma of {count} other form: {forms}.",
                    "{value} is the lemma of {count} other forms: {forms}.",
                    len(forms),
                    forms=listed(forms, _NAMED),
                    **self._fields,
                )
            )
        if evidence.as_word:
            times = say.often(evidence.as_word)
            said.append(tr("{value} is itself in the text {times}.", times=times, **self._fields))
        if (lemmas := self._own.lemmas) and evidence.of_lemma:
            lemma = self._short(lemmas.name(int(lemmas.codes[0])))
            tally = self._tally([(one.value, _total(one)) for one in evidence.of_lemma])
            fields = {"lemma": lemma, "tally": tally, **self._fields}
            said.append(tr("With {tag}, the lemma “{lemma}” has had {tally}.", **fields))
        if not (said or evidence.of_form or self._is_hers):
            said.append(self._last_resort())
        return said

    def doubt(self) -> list[str]:
        if self._own.tags.certainty()[0] >= self._state.settings.doubt_below:
            return []
        return [tr("{tag} is itself doubtful here, and so this is less sure.", **self._fields)]

    def _leads(self, uses: Sequence[ValueUses]) -> bool:
        """Whether the counts alone would choose the value. A checked use outweighs the others."""
        ranks = [(one.checked, _total(one)) for one in uses]
        return any(
            self._is_it(one.value) and ranks[at] == max(ranks) for at, one in enumerate(uses)
        )

    def _is_it(self, value: str) -> bool:
        return bundle_key(value) == bundle_key(self.value)

    def _what_else_counts(self) -> str:
        if self._state.layer.kind is LayerKind.FEATURES:
            return tr(
                "Its spelling and the words around it count too, and favour {value}.",
                **self._fields,
            )
        if self._state.layer.kind is LayerKind.LEMMA:
            return tr(
                "Its spelling and any features count too, and favour {value}.", **self._fields
            )
        if any(layer.kind is LayerKind.LEMMA for layer in self._state.layers):
            return tr("Its lemma counts too, and favours {value}.", **self._fields)
        return tr("Its unchecked uses count too, and favour {value}.", **self._fields)

    def _last_resort(self) -> str:
        if self._state.layer.kind is LayerKind.LEMMA and self.value.lower() == self._form.lower():
            return tr("No change of its spelling is likelier than leaving it as it is.")
        return tr("It is a guess from the other words with {tag}.", **self._fields)

    def _rewrite(self, rewrite: RewriteCount) -> str:
        shape = "-{}" if rewrite.at_end else "{}-"
        old, new = (self._isolate(shape.format(one)) for one in (rewrite.removed, rewrite.added))
        forms = trn("{count} other form", "{count} other forms", rewrite.count)
        fields = {"old": old, "new": new, "forms": forms}
        if rewrite.removed and rewrite.added:
            return tr("Words with {old} lose it and take {new}: {forms}.", **fields)
        if rewrite.removed:
            return tr("Words with {old} lose it: {forms}.", **fields)
        return tr("Words take {new} in their lemma: {forms}.", **fields)

    def _tallies(self, uses: Sequence[ValueUses]) -> list[str]:
        return [
            self._tally([(one.value, getattr(one, kind)) for one in uses])
            for kind in ("checked", "unchecked", "inherited")
        ]

    def _tally(self, counts: Sequence[tuple[str, int]]) -> str:
        """The value at issue is named however rare it is."""
        ranked = sorted((pair for pair in counts if pair[1] > 0), key=lambda pair: -pair[1])
        named = [pair for at, pair in enumerate(ranked) if at < _NAMED or self._is_it(pair[0])]
        parts = [say.counted(self.name(value), count) for value, count in named]
        if rest := sum(pair[1] for pair in ranked if pair not in named):
            parts.append(tr("other values {times}", times=say.often(rest)))
        return ", ".join(parts)

    def _short(self, text: str) -> str:
        return self._isolate(text[:_LONGEST])


def _total(uses: ValueUses) -> int:
    return uses.checked + uses.unchecked + uses.inherited
