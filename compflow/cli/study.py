"""compflow init and compflow run."""

import csv
import json
import shlex
import sys
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from compflow.cli.output import warn


def init(folder: Annotated[Path, typer.Argument(metavar="DIR")]) -> None:
    """Make a study: a folder for your own datasets, config and results."""
    from compflow.study import editing

    editing.init(folder)
    print(f"Made the study {folder}. Next:\n  cd {shlex.quote(str(folder))}\n  compflow data add FILE\n  compflow run")


class RunCommand(TyperCommand):
    """Keeps what follows `--` apart from DIR, which may be left out."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        split = args.index("--") if "--" in args else len(args)
        ctx.meta["snakemake"] = args[split + 1 :]
        return super().parse_args(ctx, args[:split])


def run(
    ctx: typer.Context,
    folder: Annotated[Path, typer.Argument(metavar="DIR")] = Path("."),
    cores: Annotated[
        int | None, typer.Option("--cores", "-c", min=1, help="Jobs at once; by default one a core, up to 8.")
    ] = None,
    profile: Annotated[str | None, typer.Option(help="slurm, or the folder of a Snakemake profile.")] = None,
    verbose: Annotated[bool, typer.Option("--verbose", "-v", help="Show Snakemake's log.")] = False,
) -> None:
    """Run the workflow on the shipped datasets and DIR/data, into DIR/results.

    Arguments after -- go to Snakemake, whose log is then shown.
    """
    from compflow.pipeline.runner import PROFILES

    args = list(ctx.meta["snakemake"])
    if profile:
        args += ["--profile", str(PROFILES / profile if profile == "slurm" else Path(profile).resolve())]
    run_and_report(folder, cores, args, verbose or bool(ctx.meta["snakemake"]))


def run_and_report(folder: Path, cores: int | None, args: list[str], verbose: bool) -> None:
    from rich import progress
    from rich.console import Console

    from compflow.pipeline.runner import WAITING, run_watched

    columns = "Running", progress.BarColumn(), progress.MofNCompleteColumn(), progress.TimeElapsedColumn()
    with progress.Progress(*columns, console=Console(stderr=True), disable=verbose) as bar:
        task = bar.add_task("", total=None)

        def watch(line: str, done: int, total: int) -> None:
            if verbose or line.startswith(WAITING):
                print(line, end="", file=sys.stderr)
            bar.update(task, completed=done, total=total or None)

        report = run_watched(folder, cores, args, watch)
        jobs = bar.tasks[0].completed
        bar.update(task, visible=bool(jobs))
    if (jobs or not verbose) and report.exists():
        print("Done." if jobs else "Nothing to do: the results are up to date.", _summary(report.parent))
        print(f"Report: {report}")


def _summary(results: Path) -> str:
    def rows(name: str) -> list[dict[str, str]]:
        with (results / name).open(encoding="utf-8", newline="") as stream:
            return list(csv.DictReader(stream))

    provenance = json.loads((results / "provenance.json").read_text(encoding="utf-8"))
    for name, warnings in provenance["warnings"].items():
        for warning in warnings:
            warn(f"{name}: {warning}")
    statistics, fits = rows("statistics.csv"), rows("fits.csv")
    datasets, models = ({row[key] for row in statistics} for key in ("dataset", "model"))
    tested = {row["fit"] for row in fits if not row["verdict"].startswith("not ")}
    better = {row["fit"] for row in fits if row["verdict"].startswith("better")}
    text = f"{len(datasets)} datasets, {len(models)} models; "
    text += f"{len(better)} of {len(tested)} refits beat the published constants in cross-validation."
    if missing := provenance["not_fetched"]:
        text += f"\nNot fetched: {', '.join(missing)}. To add them: compflow data fetch"
    return text
