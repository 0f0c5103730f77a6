import json
import subprocess
import sys
from pathlib import Path

import pytest

from hmmdesk.cli.arguments import expanded
from hmmdesk.project.database.backup_rotation import backups_at
from tests.corpora import CONLLU, TAGGED, write


def sentences(text):
    return [json.loads(line) for line in text.splitlines()]


def test_import_then_export_gives_the_file_back(run):
    assert "8 words, 7 with checked tags" in run("import p.hmmdesk tree.conllu").err
    ran = run("export p.hmmdesk")
    assert ran.out == CONLLU
    assert "7 checked, 0 unchecked, 0 suggested, 1 missing" in ran.err


def test_export_fills_in_suggestions_only_when_asked_and_counts_them(run):
    run("import p.hmmdesk tagged.txt")
    run("import p.hmmdesk --unchecked tree.conllu raw.txt")
    bare = sentences(run("export p.hmmdesk --document raw.txt --to jsonl").out)
    assert bare[1] == {"tokens": ["We", "see", "the", "boat", "."], "tags": [None] * 5}
    ran = run("export p.hmmdesk --document raw.txt --to jsonl --with-suggestions")
    assert sentences(ran.out)[1]["tags"] == ["PRON", "VERB", "DET", "NOUN", "PUNCT"]
    assert "7 unchecked, 31 suggested, 0 missing" in run("export p.hmmdesk --with-suggestions").err


def test_export_to_a_folder_writes_each_document_in_its_own_format(run):
    run("import p.hmmdesk tagged.txt raw.txt tree.conllu")
    run("export p.hmmdesk -o out/")
    written = {path.name: path.read_text("utf-8") for path in Path("out").iterdir()}
    assert written.keys() == {"tagged.txt", "raw.conllu", "tree.conllu"}
    assert (written["tagged.txt"], written["tree.conllu"]) == (TAGGED, CONLLU)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("export p.hmmdesk -o .", "would replace a source file"),
        ("export p.hmmdesk -o p.hmmdesk", "a project's"),
        ("export p.hmmdesk --document other.txt", "no document is called other.txt: tree.conllu"),
        ("convert raw.txt -o p.hmmdesk", "a project's"),
        ("train tagged.txt -o tagged.txt", "would replace a source file"),
        ("tables tagged.txt --kind emission -o tagged.txt", "would replace"),
        ("evaluate tagged.txt --folds 2 -o tagged.txt", "would replace"),
        ("tag raw.txt --train tagged.txt -o tagged.txt", "would replace"),
        ("import tree.conllu raw.txt", "tree.conllu: this is not an hmmdesk project"),
        ("import p.hmmdesk p.hmmdesk", "this is a project, not a text"),
        ("import p.hmmdesk tree.conllu --column xpos", "the work so far is on UPOS"),
        ("export gone.hmmdesk", "gone.hmmdesk: there is no such file"),
        ("export p.hmmdesk -o nowhere/out.conllu", "no such file or folder"),
    ],
)
def test_a_refused_command_changes_nothing(run, line, cause):
    run("import p.hmmdesk tree.conllu")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert cause in run(line, status=1).err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


@pytest.mark.parametrize(
    "command",
    [
        "import new.hmmdesk tagged.txt bad.txt",
        "convert bad.txt",
        "train bad.txt -o m.hmmodel",
        "tag bad.txt --train tagged.txt",
        "evaluate bad.txt --folds 2",
        "tables bad.txt --kind emission",
    ],
)
@pytest.mark.parametrize(
    ("data", "cause"),
    [(None, "no such file"), (b"", "empty"), (bytes(range(256)) * 9, "binary")],
)
def test_a_bad_file_is_named_with_its_cause(run, command, data, cause):
    if data is not None:
        Path("bad.txt").write_bytes(data)
    before = set(Path().iterdir())
    ran = run(command, status=1)
    assert "bad.txt" in ran.err
    assert cause in ran.err
    assert not ran.out
    assert set(Path().iterdir()) == before


def test_a_file_that_the_chosen_encoding_cannot_decode_is_refused(run):
    write(Path("old.txt"), "كتاب خوب است و من آن را دارم\n" * 5, "cp1256")
    assert "old.txt" in run("import p.hmmdesk old.txt --encoding utf-8", status=1).err
    assert not Path("p.hmmdesk").exists()


def test_import_prints_the_dialogs_warnings(run):
    write(Path("slips.txt"), TAGGED + "gulls\tnoun.\n")
    write(Path("broken.conllu"), CONLLU.replace("# sent_id = 2\n", "# sent_id = 2\nstray line\n"))
    run("import p.hmmdesk tagged.txt")
    err = run("import p.hmmdesk tagged.txt slips.txt broken.conllu").err
    assert "imported before, as tagged.txt" in err
    assert "“noun.” looks like a typo for “NOUN”" in err
    assert "broken.conllu: line 13" in err
    assert run("export p.hmmdesk --document broken.conllu").out == Path("broken.conllu").read_text()


def test_the_format_follows_the_extension_and_else_the_source(run):
    run("convert tree.conllu -o out.jsonl --column xpos")
    assert sentences(Path("out.jsonl").read_text())[1]["tags"] == ["NNS", None, "."]
    assert run("convert tagged.txt").out == TAGGED


def test_jsonl_asked_for_by_name_has_the_documented_fields(run):
    line = '{"id": 7, "words": ["a", "b"], "pos": ["X", null]}\n'
    write(Path("other.jsonl"), line)
    assert run("convert other.jsonl").out == line
    ran = run("convert other.jsonl --to jsonl")
    assert sentences(ran.out) == [{"tokens": ["a", "b"], "tags": ["X", None]}]
    assert "other fields" in ran.err


@pytest.mark.parametrize(
    "line",
    [
        "convert",
        "convert raw.txt --to nothing",
        "convert raw.txt --encoding nothing",
        "tag raw.txt",
        "tag raw.txt tree.conllu --train tagged.txt",
        "tag raw.txt --model m.hmmodel --plain",
        "evaluate tagged.txt --folds 1",
        "exprot p.hmmdesk",
    ],
)
def test_wrong_usage_exits_with_two(run, line):
    assert "usage:" in run(line, status=2).err


def test_commands_do_not_import_qt(run):
    check = (
        "import sys; from hmmdesk.__main__ import main;"
        "main('tag raw.txt --train tagged.txt -o out.conllu'.split());"
        "print([name for name in sys.modules if 'PySide' in name])"
    )
    assert subprocess.check_output([sys.executable, "-c", check], text=True).strip() == "[]"
    assert Path("out.conllu").exists()


def test_a_name_that_promises_another_kind_of_file_is_refused_unless_the_format_is_given(run):
    assert "would hold CoNLL-U" in run("convert tree.conllu -o out.docx", status=1).err
    assert not Path("out.docx").exists()
    assert (
        "warning: out.csv: its name ends in .csv" in run("convert raw.txt -o out.csv --to xlsx").err
    )


def test_wildcards_are_expanded_on_windows_only(run):
    assert expanded(["*.txt", "--letters", "*"], "nt") == [
        "raw.txt",
        "tagged.txt",
        "--letters",
        "*",
    ]
    assert expanded(["*.txt"], "posix") == ["*.txt"]


def test_tone_letters_and_an_opening_apostrophe_stay_in_their_sentence(run):
    write(Path("ipa.txt"), "Ka t͡ʃa˥˩ te. ’Ama ni.")
    first, second = sentences(run("convert ipa.txt --to jsonl").out)
    assert (first["tokens"], second["tokens"][-2:]) == (["Ka", "t͡ʃa˥˩", "te", "."], ["ni", "."])


@pytest.mark.parametrize("later", [["raw.txt"], ["raw.txt", "tagged.txt"]])
def test_importing_into_a_project_that_went_back_in_time_warns_and_keeps_the_backup(run, later):
    project = Path("p.hmmdesk")
    run("import p.hmmdesk tree.conllu")
    old = project.read_bytes()
    for name in later:
        assert "may lack" not in run(f"import p.hmmdesk {name}").err
    newest = max(backups_at(project), key=lambda one: one.number)
    project.write_bytes(old)
    write(Path("more.txt"), "Some more words.")
    ran = run("import p.hmmdesk more.txt")
    assert "p.hmmdesk: this file may lack work that is in your backup" in ran.err
    assert str(newest.file) in ran.err
    assert [one.file for one in backups_at(project) if one.reason] == [newest.file]


def test_one_file_is_not_written_under_a_folders_name(run):
    assert "names a folder" in run("convert tagged.txt -o out/", 1).err
    assert not Path("out").exists()


def test_a_name_that_the_system_refuses_gets_a_message(run):
    ran = run(f"import {'a' * 300}.hmmdesk raw.txt", status=1)
    assert ran.err.startswith("hmmdesk: ")
