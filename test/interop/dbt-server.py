"""Runs dbt commands in one process, because each start of dbt costs seconds.

Reads one {"dir", "args", "reuse"} a line and writes one {"ok", "error", "results"} a line.
With "reuse", the command takes the manifest of the last `parse` and reads no project file.
"""

import gc
import json
import os
import sys
from typing import Any

from dbt.adapters.duckdb.connections import DuckDBConnectionManager
from dbt.cli.main import dbtRunner

replies = sys.stdout
sys.stdout = sys.stderr


def results_of(command: str, result: Any) -> list[Any]:
    if command == "ls":
        return [json.loads(line) for line in result or []]
    return [
        {"id": entry.node.unique_id, "status": str(entry.status), "message": entry.message, "failures": entry.failures}
        for entry in getattr(result, "results", [])
    ]


manifest = None
for line in sys.stdin:
    request = json.loads(line)
    command = request["args"][0]
    os.chdir(request["dir"])
    quiet = ["--log-level", "none", "--log-level-file", "none", "--no-write-json", "--profiles-dir", "."]
    outcome = dbtRunner(manifest=manifest if request["reuse"] else None).invoke(request["args"] + quiet)
    if command == "parse":
        manifest = outcome.result
    # The adapter would keep the DuckDB file locked until this process ends.
    DuckDBConnectionManager.close_all_connections()
    gc.collect()
    error = str(outcome.exception) if outcome.exception else None
    reply = {"ok": outcome.success, "error": error, "results": results_of(command, outcome.result)}
    print(json.dumps(reply), file=replies, flush=True)
