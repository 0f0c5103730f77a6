"""`train` and `discover`, and the training options that other commands share."""

from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from hmmdesk.cli.arguments import read_options
from hmmdesk.cli.console import emit, progress_bar, say, warn, warn_about
from hmmdesk.cli.counting import counted
from hmmdesk.engine import Discovery, Iteration, Model, discover_classes, refine
from hmmdesk.errors import HmmdeskError
from hmmdesk.formats import NO_COLUMN
from hmmdesk.learning.guidance import named_classes, usual_classes, verdict
from hmmdesk.learning.inputs import engine_settings
from hmmdesk.learning.material import Material, gather
from hmmdesk.learning.models import load_model, remembering, save_model
from hmmdesk.project.exchange.importing import files_in
from hmmdesk.project.word_lists import read_word_list


def train(arguments: Namespace) -> None:
    _train_and_save(training_material(arguments.files, arguments), arguments)


def discover(arguments: Namespace) -> None:
    if bool(arguments.name) != bool(arguments.output):
        arguments.usage_error("--name and -o go together: the named classes make a model")
    if arguments.name and len(dict(arguments.name)) < len(arguments.name):
        arguments.usage_error("a class can have only one name")
    material = read_material(arguments.files, arguments)
    text, _ = material.encode()
    with progress_bar("Discovering") as progress:
        discovery = discover_classes(
            text, arguments.classes or usual_classes(len(text.vocabulary)), poll=progress
        )
    if not arguments.name:
        emit(_listing(discovery, len(text.words)).encode(), None)
        return
    if (last := max(number for number, _ in arguments.name)) > len(discovery.classes):
        raise HmmdeskError(f"There is no class {last}: {len(discovery.classes)} were found.")
    classes = named_classes(discovery, {number - 1: tag for number, tag in arguments.name})
    settings = material.settings.with_inputs(classes=classes)
    _train_and_save(replace(material, settings=settings).with_tags(classes), arguments)


def read_material(paths: Sequence[Path], arguments: Namespace) -> Material:
    options = read_options(arguments)
    if options.column == NO_COLUMN and arguments.command == "tag":
        # That is said of the files to be tagged, not of those to learn from.
        options = replace(options, column=None)
    with progress_bar("Reading") as progress:
        return gather(files_in(paths), options, warn_about, progress)


def training_material(paths: Sequence[Path], arguments: Namespace) -> Material:
    material = read_material(paths, arguments)
    settings = material.settings.with_inputs(plain=material.settings.plain or arguments.plain)
    if arguments.word_list:
        word_list = read_word_list(arguments.word_list, material.all_tags())
        warn(arguments.word_list, word_list.notices)
        settings = settings.with_inputs(word_list=word_list.entries)
        material = material.with_tags(word_list.tags)
    material = replace(material, settings=settings)
    return _refined(material) if arguments.refine else material


def saved_model(arguments: Namespace) -> Model:
    if arguments.plain or arguments.word_list or arguments.refine:
        arguments.usage_error("--plain, --word-list and --refine go with training, not --model")
    return load_model(arguments.model)


def _train_and_save(material: Material, arguments: Namespace) -> None:
    with progress_bar("Training") as progress:
        model = material.train(progress).model()
    save_model(remembering(model, material.settings), arguments.output)
    say(f"Saved {arguments.output}, a model of {counted(len(model.tagset), 'tag')}.")


def _refined(material: Material) -> Material:
    def report(one: Iteration) -> None:
        likelihood, accuracy = f"{one.log_likelihood:,.0f}", f"{one.accuracy or 0:.1%}"
        say(f"Iteration {one.number}: log likelihood {likelihood}, held-out accuracy {accuracy}")

    text, labels = material.encode()
    with progress_bar("Refining") as progress:
        result = refine(
            text, labels, engine_settings(material.settings), report=report, poll=progress
        )
    say(verdict(result))
    return replace(material, settings=replace(material.settings, refine=result.iterations))


def _listing(discovery: Discovery, words: int) -> str:
    return "".join(
        f"{number:>3}  {found.size / words:>6.1%}  {'  '.join(found.typical)}\n"
        for number, found in enumerate(discovery.classes, 1)
    )
