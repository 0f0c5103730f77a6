"""Writing `word/TAG`: tags into a file's own text, or a new file."""

from collections import Counter

from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.patching import Tags, changed_words, check_tag, patch_cells, refusal
from hmmdesk.formats.core.reader import Reading
from hmmdesk.formats.core.spans import Memo
from hmmdesk.formats.core.writer import ExportJob, Sentence, unfit_tags, word_changed_by
from hmmdesk.formats.inline.read import read
from hmmdesk.progress import Progress, count_in_runs, stage
from hmmdesk.translation import tr

TITLE = tr("Running text (word/TAG)")


def patch(document: Document, tags: Tags, progress: Progress) -> bytes:
    options = document.source.options
    risky = []

    def spell(tag: str | None) -> str:
        check_tag(document.name, tag, spaces=False)
        if tag and not {options.separator, "]", "<", "\\"}.isdisjoint(tag):
            risky.append(tag)
        return tag or ""

    data = patch_cells(document, tags, spell, stage(progress, 0, 0.5))
    if risky:
        # Whether `a_N_SING` is `a` or `a_N` depends on the rest of the file.
        again = read(Reading(data, document.name, options, (), stage(progress, 0.5, 1)))
        if again.words != document.words or again.tags != list(tags):
            misread = Counter(
                tags[at]
                for at in changed_words(document, tags).tolist()
                if again.tags[at : at + 1] != [tags[at]]
            )
            culprit = next((tag for tag in risky if tag in misread), risky[0])
            raise refusal(document.name, culprit, tr("it could not be told apart from its word"))
    return data


def spell_word(word: str) -> str:
    return "_".join(word.split())


def render(export: ExportJob) -> bytes:
    forms = Memo(spell_word)

    def spell(sentence: Sentence) -> str:
        pairs = zip(sentence.words, sentence.tags, strict=True)
        return " ".join([f"{forms[word]}/{tag or ''}" for word, tag in pairs]) + "\n"

    export.check_tags(spaces=False)
    for document, tags in export.parts:
        for tag in count_in_runs(tags):
            if tag and "/" in tag:
                raise refusal(
                    document.name, tag, tr("the / in it would be taken for the separator")
                )
    return export.join(spell)


def losses_in_new_file(document: Document, tags: Tags) -> list[str]:
    said = []
    if word := word_changed_by(spell_word, document):
        said.append(tr("Words such as '{word}' are written with _ for the space.", word=word))
    unfit = (tag for tag in count_in_runs(tags) if tag and (len(tag.split()) > 1 or "/" in tag))
    return said + unfit_tags(TITLE, unfit)
