"""Snakemake, as `compflow run` starts it."""

import gc
import os
import sys

from compflow.pipeline import workers

MOST_CORES = 8  # unless more are asked for: each job at once is a worker of some 300 MB

if __name__ == "__main__":
    gc.set_threshold(200_000)  # as in the workers: most of a run with nothing to do is imports
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if usable > 1:
        workers.start_ahead(1)
    from snakemake.cli import args_to_api, parse_args
    from snakemake.exceptions import print_exception

    try:
        # Only Snakemake's own parser knows every way to state the cores: -c1, --cores=1, -j 1, or a profile.
        parser, args = parse_args(sys.argv[1:])
        if args.cores is None and args.jobs is None:
            args.cores = min(usable, MOST_CORES)
        sys.exit(not args_to_api(args, parser))
    except Exception as error:
        print_exception(error)
        sys.exit(1)
    finally:
        gc.freeze()  # spares a last sweep of all that Snakemake imported
