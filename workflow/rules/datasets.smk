rule ingest:
    """Read one dataset, convert it to the canonical columns, and validate it."""
    input:
        lambda wildcards: ancient(PLAN.dataset_files(wildcards.dataset)),
    output:
        record=".compflow/ingest/{dataset}/record.json",
        table=".compflow/ingest/{dataset}/table.parquet",
        descriptor=".compflow/ingest/{dataset}/dataset.yaml",
    log:
        ".compflow/logs/ingest/{dataset}.log",
    priority: 3
    resources:
        mem_mb=lambda wildcards: PLAN.memory_mb([wildcards.dataset]),
        runtime=60,
    run:
        run_job(rule, wildcards, input, log)


rule evaluate:
    """Predict every point of one dataset with every model, and score the models."""
    input:
        dataset=".compflow/ingest/{dataset}/table.parquet",
        config=ancient(PLAN.config_files()),
    output:
        record=".compflow/evaluate/{dataset}/record.json",
        statistics=".compflow/evaluate/{dataset}/statistics.parquet",
        predictions=directory(".compflow/evaluate/{dataset}/results/predictions"),
    log:
        ".compflow/logs/evaluate/{dataset}.log",
    priority: 2
    resources:
        mem_mb=lambda wildcards: PLAN.memory_mb([wildcards.dataset]),
        runtime=60,
    run:
        run_job(rule, wildcards, input, log)


rule plot:
    """Draw one dataset beside the closest models, and their errors."""
    input:
        dataset=".compflow/ingest/{dataset}/table.parquet",
        config=ancient(PLAN.config_files()),
    output:
        record=".compflow/plot/{dataset}/record.json",
        figures=directory(".compflow/plot/{dataset}/results/figures"),
    log:
        ".compflow/logs/plot/{dataset}.log",
    resources:
        mem_mb=lambda wildcards: PLAN.memory_mb([wildcards.dataset]),
        runtime=10,
    run:
        run_job(rule, wildcards, input, log)
