"""`--layers` and `--given`: what they ask for, and the data or the model that goes with them."""

from argparse import Namespace
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from hmmdesk.cli.console import warn_about
from hmmdesk.cli.training_data import check_model_usage, check_not_features, read_training_data
from hmmdesk.errors import FileError
from hmmdesk.formats import Document
from hmmdesk.learning.layers.columns import ColumnCollector, LayeredData, LayerPlan
from hmmdesk.learning.layers.model import LayeredModel
from hmmdesk.learning.layers.training import load_layered_model
from hmmdesk.learning.model.model_files import reader_for
from hmmdesk.project.database.connection import is_project
from hmmdesk.project.importing.actions import files_in


def asks_for_layers(arguments: Namespace) -> bool:
    return bool(arguments.layers or arguments.given)


def refuse_projects(paths: Iterable[Path]) -> None:
    for path in filter(is_project, files_in(paths)):
        raise FileError(
            path,
            "a project has one layer, and --layers and --given work on files. Export it, and name "
            "the exported files.",
        )


def collecting(collector: ColumnCollector) -> Callable[[Document], None]:
    def on_read(document: Document) -> None:
        warn_about(document)
        collector.add(document)

    return on_read


def read_layered_data(paths: Sequence[Path], arguments: Namespace) -> LayeredData:
    refuse_projects(paths)
    collector = ColumnCollector(LayerPlan(arguments.layers[1:], arguments.given))
    return collector.for_training(read_training_data(paths, arguments, collecting(collector)))


def saved_model(arguments: Namespace) -> LayeredModel:
    check_model_usage(arguments)
    model = load_layered_model(arguments.model)
    check_not_features(arguments.model, reader_for(model.first).settings, arguments)
    if arguments.layers:
        model = model.with_layers(arguments.layers)
    return model.with_given(arguments.given) if arguments.given else model
