"""What the dialogs call each kind of layer."""

from hmmdesk.formats import LayerKind
from hmmdesk.translation import tr

KIND_NAMES = {
    LayerKind.TAG.value: tr("Tags"),
    LayerKind.FEATURES.value: tr("Features"),
    LayerKind.LEMMA.value: tr("Lemmas"),
    LayerKind.GLOSS.value: tr("Glosses"),
}
