"""`train` and `discover`."""

from argparse import Namespace
from dataclasses import replace

from hmmdesk.cli.console import emit, progress_bar, say
from hmmdesk.cli.counting import counted
from hmmdesk.cli.input_files import sources_of
from hmmdesk.cli.layers import asks_for_layers, read_layered_data
from hmmdesk.cli.training_data import read_training_data, read_training_files, with_plain
from hmmdesk.engine import Discovery, discover_classes
from hmmdesk.errors import HmmdeskError
from hmmdesk.learning.layers.training import train_model
from hmmdesk.learning.model.input_actions import named_classes, usual_classes
from hmmdesk.learning.model.model_files import remembering, save_model
from hmmdesk.learning.model.training_data import TrainingData
from hmmdesk.project.exporting.overwrite_guard import save


def train(arguments: Namespace) -> None:
    if not asks_for_layers(arguments):
        _train_and_save(read_training_data(arguments.files, arguments), arguments)
        return
    data = read_layered_data(arguments.files, arguments)
    with progress_bar("Training") as progress:
        model = train_model(data, progress)
    save(arguments.output, model.to_bytes(), sources_of(arguments))
    tags, layers = counted(len(model.first.tagset), "tag"), counted(len(model.layers), "layer")
    say(f"Saved {arguments.output}, a model of {tags} and {layers}.")


def discover(arguments: Namespace) -> None:
    if bool(arguments.name) != bool(arguments.output):
        arguments.usage_error("--name and -o go together: the named classes make a model")
    if arguments.name and len(dict(arguments.name)) < len(arguments.name):
        arguments.usage_error("a class can have only one name")
    training_data = read_training_files(arguments.files, arguments)
    text, _ = training_data.encode()
    with progress_bar("Discovering") as progress:
        discovery = discover_classes(
            text, arguments.classes or usual_classes(len(text.vocabulary)), poll=progress
        )
    if not arguments.name:
        emit(_listing(discovery, len(text.words)).encode(), arguments)
        return
    if (last := max(number for number, _ in arguments.name)) > len(discovery.classes):
        raise HmmdeskError(f"There is no class {last}: the last is {len(discovery.classes)}.")
    classes = named_classes(discovery, {number - 1: tag for number, tag in arguments.name})
    settings = with_plain(training_data.settings, arguments).with_inputs(classes=classes)
    _train_and_save(replace(training_data, settings=settings).with_tags(classes), arguments)


def _train_and_save(training_data: TrainingData, arguments: Namespace) -> None:
    with progress_bar("Training") as progress:
        model = training_data.train(progress).model()
    save_model(remembering(model, training_data.settings), arguments.output, sources_of(arguments))
    say(f"Saved {arguments.output}, a model of {counted(len(model.tagset), 'tag')}.")


def _listing(discovery: Discovery, words: int) -> str:
    return "".join(
        f"{number:>3}  {found.size / words:>6.1%}  {'  '.join(found.typical)}\n"
        for number, found in enumerate(discovery.classes, 1)
    )
