"""compflow fit."""

import re
import shlex
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from compflow.cli.add import print_reading, store
from compflow.cli.describe import FileFlags, Several, option, pairs, with_file_flags
from compflow.cli.output import JsonOption, StudyOption, print_json, warn
from compflow.cli.study import run_and_report
from compflow.errors import CompflowError

if TYPE_CHECKING:
    from compflow.datasets.dataset import Dataset
    from compflow.study.folder import Study
    from compflow.study.saved_constants import SavedConstants


@with_file_flags
def fit(
    data: Annotated[list[str], typer.Argument(metavar="DATA...", help="Files, or the names of datasets.")],
    model: Annotated[str | None, option("NAME", "The model to refit.")] = None,
    formula: Annotated[str | None, option("LAW", "Or your own, as in 'Nu = a * Re^b * Pr^0.4'.")] = None,
    start: Annotated[Several, option("NAME=VALUE", "A starting value, where the fit finds none itself.")] = None,
    vary: Annotated[Several, option("NAME", "A constant to fit; by default the empirical ones.")] = None,
    scope: Annotated[str | None, option("WORD", "in_range (default), or all the rows.")] = None,
    loss: Annotated[str | None, option("NAME", "linear (default), soft_l1, huber or cauchy.")] = None,
    name: Annotated[str | None, option("NAME", "Of the fit and its files.")] = None,
    out: Annotated[Path | None, option("DIR", "For the plot and the constants [default: results/fit].")] = None,
    add: Annotated[bool, typer.Option("--add", help="Add the fit, and its files, to the study.")] = False,
    replace: Annotated[bool, typer.Option("--replace", help="With --add, replace what has the same name.")] = False,
    run: Annotated[bool, typer.Option("--run", help="With --add, then run the study.")] = False,
    as_json: JsonOption = False,
    study: StudyOption = Path("."),
    described: FileFlags = FileFlags(),  # noqa: B008
) -> None:
    """Fit a formula, or refit a model, to your data. It needs no study. The later flags describe the files."""
    from compflow.analysis.plausibility import warnings_for
    from compflow.api.fitting import FitResult, run_fit
    from compflow.api.inputs import is_bare
    from compflow.report.fit_figures import draw_fit
    from compflow.study.config import plain_name
    from compflow.study.folder import Study
    from compflow.study.saved_constants import save

    if (model is None) == (formula is None):
        raise CompflowError("give either --model NAME or --formula 'Nu = a * Re^b * Pr^0.4'")
    if formula is not None and "=" not in formula:
        raise CompflowError(f"--formula takes an equation, as in 'Nu = a * Re^b * Pr^0.4', not '{formula}'")
    if (replace or run) and not add:
        raise CompflowError("--replace and --run go with --add")
    home, stem = Study(study), re.sub(r"\W+", "_", Path(data[0]).stem).strip("_")[:50] or "data"
    name = plain_name(name or f"{stem}_{Path(model).stem if model else 'law'}")
    chosen = {"start": dict(pairs("--start", start)), "vary": vary, "scope": scope, "loss": loss}
    settings = {key: value for key, value in chosen.items() if value}
    entries = {key: value for key, value in described.entries().items() if value and value != "measured"}
    done, definition = run_fit(str(model or formula), data, home, settings, described.geometry, name, **entries)
    datasets = list(done.at_hand[: len(data)])
    for dataset in datasets:
        for warning in warnings_for(dataset, [each for each in home.models.values() if each.name != name]):
            warn(f"{dataset.name}: {warning}")
    if not done.solution.free:
        raise CompflowError(f"nothing can be fitted: {_obstacle(done)}")

    result, path = FitResult.of(done, definition), (out or home.results / "fit") / name
    files = {dataset.name: Path(given) for dataset, given in zip(datasets, data, strict=True) if is_bare(given, home)}
    stored = _add_to_study(home, name, result._stored, datasets, files, settings, replace) if add else result._stored
    save(saved := Path(f"{path}.yaml"), stored)
    draw_fit(done, path)
    if as_json:
        tables = {key: getattr(result, key).to_dict("records") for key in ("constants", "summary", "published")}
        read = {d.name: {"columns": d.understood, "remarks": d.remarks()} for d in datasets}
        print_json({"model": result.model, "values": result.values, **tables, "read": read, "saved": str(saved)})
    else:
        for dataset in (dataset for dataset in datasets if dataset.name in files):
            print(f"Read {files[dataset.name]}: {len(dataset.table)} rows, as a {dataset.geometry}")
            print_reading(dataset)
            print()
        print(f"{result}\n")
        if len(files) > 1 and not described.experiment:
            print("Each file counts as an independent source. If they are from one rig, say so with --experiment NAME.")
        use = shlex.quote(str(saved)) if definition else f"{result.model} --constants {shlex.quote(str(saved))}"
        print(f"Plot: {path}.png and .svg\nConstants: {saved}\nUse them with: compflow predict --model {use} ...")
        print(f"Added the fit {name} to {home.folder / 'config.yaml'}\n" * add, end="")
    if run:
        run_and_report(study, None, [], verbose=False)


def _obstacle(done: Any) -> str:
    frozen = [f"{name}: {why}" for name, why in done.solution.frozen.items() if len(done.points)]
    outside = ["--scope all fits the rows outside the model's range too"] * ("out_of_range" in str(done.rows.notes))
    return (
        "; ".join([*done.rows.notes, *frozen, *outside]) or "the model has no empirical constants; name one in --vary"
    )


def _add_to_study(
    home: "Study",
    name: str,
    saved: "SavedConstants",
    datasets: list["Dataset"],
    files: dict[str, Path],
    settings: dict[str, Any],
    replace: bool,
) -> "SavedConstants":
    """Everything is checked before anything is written. A formula comes back with the digests of its datasets."""
    from compflow.study import config_editing, editing
    from compflow.study.folder import CONFIG_NAME, Study

    if (
        name in home.models
        and name != saved.model
        or saved.definition
        and name in home.models.keys() - home.config.models
    ):
        raise CompflowError(f"there is already a model named '{name}'; give the fit another --name")
    if not saved.definition:
        home.model(saved.model)
    for dataset in datasets:
        if dataset.name in files:
            editing.check_name(home, dataset.name, replace)
        elif dataset.name not in home.entries:
            raise CompflowError(f"{dataset.name} is not one of the study's datasets; add it with: compflow data add")
    plan = {"model": saved.model, "datasets": [dataset.name for dataset in datasets], **settings}
    if saved.definition:
        plan = {key: value for key, value in plan.items() if key != "start"} | {"scope": "all"}

    def config_with(constants: "SavedConstants") -> str:
        law = constants.as_defined().model_dump(mode="json", exclude_defaults=True)
        sections = ({"models": {name: law}} if constants.definition else {}) | {"fits": {name: plan}}
        return config_editing.with_entries(home.folder / CONFIG_NAME, sections, replace)

    config_with(saved)
    for dataset in (dataset for dataset in datasets if dataset.name in files):
        store(home, dataset, files[dataset.name])
    if saved.definition:
        digests = {dataset.name: Study(home.folder).entry(dataset.name).digest() for dataset in datasets}
        saved = saved.model_copy(update={"definition": saved.definition.model_copy(update={"digests": digests})})
    config_editing.write(home.folder / CONFIG_NAME, config_with(saved))
    return saved
