"""Format 2 of the model file: taggers in format 1, and the states of the other learners.

Its fields are a JSON header with each state's strings and the types of its arrays, then the
taggers, then the arrays by state and name. The learners check a state's contents as they load it.
"""

import json
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hmmdesk.engine.model.envelope import BUNDLE, TAGGER, Body, pack, parsing, require, version_of
from hmmdesk.engine.model.learner_state import LearnerState

_TYPES = ("i1", "f4", "f8", "u8")


@dataclass(frozen=True, eq=False)
class ModelBundle:
    taggers: Sequence[bytes]
    """The first is that of the first layer. Only one layer's starting model can have none."""
    states: Sequence[LearnerState] = ()

    def to_bytes(self) -> bytes:
        """A tagger that is all there is stays in format 1."""
        if len(self.taggers) == 1 and not self.states:
            return self.taggers[0]
        fields, states = list(self.taggers), []
        for state in self.states:
            types = {name: array.dtype.str[1:] for name, array in sorted(state.arrays.items())}
            fields += [state.arrays[name].astype(f"<{types[name]}").tobytes() for name in types]
            states.append({"strings": state.strings, "arrays": types})
        return pack(BUNDLE, {"taggers": len(self.taggers), "states": states}, fields)

    @staticmethod
    def from_bytes(data: bytes, *, least_taggers: int = 1) -> "ModelBundle":
        """Of either format. Raises `ModelError` if it is damaged, foreign or too new."""
        if version_of(data) == TAGGER:
            return ModelBundle([data])
        with parsing():
            body = Body(data)
            header = json.loads(bytes(body.next()))
            taggers = [bytes(body.next()) for _ in range(header["taggers"])]
            require(len(taggers) >= least_taggers)
            require(all(version_of(tagger) == TAGGER for tagger in taggers))
            states = [_state(one["strings"], one["arrays"], body) for one in header["states"]]
            require(not len(body.rest))
        return ModelBundle(taggers, states)


def _state(strings: dict[str, list[str]], types: dict[str, str], body: Body) -> LearnerState:
    require(isinstance(strings, dict) and isinstance(types, dict))
    require(all(kind in _TYPES for kind in types.values()))
    arrays = {
        name: np.frombuffer(body.next(), f"<{kind}").astype(kind)
        for name, kind in sorted(types.items())
    }
    return LearnerState(strings, arrays)
