"""What a command learns from: its files, with the training options applied, or a saved model."""

from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from hmmdesk.cli.arguments import read_options
from hmmdesk.cli.console import progress_bar, say, warn, warn_about
from hmmdesk.engine import Iteration, Model, refine
from hmmdesk.formats import NO_COLUMN
from hmmdesk.learning.model.input_actions import verdict
from hmmdesk.learning.model.inputs import engine_settings
from hmmdesk.learning.model.model_files import load_model
from hmmdesk.learning.model.training_data import Material, gather
from hmmdesk.project.importing.actions import files_in
from hmmdesk.project.state.settings import Settings
from hmmdesk.project.word_lists import read_word_list


def read_material(paths: Sequence[Path], arguments: Namespace) -> Material:
    options = read_options(arguments)
    if options.column == NO_COLUMN and arguments.command == "tag":
        # That is said of the files to be tagged, not of those to learn from.
        options = replace(options, column=None)
    with progress_bar("Reading") as progress:
        return gather(files_in(paths), options, warn_about, progress)


def training_material(paths: Sequence[Path], arguments: Namespace) -> Material:
    material = read_material(paths, arguments)
    settings = with_plain(material.settings, arguments)
    if arguments.word_list:
        word_list = read_word_list(arguments.word_list, material.all_tags())
        warn(arguments.word_list, word_list.notices)
        settings = settings.with_inputs(word_list=word_list.entries)
        material = material.with_tags(word_list.tags)
    material = replace(material, settings=settings)
    return _refined(material) if arguments.refine else material


def with_plain(settings: Settings, arguments: Namespace) -> Settings:
    return settings.with_inputs(plain=settings.plain or arguments.plain)


def saved_model(arguments: Namespace) -> Model:
    if arguments.plain or arguments.word_list or arguments.refine:
        arguments.usage_error("--plain, --word-list and --refine go with training, not --model")
    return load_model(arguments.model)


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
