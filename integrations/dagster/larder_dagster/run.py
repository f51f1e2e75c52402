"""Runs one larder command under Dagster Pipes."""

import os
import subprocess
from collections.abc import Iterator, Mapping, Sequence

import dagster as dg

STOP_SECONDS = 20

Result = dg.MaterializeResult[None] | dg.AssetCheckResult


def _wait(process: "subprocess.Popen[bytes]") -> int:
    try:
        return process.wait()
    except BaseException:
        process.terminate()
        try:
            process.wait(STOP_SECONDS)
        except subprocess.TimeoutExpired:
            process.kill()
        raise


def run_larder(
    context: dg.AssetExecutionContext, command: Sequence[str], extras: Mapping[str, object]
) -> Iterator[Result]:
    """Yields only what larder reported, and then fails if larder did.

    PipesSubprocessClient would drop the checks of a failed build, and would take an unreported asset as materialized.
    """
    with dg.open_pipes_session(
        context, dg.PipesTempFileContextInjector(), dg.PipesTempFileMessageReader(), extras
    ) as session:
        code = _wait(subprocess.Popen(command, env={**os.environ, **session.get_bootstrap_env_vars()}))
    yield from session.get_reported_results()
    if code != 0:
        # Exit code 2 means that the call or the project is wrong, which no retry mends.
        raise dg.Failure(f"larder exited with code {code}. Its errors are logged above.", allow_retries=code != 2)
