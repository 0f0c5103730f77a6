"""A saved model of several layers, or with given columns."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from hmmdesk.engine import Model
from hmmdesk.engine.layers import Learner
from hmmdesk.engine.model.bundle_file import ModelBundle
from hmmdesk.engine.model.envelope import require
from hmmdesk.engine.model.learner_state import LearnerState
from hmmdesk.errors import HmmdeskError
from hmmdesk.formats import Layer, LayerKind
from hmmdesk.learning.layers.baseline import CommonestAnalyses
from hmmdesk.learning.layers.columns import LayerPlan
from hmmdesk.learning.model.learners import load_learner
from hmmdesk.translation import tr


@dataclass(frozen=True, eq=False)
class SavedLayer:
    kind: LayerKind
    tagger: Model | None
    """Of a tag layer: the tagger of the words alone."""
    state: LearnerState
    """Of a tag layer, what other columns add, if anything."""

    @cached_property
    def learner(self) -> Learner:
        """Of another layer. Loading takes far longer than a short file does, so it is done once."""
        return load_learner(self.kind, self.state)


@dataclass(frozen=True, eq=False)
class LayeredModel:
    plan: LayerPlan
    first: Model
    first_state: LearnerState
    later: Sequence[SavedLayer] = ()
    baseline: CommonestAnalyses | None = None
    """If it was trained on later layers."""

    @property
    def layers(self) -> list[SavedLayer]:
        return [SavedLayer(LayerKind.TAG, self.first, self.first_state), *self.later]

    def to_bytes(self) -> bytes:
        """Format 1 for one layer with no given column."""
        taggers = [layer.tagger.to_bytes() for layer in self.layers if layer.tagger]
        if not self.plan.names:
            return ModelBundle(taggers).to_bytes()
        contents = LearnerState({"given": list(self.plan.given)})
        contents.put_rows("later", [(layer.name, layer.kind.value) for layer in self.plan.later])
        if self.baseline:
            self.baseline.save(contents)
        return ModelBundle(taggers, [contents, *(one.state for one in self.layers)]).to_bytes()

    @staticmethod
    def from_bytes(data: bytes) -> "LayeredModel":
        """Raises `ModelError`. What is in a layer's state is checked when a chain loads it."""
        bundle = ModelBundle.from_bytes(data)
        taggers = map(Model.from_bytes, bundle.taggers)
        first = next(taggers)
        if not bundle.states:
            require(len(bundle.taggers) == 1)
            return LayeredModel(LayerPlan(), first, LearnerState())
        contents, *states = bundle.states
        rows, given = contents.rows("later", 2), tuple(contents.names("given"))
        kinds = [kind for _, kind in rows]
        require(len(states) == 1 + len(rows) == 1 + len({name for name, _ in rows}))
        require(set(kinds) <= set(LayerKind) and 1 + kinds.count("tag") == len(bundle.taggers))
        plan = LayerPlan(tuple(Layer(name, LayerKind(kind)) for name, kind in rows), given)
        require(all(name and name.isprintable() for name in plan.names))
        later = [
            SavedLayer(layer.kind, next(taggers) if layer.kind is LayerKind.TAG else None, state)
            for layer, state in zip(plan.later, states[1:], strict=True)
        ]
        baseline = CommonestAnalyses.load(contents, len(states)) if later else None
        return LayeredModel(plan, first, states[0], later, baseline)

    def with_layers(self, layers: Sequence[Layer]) -> "LayeredModel":
        """For some of its layers. A name that it lacks renames its next layer of that kind."""
        own = self.plan.later
        by_name = {layer.name.lower(): at for at, layer in enumerate(own)}
        if layers[0].name.lower() in by_name:
            raise HmmdeskError(
                tr(
                    "'{name}' is not the model's first layer. Name that one before it.",
                    name=layers[0].name,
                )
            )
        named = {by_name.get(layer.name.lower()) for layer in layers}
        chosen: dict[int, Layer] = {}
        for layer in layers[1:]:
            free = (at for at in range(len(own)) if at not in named and at not in chosen)
            alike = next((at for at in free if own[at].kind is layer.kind), None)
            if (at := by_name.get(layer.name.lower(), alike)) is None:
                raise _lacks(layer.name, [one.name for one in own], given=False)
            chosen[at] = own[at] if at in named else layer
        later = tuple(chosen.get(at, own[at]) for at in range(max(chosen, default=-1) + 1))
        plan = replace(self.plan, later=later, passed_over=frozenset(later) - {*chosen.values()})
        return replace(self, plan=plan, later=self.later[: len(later)])

    def with_given(self, names: Sequence[str]) -> "LayeredModel":
        """For some of its given columns."""
        own = {name.lower(): name for name in self.plan.given}
        if unknown := [name for name in names if name.lower() not in own]:
            raise _lacks(unknown[0], self.plan.given, given=True)
        return replace(self, plan=replace(self.plan, given=tuple(own[n.lower()] for n in names)))


def _lacks(name: str, own: Sequence[str], *, given: bool) -> HmmdeskError:
    names = ", ".join(own) or tr("none")
    if given:
        return HmmdeskError(
            tr(
                "The model was not trained with '{name}' given. Its given columns: {names}.",
                name=name,
                names=names,
            )
        )
    return HmmdeskError(
        tr(
            "The model has no layer '{name}'. Its layers after the first: {names}.",
            name=name,
            names=names,
        )
    )
