"""What the Snakefile calls. Only this module reaches into Snakemake's own objects."""

import atexit
import os
import re
import shlex
import shutil
import sys
from contextlib import suppress
from typing import Any, NoReturn

from filelock import FileLock, Timeout
from snakemake_interface_common.exceptions import WorkflowError

from compflow.errors import CompflowError
from compflow.pipeline import publish, receipts, workers
from compflow.pipeline.layout import ERRORS, RULES, WORK, Job, makers, slug
from compflow.pipeline.plan import Plan
from compflow.pipeline.runner import FAILURE, WAITING
from compflow.study.folder import Study


def plan_or_exit() -> Plan:
    """A bad descriptor or config ends Snakemake with its own message."""
    try:
        plan = Plan(Study())
        plan.datasets, plan.fits  # noqa: B018
        return plan
    except CompflowError as error:
        _stop(str(error))


def rerun_by_content(workflow: Any, plan: Plan) -> None:
    """Have Snakemake force each job whose receipt is not current, whatever the profile and the command line.

    Snakemake trusts file dates and its own metadata, and has no public hook between building its graph and running it.
    """
    build_graph = workflow._build_dag

    def build_and_check() -> None:
        workflow.dag.ignore_incomplete = True  # an unfinished job has no receipt
        if running := workflow.execution_settings and not workflow.dryrun:
            if workflow.non_local_exec:
                _check_paths_for_job_scripts()
            _take_study(workflow, plan)
        build_graph()
        for job in workflow.dag.jobs:
            if job.rule.name in RULES and _is_stale(job, plan):
                workflow.dag.forcefiles.update(job.output)
        workflow.async_run(workflow.dag.update_needrun())
        if running and workflow.local_exec:
            fits = sum(job.rule.name == "refit" for job in workflow.dag.needrun_jobs())
            workers.start_ahead(min(workflow.cores, fits))

    if workflow.is_main_process:  # a cluster's node runs the one job that it was given
        workflow._build_dag = build_and_check


def _is_stale(snakemake_job: Any, plan: Plan) -> bool:
    job, earlier = Job(snakemake_job.rule.name, *snakemake_job.wildcards), makers(snakemake_job.input)
    if job.rule == "publish_file":
        return not publish.is_published(earlier[0], f"{job.wildcard}.csv")
    current = receipts.is_current(job, receipts.fingerprint(job, plan, earlier))
    return not current or receipts.dated_ahead(snakemake_job.output)


def _check_paths_for_job_scripts() -> None:
    """Snakemake writes Python's path into a cluster's shell scripts bare, and the study's in Python's quotes."""
    advice = "Snakemake cannot send jobs to a cluster with this path; move it to one without"
    if shlex.quote(plain := re.sub(r"\w", "a", sys.executable)) != plain:
        _stop(f"{sys.executable}: {advice} spaces, quotes or brackets")
    if re.search(r"""\\|'.*["$`]|["$`].*'""", os.getcwd()):
        _stop(f"{os.getcwd()}: {advice} quotes or backslashes")


def _take_study(workflow: Any, plan: Plan) -> None:
    """Wait for the study's lock, which the system frees however the process ends, and prepare to run jobs."""
    WORK.mkdir(exist_ok=True)
    lock = FileLock(WORK / "run.lock", thread_local=False)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        print(WAITING, file=sys.stderr, flush=True)
        lock.acquire()
    atexit.register(lock.release)
    (WORK / ".gitignore").write_text("*\n")
    shutil.rmtree(ERRORS, ignore_errors=True)
    plan.remove_obsolete_work()
    # Otherwise each `run` block would start Snakemake anew, only to hand its job to a worker.
    workflow.execution_settings.use_threads = True
    if not workflow.non_local_exec:
        # The limit on jobs a second is for clusters, and its timers pile up until they take a third of a core.
        workflow.scheduling_settings.max_jobs_per_timespan = None
    # Publishing replaces a file whole or not at all. After a failure Snakemake would delete the last good one, or
    # write a backup over it, which on a full disk comes to the same.
    workflow.execution_settings.keep_incomplete = True
    workflow.persistence.backup_output = lambda path: None


def run_job(rule: str, wildcards: Any, inputs: Any, log: Any) -> None:
    job = Job(rule, *wildcards)
    named = {name: [paths] if isinstance(paths, str) else list(paths) for name, paths in inputs.items()}
    request = {"study": os.getcwd(), "rule": rule, "wildcard": job.wildcard, "inputs": named, "log": str(log)}
    if failure := workers.call(request):
        # In a file, since the job may be on another node, and the message is to come last, after Snakemake's own.
        with suppress(OSError):
            ERRORS.mkdir(exist_ok=True)
            (ERRORS / slug(f"{rule} {job.wildcard}")).write_text(
                f"in {rule} {job.wildcard}".strip() + f":\n{failure}", "utf-8"
            )
        raise WorkflowError(failure)


def show_failures() -> None:
    """A fault in a model fails many jobs, and is shown once."""
    places: dict[str, str] = {}
    for path in sorted(ERRORS.glob("*")):
        place, _, message = path.read_text(encoding="utf-8").partition("\n")
        places.setdefault(message, place)
    _show("\n".join(f"{place}\n{message}" for message, place in places.items() if message))


def _stop(message: str) -> NoReturn:
    _show(message)
    os._exit(1)  # Snakemake would wrap any exception, SystemExit too, in a traceback


def _show(message: str) -> None:
    print("".join(f"{FAILURE}{line}\n" for line in message.splitlines()), end="", file=sys.stderr, flush=True)
