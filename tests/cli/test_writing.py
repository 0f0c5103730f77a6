"""No command damages a file, or leaves its work half done in silence."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from hmmdesk.__main__ import main
from hmmdesk.cli import convert, import_export
from hmmdesk.errors import FileError
from hmmdesk.project.backups import begin_copy
from hmmdesk.project.database.file import Lost
from hmmdesk.project.exporting import overwrite_guard
from hmmdesk.project.project import Project
from tests import deciding
from tests.corpora import CONLLU, RAW, TAGGED, incoming, make_project, write

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs a shell, links and a locale")

TREE = Path("tree.conllu")
THEIRS = CONLLU.replace("Gloss=boat", "Gloss=ship")
WEBANNO = (
    "#FORMAT=WebAnno TSV 3.3\n"
    "#T_SP=de.tudarmstadt.ukp.dkpro.core.api.lexmorph.type.pos.POS|PosValue\n\n\n"
    "#Text=We see\n1-1\t0-2\tWe\tPRON\n1-2\t3-6\tsee\t_\n"
)


def retag(tag, path="p.hmmdesk"):
    with Project(Path(path)) as project:
        project.perform(deciding.set_tag(project.state, 0, tag, 0))


def contents(folder="."):
    return {str(path): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def before_calling(monkeypatch, module, name, act):
    real = getattr(module, name)
    monkeypatch.setattr(module, name, lambda *given: (act(), real(*given))[1])


@pytest.fixture
def project(run):
    run("import p.hmmdesk tree.conllu")
    retag("X")


@pytest.mark.parametrize(("target", "cause"), [("tree.conllu", "has changed"), ("./", "a source")])
def test_a_source_that_has_changed_is_replaced_only_by_force_and_is_kept(
    run, project, target, cause
):
    write(TREE, THEIRS)
    before = contents()
    assert cause in run(f"export p.hmmdesk -o {target}", 1).err
    assert contents() == before
    assert "kept as tree-changed.conllu" in run(f"export p.hmmdesk -o {target} --force").err
    assert TREE.read_text() == CONLLU.replace("boat\tNOUN", "boat\tX")
    assert Path("tree-changed.conllu").read_text() == THEIRS


def test_her_own_exports_are_nobody_elses_change(run, project):
    names = contents().keys()
    for tag in "ABC":
        retag(tag)
        run("export p.hmmdesk -o tree.conllu")
        assert f"boat\t{tag}\t" in TREE.read_text()
    assert contents().keys() == names
    run("export p.hmmdesk -o new.conllu --with-suggestions")
    Path("new.conllu").replace(TREE)
    run("export p.hmmdesk -o tree.conllu")
    write(TREE, TREE.read_text() + "# a comment\n")
    assert "has changed" in run("export p.hmmdesk -o tree.conllu", 1).err


def test_another_projects_export_is_somebody_elses_change(run, project):
    run("import q.hmmdesk tree.conllu --column xpos")
    run("export p.hmmdesk -o tree.conllu")
    assert "has changed" in run("export q.hmmdesk -o tree.conllu", 1).err


@pytest.mark.parametrize("travel", [shutil.move, shutil.copytree])
def test_a_source_is_known_after_it_has_travelled_with_its_project(run, travel):
    write(Path("here/texts/t.conllu"), CONLLU)
    run("import here/p.hmmdesk here/texts")
    travel("here", "there")
    write(Path("there/texts/t.conllu"), THEIRS)
    assert "has changed" in run("export there/p.hmmdesk -o there/texts/t.conllu", 1).err


def test_an_export_that_bears_a_sources_name_can_be_repeated(run):
    run("import work.hmmdesk tree.conllu raw.txt")
    Path("work").mkdir()
    Path("work.hmmdesk").rename("work/p.hmmdesk")
    for tag in "AB":
        retag(tag, "work/p.hmmdesk")
        run("export work/p.hmmdesk -o work/tree.conllu")
    assert sorted(path.name for path in Path("work").iterdir()) == ["p.hmmdesk", "tree.conllu"]


@pytest.mark.parametrize(
    ("line", "module", "step"),
    [
        ("export p.hmmdesk -o tree.conllu --force", import_export, "_write"),
        ("tag tree.conllu --train tagged.txt -o tree.conllu", convert, "render"),
        ("convert tree.conllu -o tree.conllu", convert, "render"),
    ],
)
def test_a_change_made_while_the_command_runs_is_seen(
    run, project, monkeypatch, line, module, step
):
    before_calling(monkeypatch, module, step, lambda: write(TREE, THEIRS))
    assert "has changed" in run(line, 1).err
    assert TREE.read_text() == THEIRS


@pytest.mark.parametrize(
    "line",
    [
        "train p.hmmdesk",
        "tables p.hmmdesk --kind emission",
        "check p.hmmdesk",
        "simulate p.hmmdesk",
        "evaluate tagged.txt --train p.hmmdesk",
        "discover p.hmmdesk --classes 2 --name 1=A",
        "tag raw.txt --train p.hmmdesk",
        "export p.hmmdesk --document raw.txt --force",
    ],
)
def test_no_other_result_replaces_the_source_of_a_project(run, line):
    run("import p.hmmdesk tree.conllu raw.txt")
    assert "would replace a source" in run(f"{line} -o tree.conllu", 1).err
    assert TREE.read_text() == CONLLU


@pytest.mark.parametrize(
    ("name", "text", "options"),
    [
        ("x.tsv", WEBANNO, ""),
        ("x.txt", RAW, ""),
        ("x.txt", TAGGED, "--to inline"),
        ("x.jsonl", '{"id": 7, "words": ["We"], "pos": [null]}\n', "--to jsonl"),
    ],
)
@pytest.mark.parametrize("command", ["tag --train=tagged.txt", "convert"])
def test_a_source_that_becomes_another_kind_of_file_is_kept(run, command, name, text, options):
    path = write(Path(name), text)
    taken = write(path.with_stem("x-original"), "an earlier one")
    kept = path.with_stem("x-original (2)")
    assert f"is kept as {kept}" in run(f"{command} {name} -o {name} {options}").err
    assert kept.read_text() == text != path.read_text()
    assert taken.read_text() == "an earlier one"


def test_export_keeps_a_plain_text_once_and_a_patched_file_never(run):
    run("import p.hmmdesk raw.txt")
    names = contents().keys()
    run("tag tree.conllu --train tagged.txt -o tree.conllu")
    for tag in "AB":
        retag(tag)
        run("export p.hmmdesk -o raw.txt")
    assert contents().keys() - names == {"raw-original.txt"}
    assert Path("raw-original.txt").read_text() == RAW


@pytest.mark.parametrize("failing", ["raw.txt", "raw-original.txt"])
def test_a_failure_to_write_either_file_leaves_all_as_it_was(run, monkeypatch, failing):
    def write_unless_failing(path, data):
        if path.name == failing:
            raise FileError(path, "the disk is full.")
        real(path, data)

    before, real = contents(), overwrite_guard.write_atomically
    monkeypatch.setattr(overwrite_guard, "write_atomically", write_unless_failing)
    run("convert raw.txt -o raw.txt", 1)
    assert contents() == before


@pytest.fixture
def unnumbered(monkeypatch):
    """A drive that gives each file the inode 0, as WebDAV and sshfs do on Windows."""

    def stat(*given, **options):
        found, times = real(*given, **options).__reduce__()[1]
        return os.stat_result((found[0], 0, *found[2:]), times)

    real = os.stat
    monkeypatch.setattr(os, "stat", stat)


def test_files_are_told_apart_on_a_drive_that_does_not_number_them(run, project, unnumbered):
    assert TREE.samefile("raw.txt")
    for _ in range(2):
        run("export p.hmmdesk -o out/")
        run("train tagged.txt -o m.hmmodel")
        with Project(Path("p.hmmdesk")) as opened:
            begin_copy(opened, Path("copy.hmmdesk"), history=True)(lambda _: None)
    assert "would replace" in run("train tagged.txt -o out/../tagged.txt", 1).err
    write(TREE, THEIRS)
    assert "has changed" in run("export p.hmmdesk -o out/../tree.conllu", 1).err


@posix
def test_a_replaced_project_is_noticed_on_such_a_drive(project, unnumbered):
    shutil.copyfile("p.hmmdesk", "theirs")
    retag("Y", "theirs")
    with Project(Path("p.hmmdesk")) as opened:
        opened.perform(deciding.set_tag(opened.state, 0, "Z", 0))
        Path("theirs").replace("p.hmmdesk")
        with pytest.raises(Lost):
            opened.undo()


@posix
def test_a_source_is_known_through_a_link(run, project):
    Path("link.conllu").symlink_to(TREE)
    write(TREE, THEIRS)
    assert "has changed" in run("export p.hmmdesk -o link.conllu", 1).err


@pytest.mark.parametrize(
    "line", ["export {0}.hmmdesk -o out{0}/", "tag in{0} --model m -o out{0}/"]
)
def test_writing_a_folder_again_looks_at_each_file_only_so_often(run, monkeypatch, line):
    def stat(*given, **options):
        looks[-1] += 1
        return real(*given, **options)

    run("train tagged.txt --plain -o m")
    looks, real = [], os.stat
    for count in (15, 30):
        for number in range(count):
            write(Path(f"in{count}", f"{number}.txt"), f"Text {number}.")
        run(f"import {count}.hmmdesk in{count}")
        run(line.format(count))
        looks.append(0)
        with monkeypatch.context() as patch:
            patch.setattr(os, "stat", stat)
            run(line.format(count))
    assert looks[1] <= 2.1 * looks[0]


def test_a_folder_export_has_names_that_windows_and_a_mac_can_hold_apart(run):
    names = "aux.txt", "a:b.txt", "A_B.txt", "end.", "end", "\xe9.txt", "e\u0301.txt", "..\\up.txt"
    make_project(Path("p.hmmdesk"), *(incoming(TAGGED, name) for name in names))
    run("export p.hmmdesk -o out/")
    assert {path.name for path in Path("out").iterdir()} == {
        *("aux_.txt", "a_b.txt", "A_B (2).txt", "end", "end (2)"),
        *("\xe9.txt", "\xe9 (2).txt", ".._up.txt"),
    }


@pytest.mark.skipif(sys.platform != "linux", reason="the sources could not exist elsewhere")
def test_so_has_a_folder_of_tagged_files(run):
    for name in ("nul.txt", "aux/x.txt", "A/x.txt", "a/X.txt"):
        write(Path("in", name), RAW)
    run("tag in --train tagged.txt -o out")
    found = {name.lower() for name in contents("out")}
    assert found == {f"out/{name}.conllu" for name in ("nul_", "aux_/x", "a/x", "a/x (2)")}


def test_a_warning_is_given_once_for_all_documents(run):
    texts = [incoming(f"a T{n}\nb T{n}\n", f"{n}.txt", format="columns") for n in range(5)]
    make_project(Path("p.hmmdesk"), *texts)
    for target in ("out/", "all.conllu"):
        err = run(f"export p.hmmdesk --to conllu -o {target}").err
        assert err.count("not Universal") == 1
        assert "0.txt" in err and "The same goes for 4 other documents." in err


def command(line, **options):
    return subprocess.run(["sh", "-c", f'"$0" -m hmmdesk {line}', sys.executable], **options)


@posix
def test_the_work_is_finished_though_nobody_reads_the_warnings(run):
    for name in "abc":
        write(Path("in", f"{name}.conllu"), CONLLU.replace("# sent_id = 2", "stray line"))
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "wb") as closed:
        for line, status in (
            ("import p.hmmdesk in", 0),
            ("tag in --train tagged.txt -o out", 0),
            ("export p.hmmdesk", 0),
            ("convert gone.txt", 1),
        ):
            assert command(line, stdout=closed, stderr=closed).returncode == status
    assert "21 checked" in run("export p.hmmdesk").err
    assert len(contents("out")) == 3


@posix
def test_a_closed_stream_gives_no_traceback_and_spoils_no_result(run):
    ran = command("convert tree.conllu >&-", capture_output=True, text=True)
    assert (ran.returncode, ran.stderr.count("\n")) == (1, 1)
    assert "standard output: it is closed" in ran.stderr
    ran = command("convert tree.conllu --to jsonl 2>&-", capture_output=True, text=True)
    assert (ran.returncode, ran.stdout) == (0, run("convert tree.conllu --to jsonl").out)


@posix
def test_names_in_any_script_are_written_and_guarded_under_an_ascii_locale(run):
    source = write(Path("متن/کتاب.conllu"), CONLLU)
    run("import p.hmmdesk متن")
    write(source, THEIRS)
    bare = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    for line in ("export p.hmmdesk -o out/ --document کتاب.conllu", "tag متن --train متن -o new"):
        command(line, env=bare, check=True)
    assert Path("out/کتاب.conllu").read_text() == CONLLU
    assert Path("new/کتاب.conllu").exists()
    assert (
        b"has changed"
        in command(f"export p.hmmdesk -o {source}", env=bare, capture_output=True).stderr
    )


@pytest.mark.parametrize("source", ["--model m.hmmodel", "--train tagged.txt"])
def test_a_text_in_another_language_is_remarked_on(run, source):
    run("train tagged.txt -o m.hmmodel")
    write(Path("in/other.txt"), "Kata miru, 12 sanu tepo; 3 lawi. " * 20)
    write(Path("in/same.txt"), RAW * 4)
    err = run(f"tag in -o out {source}").err
    assert "other.txt: the model has never seen 100 of its 100 words" in err
    assert "same.txt" not in err
    assert "another language" in run(f"tag in/other.txt {source}").err


def test_a_small_model_is_not_expected_to_know_much(run):
    write(Path("small.txt"), "kata N\nmiru V\n\nsanu N\ntepo V\n")
    write(Path("new.txt"), "Kata " + " ".join(f"{a}{b}ni" for a in "ptkmnslw" for b in "aeiouyhr"))
    assert "another language" not in run("tag new.txt --train small.txt --tokenised").err


@pytest.mark.parametrize("travel", [shutil.move, shutil.copytree])
@pytest.mark.parametrize("place", ["texts/tree.conllu", "tree.conllu"])
def test_a_source_is_protected_after_it_has_travelled_with_its_project(run, travel, place):
    write(Path("old", place), CONLLU)
    Path("old/work").mkdir()
    run(f"import old/work/p.hmmdesk old/{place}")
    travel("old", "new")
    if (travel, place) == (shutil.copytree, "tree.conllu"):
        # A mere namesake above the project is not taken for a source that is still in its place.
        shutil.rmtree("old")
    write(Path("new", place), THEIRS)
    assert "has changed" in run(f"export new/work/p.hmmdesk -o new/{place}", 1).err
    assert "lacks those changes" in run("export new/work/p.hmmdesk -o other.conllu").err
    assert Path("new", place).read_text() == THEIRS


def test_an_export_from_another_copy_of_the_project_is_somebody_elses_change(run):
    run("import p.hmmdesk tree.conllu")
    shutil.copy("p.hmmdesk", "copy.hmmdesk")
    retag("X")
    run("export p.hmmdesk -o tree.conllu")
    assert "has changed" in run("export copy.hmmdesk -o tree.conllu", 1).err


@pytest.mark.parametrize("target", ["tree.conllu", "./", "tree.conllu --document tree.conllu"])
def test_a_file_that_was_imported_again_is_not_replaced_by_its_older_version(run, project, target):
    write(TREE, THEIRS)
    run("import p.hmmdesk tree.conllu")
    before = contents()
    assert "last as “tree (2).conllu”" in run(f"export p.hmmdesk --force -o {target}", 1).err
    assert contents() == before
    assert main(["export", "p.hmmdesk", "-o", "tree.conllu", "--document", "tree (2).conllu"]) == 0


@pytest.mark.parametrize("other", ["word,pos,gloss\nmoku,NOUN,boat\n", "word,pos\nmoku,NOUN\n"])
def test_tables_with_other_headings_are_not_joined_under_one(run, other):
    write(Path("a.csv"), "word,pos,lemma\nboats,NOUN,boat\n")
    write(Path("b.csv"), other)
    run("import p.hmmdesk a.csv b.csv")
    ran = run("export p.hmmdesk --to csv")
    assert ran.out.split() == [
        "\ufeffsentence,word,tag,document",
        "1,boats,NOUN,a.csv",
        "2,moku,NOUN,b.csv",
    ]
    assert "without the source's other columns" in ran.err
