"""The definitions of the scale-out test, and one run of them: `household NAME`, `combine`, or `retry RUN_ID`."""

import json
import os

import dagster as dg
from dagster_celery import celery_executor
from larder_dagster import larder_assets

combined = dg.AssetSelection.groups("combined")
redis = os.environ["LARDER_REDIS"]

defs = dg.Definitions(
    assets=larder_assets(
        project_dir=os.environ["LARDER_PROJECT"],
        data_dir=os.environ["LARDER_HOUSEHOLDS"],
        partitions=True,
        parquet=["purchases"],
        command=json.loads(os.environ["LARDER_COMMAND"]),
    ),
    jobs=[
        dg.define_asset_job("household", dg.AssetSelection.groups("parquet").upstream()),
        dg.define_asset_job("combine", combined),
    ],
    executor=celery_executor.configured({"broker": redis, "backend": redis}),
)


def main(job, argument=None):
    instance = dg.DagsterInstance.get()
    partition, again = argument, None
    if job == "retry":
        failed = instance.get_run_by_id(argument)
        assert failed is not None
        job, partition = failed.job_name, failed.tags["dagster/partition"]
        again = dg.ReexecutionOptions(parent_run_id=argument)
    with dg.execute_job(
        dg.build_reconstructable_job("dagster_fleet", "job_named", (job,)),
        instance,
        tags={"dagster/partition": partition} if partition else None,
        reexecution_options=again,
    ) as result:
        entries = instance.all_logs(result.run_id)
        events = [entry.get_dagster_event() for entry in entries if entry.is_dagster_event]
        taken = [
            event for event in events if event.is_engine_event and "Celery worker" in event.engine_event_data.metadata
        ]
        made = [event for event in events if event.is_step_materialization]
        record = {
            "run_id": result.run_id,
            "success": result.success,
            "workers": {event.step_key: event.engine_event_data.metadata["Celery worker"].value for event in taken},
            "assets": [event.asset_key.to_user_string() for event in made if event.asset_key],
        }
    print(json.dumps(record))


def job_named(name):
    return defs.resolve_job_def(name)
