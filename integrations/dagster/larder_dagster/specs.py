"""What `larder dagster specs` prints."""

import json
import subprocess
from collections.abc import Sequence
from typing import Literal, TypedDict

from dagster import DagsterInvalidDefinitionError

VERSION = 1


class _RequiredOfAsset(TypedDict):
    key: str
    deps: list[str]
    description: str
    group: str
    kinds: list[str]
    metadata: dict[str, str]


class Asset(_RequiredOfAsset, total=False):
    code_version: str


class Check(TypedDict):
    asset_key: str
    name: str
    description: str


class Step(TypedDict):
    name: str
    args: list[str]
    scope: Literal["household", "all"]
    assets: list[Asset]
    checks: list[Check]


class Specs(TypedDict):
    version: int
    project_dir: str
    data_dir: str
    households: list[str] | None
    steps: list[Step]


def read_specs(command: Sequence[str], options: Sequence[str]) -> Specs:
    try:
        done = subprocess.run([*command, "dagster", "specs", *options], capture_output=True, encoding="utf-8")
    except OSError as error:
        raise DagsterInvalidDefinitionError(
            f"Cannot run {command[0]}: {error.strerror}. Put larder on the path, or pass `command`."
        ) from error
    if done.returncode != 0:
        raise DagsterInvalidDefinitionError(f"larder could not describe the project:\n{done.stderr}")
    specs: Specs = json.loads(done.stdout)
    if specs["version"] != VERSION:
        raise DagsterInvalidDefinitionError(
            f"larder prints specs of version {specs['version']}, and this package reads version {VERSION}. "
            "Install larder-dagster from the same release as larder."
        )
    return specs
