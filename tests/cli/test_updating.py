from pathlib import Path
from shutil import copytree

from hmmdesk.project import correcting
from hmmdesk.project.project import Project
from tests.corpora import CONLLU, find, write

REVISED = CONLLU.replace("Boats\tboat\tNOUN", "Boats\tBoat\tPROPN").partition("# sent_id = 2")[0]


def test_update_shows_the_changes_and_makes_them_unless_it_is_a_dry_run(run):
    run("import p.hmmdesk tree.conllu raw.txt --layers upos,lemma")
    assert "No file has changed" in run("update p.hmmdesk").err
    with Project(Path("p.hmmdesk")) as project:
        project.perform(correcting.write_note(project.state, find(project.state, "Stones"), "=odd"))
    write(Path("tree.conllu"), REVISED)
    before = Path("p.hmmdesk").read_bytes()
    shown = run("update p.hmmdesk --dry-run").out
    assert "  UPOS: 1 changed.\n  Lemma: 1 changed.\n" in shown
    assert "tree.conllu\t2\tStones\tNote\t=odd\t\tStones sink .\n" in shown
    assert Path("p.hmmdesk").read_bytes() == before
    assert "hmmdesk update" in run("export p.hmmdesk -o tree.conllu --document tree.conllu", 1).err
    assert "replace a source" in run("update p.hmmdesk --lost raw.txt", 1).err

    assert shown.startswith(run("update p.hmmdesk --lost gone.csv").out)
    assert "Stones,Note,'=odd" in Path("gone.csv").read_text("utf-8-sig")
    assert run("export p.hmmdesk --document tree.conllu").out == REVISED


def test_a_named_file_replaces_the_document_of_its_name_and_becomes_its_source(run):
    run("import p.hmmdesk tree.conllu")
    assert "no document came from there" in run("update p.hmmdesk raw.txt", 1).err
    moved = write(Path("back/tree.conllu"), REVISED)
    run("update p.hmmdesk back")
    write(moved, CONLLU)
    assert "Sentences: 1 added" in run("update p.hmmdesk").out


def test_a_missing_source_is_named(run):
    run("import p.hmmdesk tree.conllu")
    Path("tree.conllu").unlink()
    assert "tree.conllu: there is no such file" in run("update p.hmmdesk", 1).err


def test_a_project_that_was_copied_with_its_texts_follows_the_copies(run):
    write(Path("old/texts/tree.conllu"), CONLLU)
    run("import old/p.hmmdesk old/texts/tree.conllu")
    copytree("old", "new")
    write(Path("new/texts/tree.conllu"), REVISED)
    assert "1 removed" in run("update new/p.hmmdesk").out
    assert "No file has changed" in run("update old/p.hmmdesk").err
