from itertools import combinations

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMenu

from hmmdesk.formats import ContextKind
from hmmdesk.gui.workspace.text.context_layout import caption_of
from hmmdesk.project.project import Project
from hmmdesk.project.text_edits import actions as text_edits
from tests.corpora import exported, find, incoming, make_project, with_layers


def sentence(words, **comments):
    """A word is `form/gloss`, and `form=2` is a multiword token over the next two."""
    lines = [f"# {key.replace('newdoc', 'newdoc id')} = {text}" for key, text in comments.items()]
    number = 1
    for word in words.split():
        form, _, parts = word.partition("=")
        if parts:
            lines.append(f"{number}-{number + int(parts) - 1}\t{form}" + "\t_" * 8)
        else:
            form, _, gloss = form.partition("/")
            misc = f"Gloss={gloss}" if gloss else "_"
            lines.append(f"{number}\t{form}\t{form}\tX" + "\t_" * 5 + f"\t{misc}")
            number += 1
    return "\n".join(lines) + "\n\n"


RIVER = (
    sentence(
        "mitala=2 mi/1SG tala/see dore/canoe",
        newdoc="River",
        sent_id="river-7",
        speaker="A",
        text_en="I saw a <b>canoe</b>.",
        text_fr="J’ai vu une pirogue.",
    )
    + sentence("yu/2SG kama/come", sent_id="1", speaker="B", text_en="Did you come?")
    + sentence("io/yes", sent_id="river-9")
    + sentence("sunu/sun", newdoc="Hill", sent_id="1")
    + sentence("nau/now", sent_id="hill-9")
)
SEA = sentence("solwara bikpela", sent_id="séa-1", text_en="The sea is big.")


@pytest.fixture
def river(launch, tmp_path):
    files = incoming(RIVER, "river.conllu", False), incoming(SEA, "sea.conllu", False)
    return launch(make_project(tmp_path / "r.hmmdesk", *files))


@pytest.fixture
def glossed(launch, tmp_path):
    one = with_layers(incoming(RIVER, "river.conllu", False), "lemma", "misc:Gloss")
    return launch(make_project(tmp_path / "g.hmmdesk", one))


def layout(person, number):
    return person.workspace.text.page.layout(number)


def passages(person, number):
    return [one.glyphs.text() for one in layout(person, number).passages]


def switches(person):
    menu = next(m for m in person.window.findChildren(QMenu) if m.title() == "Conte&xt")
    menu.aboutToShow.emit()
    return {action.text(): action for action in menu.actions()}


def go(person, typed):
    person.press("Ctrl+G")
    person.workspace.area.prompter.edit.setText(typed)
    person.press("Return")
    return person.word


def test_a_sentence_shows_all_that_its_file_says_of_it(river):
    first = layout(river, 0)
    assert "river.conllu" in first.heading
    assert "River" in first.heading
    assert caption_of(first.context)[0] == "A"
    assert "river-7" in caption_of(first.context)[1]
    assert passages(river, 0) == ["‘I saw a <b>canoe</b>.’", "‘J’ai vu une pirogue.’"]
    assert [one.label for one in first.passages] == ["en", "fr"]
    assert [layout(river, at).heading for at in (1, 3)] == [None, "Hill"]
    assert "I saw a" in river.workspace.text.currentIndex().data(Qt.ItemDataRole.AccessibleTextRole)


@pytest.mark.parametrize("right_to_left", [False, True])
def test_nothing_overlaps_and_a_whole_word_stands_over_its_parts(glossed, right_to_left):
    first, typesetter = layout(glossed, 0), glossed.workspace.text.page.typesetter
    first = typesetter.lay_out(first.cells, first.context, 260, right_to_left, 2, None)
    (bracket,) = first.brackets
    parts = [first.caption, bracket.rect, *first.boxes, *(one.rect for one in first.passages)]
    assert not any(one.intersects(other) for one, other in combinations(parts, 2))
    assert all(map(first.body.contains, parts))
    assert bracket.form == "mitala"
    over = [bracket.rect.translated(0, 20).intersects(box) for box in first.boxes]
    assert over == [True, True, False]


def test_a_shown_gloss_stands_between_the_word_and_its_tag(glossed):
    first, typesetter = layout(glossed, 0), glossed.workspace.text.page.typesetter
    tops = {
        line.title: typesetter.line_rect(first, first.boxes[0], at).top()
        for at, line in enumerate(typesetter.lines)
    }
    assert sorted(tops, key=tops.get) == ["Gloss", "UPOS", "Lemma"]


def test_each_line_can_be_hidden_and_stays_so(river, launch):
    assert list(switches(river)) == [
        *("Headings", "References", "Speakers", "Whole words", "en: Translation", "fr: Translation")
    ]
    for title in ("fr: Translation", "Speakers", "Whole words"):
        switches(river)[title].trigger()
        river.wait()
    path = river.workspace.session.storage.path
    river.window.shut()
    again = launch(path)
    assert passages(again, 0) == ["‘I saw a <b>canoe</b>.’"]
    assert (layout(again, 0).brackets, caption_of(layout(again, 0).context)[0]) == ([], "")
    again.press("Ctrl+Z")
    assert len(layout(again, 0).brackets) == 1


def test_the_layers_panel_hides_a_translation(glossed):
    panel = glossed.workspace.layers
    titles = [panel.rows.index(row, 1).data() for row in range(panel.rows.rowCount())]
    tick = panel.visualRect(panel.rows.index(titles.index("en: Translation"), 0))
    QTest.mouseClick(panel.viewport(), Qt.MouseButton.LeftButton, pos=tick.center())
    glossed.wait()
    assert passages(glossed, 0) == ["‘J’ai vu une pirogue.’"]


def test_a_project_with_one_layer_gets_no_panel(river):
    assert river.workspace.layers.isHidden()


def test_the_context_follows_sentences_that_are_joined(river):
    river.workspace.session.perform(lambda state: text_edits.join_sentences(state, 0), lambda: None)
    river.wait()
    assert passages(river, 0)[0] == "‘I saw a <b>canoe</b>. Did you come?’"
    assert caption_of(layout(river, 0).context)[0] == "A + B"
    assert layout(river, 1).context.text(ContextKind.REFERENCE) == "river-9"
    assert go(river, "hill-9") == "nau"


def test_a_reference_goes_before_a_number_and_is_sought_under_the_same_heading(river):
    assert go(river, "1") == "yu"
    assert go(river, "5") == "nau"
    assert go(river, "1") == "sunu"
    switches(river)["References"].trigger()
    assert go(river, "1") == "mi"


def test_a_reference_is_found_in_any_document_and_by_a_part_of_it(river):
    assert go(river, " SE\u0301A-1 ") == "solwara"
    assert [go(river, "-9") for _ in range(3)] == ["io", "nau", "io"]
    assert go(river, "lake") == "io"
    assert "“lake”" in river.messages


def test_a_shown_line_takes_no_room_in_a_sentence_that_has_nothing_on_it(launch, tmp_path):
    text = sentence("mi/1SG") + sentence("yu")
    one = with_layers(incoming(text, "a.conllu"), "", "misc:Gloss")
    person = launch(make_project(tmp_path / "g.hmmdesk", one))
    assert layout(person, 1).boxes[0].height() < layout(person, 0).boxes[0].height()


def test_a_translation_runs_its_own_way_and_is_italic_only_in_a_script_that_has_italics(
    launch, tmp_path
):
    text = sentence("mi", text_ru="Я.", text_ar="أنا هنا.")
    person = launch(make_project(tmp_path / "g.hmmdesk", incoming(text, "a.conllu")))
    found = [one.glyphs for one in layout(person, 0).passages]
    assert [one.font().italic() for one in found] == [True, False]
    ends = [[one.lineAt(0).cursorToX(at)[0] for at in (0, len(one.text()))] for one in found]
    assert [start < end for start, end in ends] == [True, False]


def test_a_gloss_is_found_from_the_search_box(glossed):
    glossed.press("Ctrl+F", *"canoe", "Return")
    lines = glossed.window.features.concordance.panel.model.lines
    assert lines.words.tolist() == [find(glossed.state, "dore")]


def test_a_sentence_says_so_if_it_cannot_be_written_back(launch, tmp_path):
    record = "\\ref {}\n\\tx mi   tala kama\n\\ps {}\n\n"
    text = record.format("a", "pro  v    v") + record.format("b", "pro v v n n")
    path = make_project(tmp_path / "t.hmmdesk", incoming(text, "t.txt"))
    with Project(path) as project:
        assert b"aligned" not in exported(project, to="conllu")
    person = launch(path)
    assert passages(person, 0) == []
    assert "not written back" in passages(person, 1)[0]
