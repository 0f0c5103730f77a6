"""Going on from a saved learner, whose weights cannot be fitted again without its text."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self, TypeVar

import numpy as np

from hmmdesk.engine.inputs.text import Text
from hmmdesk.engine.layers.counts import FOLD, TAG, WIDTH, Analysis
from hmmdesk.engine.layers.evidence import ValueEvidence
from hmmdesk.engine.layers.layer_values import EarlierLayers, LayerValues
from hmmdesk.engine.layers.learner import Batch, Learner
from hmmdesk.engine.model.envelope import require
from hmmdesk.engine.model.learner_state import LearnerState
from hmmdesk.engine.numerics.arrays import Bools, Floats, Ints, ranges
from hmmdesk.engine.numerics.sparse import Sparse
from hmmdesk.engine.polling import Poll, no_poll, part

_MOST_WORTH = 2000.0
"""The words of one tag that a saved learner counts for, however large it is."""
_LEAST_WORTH = 1e-6
_STRICTNESS = 4
"""The power of a saved learner's accuracy on the checked values that scales its worth."""
_CREDIT = 2
"""Right answers that it is granted beforehand."""
_FAMILIAR = 5
"""How much more a member counts for a form that it was trained on."""
_TESTED_WORDS = 4000

_Field = TypeVar("_Field")


@dataclass(frozen=True, eq=False)
class _Member:
    learner: Learner
    worth: Mapping[str, float]
    """By tag: for how many words it counts."""
    forms: frozenset[tuple[str, str]]
    """The folds and tags that it was trained on."""
    aliases: Mapping[str, str]
    """Its own name for each tag that has been renamed since."""

    @staticmethod
    def of(learner: Learner) -> "_Member":
        worth: dict[str, float] = defaultdict(float)
        for entry, count in learner._counts.items():
            worth[entry[TAG]] += count
        forms = frozenset((entry[FOLD], entry[TAG]) for entry in learner._counts)
        return _Member(learner, dict(worth), forms, {})

    def renamed(self, names: Mapping[str, str]) -> "_Member":
        worth, aliases = dict(self.worth), dict(self.aliases)
        for old, new in names.items():
            if old in worth and new not in worth:
                worth[new], aliases[new] = worth.pop(old), aliases.pop(old, old)
        return replace(self, worth=worth, aliases=aliases)

    def sees(self, earlier: EarlierLayers) -> EarlierLayers:
        if not self.aliases:
            return earlier
        names = [self.aliases.get(name, name) for name in earlier.tags.inventory]
        return replace(earlier, tags=replace(earlier.tags, inventory=names))

    def weights(self, entries: Sequence[Analysis]) -> Floats:
        pairs = [(entry[FOLD], self.aliases.get(entry[TAG], entry[TAG])) for entry in entries]
        worth = np.array([self.worth.get(entry[TAG], _LEAST_WORTH) for entry in entries])
        worth[[pair in self.forms for pair in pairs]] *= _FAMILIAR
        return worth


class Mixture(Learner):
    """Saved learners and one of the text's own values, weighted tag by tag.

    Each counts for the words that it has learnt from, and a saved one for less the more checked
    values it gets wrong. So other conventions prevail after a few words, and like ones add up.
    """

    def __init__(self, text: Text, members: Sequence[_Member]) -> None:
        super().__init__(text, {})
        self._members = members
        self._REACH = members[0].learner._REACH

    @staticmethod
    def starting(saved: Learner, renamed: Mapping[str, str]) -> "Mixture":
        """`renamed` gives the present name of each tag that once had another."""
        members = saved._members if isinstance(saved, Mixture) else [_Member.of(saved)]
        return Mixture(saved.text, [member.renamed(renamed) for member in members])

    def trained(
        self, earlier: EarlierLayers, values: LayerValues, *, poll: Poll = no_poll
    ) -> "Mixture":
        """With one more member, trained on `values`, which this one has not counted yet."""
        if not (values.codes >= 0).any():
            return self
        trust = self._trust(earlier, values, part(poll, 0, 0.2))
        members = [
            replace(
                member,
                worth={
                    tag: max(_LEAST_WORTH, min(worth, _MOST_WORTH) * trust.get(tag, 1))
                    for tag, worth in member.worth.items()
                },
            )
            for member in self.recount(earlier, values, poll=part(poll, 0.2, 0.3))._members
        ]
        own = type(members[0].learner).train(self.text, earlier, values, poll=part(poll, 0.3, 1))
        return Mixture(self.text, [*members, _Member.of(own)])

    def recount(self, earlier: EarlierLayers, values: LayerValues, *, poll: Poll = no_poll) -> Self:
        members = [
            replace(one, learner=one.learner.recount(one.sees(earlier), values, poll=watch))
            for one, watch in self._in_turn(poll)
        ]
        return type(self)(self.text, members)

    def for_text(self, text: Text, *, poll: Poll = no_poll) -> Self:
        members = [
            replace(one, learner=one.learner.for_text(text, poll=watch))
            for one, watch in self._in_turn(poll)
        ]
        return type(self)(text, members)

    def explain(self, word: int, earlier: EarlierLayers, value: str) -> ValueEvidence:
        """By the first member, which has counted the values of all the others."""
        first = self._members[0]
        return first.learner.explain(word, first.sees(earlier), value)

    def state(self) -> LearnerState:
        state = LearnerState({"kind": [Mixture.__name__]})
        state.strings["members"] = [f"{at}/" for at in range(len(self._members))]
        for prefix, member in zip(state.strings["members"], self._members, strict=True):
            own = member.learner.state()
            own.put_rows("worth", [(tag, member.aliases.get(tag, tag)) for tag in member.worth])
            own.arrays["worth"] = np.array(list(member.worth.values()), np.float64)
            own.put_rows("forms", sorted(member.forms))
            state.strings.update({prefix + name: one for name, one in own.strings.items()})
            state.arrays.update({prefix + name: one for name, one in own.arrays.items()})
        return state

    @staticmethod
    def load_either(kind: type[Learner], state: LearnerState, text: Text) -> Learner:
        """A learner of that `kind`, or a mixture of such. Raises `ModelError` as `load` does."""
        if state.names("kind") != [Mixture.__name__]:
            return kind.load(state, text)
        members = []
        for prefix in state.names("members"):
            own = LearnerState(_under(prefix, state.strings), _under(prefix, state.arrays))
            names = own.rows("worth", 2)
            worth = zip((tag for tag, _ in names), own.counts("worth", len(names)), strict=True)
            forms = frozenset((fold, tag) for fold, tag in own.rows("forms", 2))
            aliases = {tag: alias for tag, alias in names if tag != alias}
            members.append(_Member(kind.load(own, text), dict(worth), forms, aliases))
        require(members)
        return Mixture(text, members)

    def _in_turn(self, poll: Poll) -> Iterator[tuple[_Member, Poll]]:
        size = len(self._members)
        for at, member in enumerate(self._members):
            yield member, part(poll, at / size, (at + 1) / size)

    def _trust(self, earlier: EarlierLayers, values: LayerValues, poll: Poll) -> dict[str, float]:
        """By tag, from sentences with checked values, which are spread over the text."""
        if values.checked is None:
            return {}
        text, checked = self.text, values.checked & (values.codes >= 0)
        sentences = np.flatnonzero(np.diff(np.flatnonzero(checked).searchsorted(text.starts)))
        sentences = sentences[:: 1 + int(text.lengths[sentences].sum()) // _TESTED_WORDS]
        tried: Counter[str] = Counter()
        right: Counter[str] = Counter()
        for at, sentence_run in enumerate(np.array_split(sentences, 4)):
            poll(at / 4)
            words = ranges(text.starts[sentence_run], text.lengths[sentence_run])
            ranked = self.rank(earlier.take(words), sentence_run.tolist(), 1)
            best = [each[0][0] if each else None for each in ranked]
            both = self._canonical(LayerValues.encode([*best, *values.take(words).decode()]))
            suggested, stored = both.codes.reshape(2, -1)
            tags = earlier.tags.codes[words]
            # To suggest nothing is no mistake.
            counted = checked[words] & (suggested >= 0)
            tried.update(map(earlier.tags.name, tags[counted].tolist()))
            right.update(map(earlier.tags.name, tags[counted & (suggested == stored)].tolist()))
        return {
            tag: ((right[tag] + _CREDIT) / (count + _CREDIT)) ** _STRICTNESS
            for tag, count in tried.items()
        }

    def _probabilities(self, batch: Batch) -> Sparse:
        size = len(batch.words)
        scored = [one.learner._score(batch.words, one.sees(batch.earlier)) for one in self._members]
        # A member that has nothing to say of a word takes no share from the others.
        weights = np.array(
            [
                one.weights(batch.entries)[batch.entry_of_word] * (rows.totals > 0)
                for one, (rows, _) in zip(self._members, scored, strict=True)
            ]
        )
        weights /= np.maximum(weights.sum(axis=0), _LEAST_WORTH)
        names = [name for _, own in scored for name in own]
        spelt = self._canonical(LayerValues.encode(names)).decode()
        numbers = np.array([batch.numbering[name or ""] for name in spelt], np.int64)
        cells, first = [], 0
        for (rows, own), shares in zip(scored, weights, strict=True):
            columns = numbers[first + rows.columns]
            cells.append((rows.rows, columns, rows.values * shares[rows.rows]))
            first += len(own)
        words, columns, values = map(np.concatenate, zip(*cells, strict=True))
        return Sparse.count(words, columns, values, (size, WIDTH))

    def _batches(self, wanted: Bools) -> Iterator[Ints]:
        return self._members[0].learner._batches(wanted)

    def _canonical(self, values: LayerValues) -> LayerValues:
        return self._members[0].learner._canonical(values)

    def _detail(self, earlier: EarlierLayers) -> None:
        return None

    def _evidence(self, word: int, entry: Analysis, value: str) -> ValueEvidence:
        return self._members[0].learner._evidence(word, entry, value)

    def _left_to_members(self, *arguments: Any, **named: Any) -> None:
        """A mixture has no counts or weights of its own to make, save or move."""

    _index = _fit = _save = _restore = _move = _left_to_members


def _under(prefix: str, named: Mapping[str, _Field]) -> dict[str, _Field]:
    return {
        name.removeprefix(prefix): one for name, one in named.items() if name.startswith(prefix)
    }
