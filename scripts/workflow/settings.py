"""Checks a config file, fills in its defaults, and makes its paths absolute."""

from pathlib import Path
from typing import Any

import jsonschema
import yaml
from alignment import InputError

SOURCES = ("alignments", "supermatrix", "partitions", "windows")
PATHS = ("alignments", "supermatrix", "partitions", "reference")


def settle(given: dict[str, Any], file: Path) -> dict[str, Any]:
    schema = yaml.safe_load(Path(__file__).with_name("config.schema.yaml").read_text())
    try:
        jsonschema.validate(given, schema)
    except jsonschema.ValidationError as error:
        raise InputError(": ".join([str(file), *map(str, error.path), error.message])) from None
    if [key for key in SOURCES if key in given] not in (
        ["alignments"],
        ["supermatrix", "partitions"],
        ["supermatrix", "windows"],
    ):
        raise InputError(f"{file}: give either alignments, or a supermatrix with one of partitions and windows")
    config = {key: rule["default"] for key, rule in schema["properties"].items() if "default" in rule} | given
    for key in config.keys() & {"out", *PATHS}:
        config[key] = str((file.parent / Path(config[key]).expanduser()).resolve())
        if key != "out" and not Path(config[key]).exists():
            raise InputError(f"{file}: {key}: {config[key]} is not there")
    return config
