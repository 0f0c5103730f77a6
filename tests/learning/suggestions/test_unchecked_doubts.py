from hmmdesk.learning.model.snapshot import fit, recount
from hmmdesk.learning.suggestions.shown import Suggestions
from tests.engine.languages import sentences
from tests.learning.languages import decide, project, uses


def test_confirming_one_wrong_tag_leaves_the_doubt_that_a_correction_raised():
    line = "la/DET bur/NOUN zivas/VERB un/DET kimo/NOUN ./PUNCT"
    state = project([*[line] * 12, *sentences(60)], checked=False)
    corrected, confirmed, *others = uses(state, "kimo")
    state = decide(state, corrected, "ADJ")
    later = decide(state, confirmed, "NOUN")
    for learnt in (recount(later, fit(state)), fit(later)):
        screen = Suggestions(later)
        screen.set_snapshot(learnt, 0)
        assert all(screen.doubtful(later.corpus.sentence_of(word))[4] for word in others)
