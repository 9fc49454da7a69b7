"""Validates problem files against the JSON Schema, which is the first argument."""

import json
import sys
from pathlib import Path
from typing import Any

import jsonschema
import yaml

SOUND = """
parameters: [{name: a, prior: {type: normal, mean: 0, sd: 1e-2}}]
observations: {file: data.csv, value: h, sd: 0.1}
model: {type: formula, expression: 2*a}
sampler: {method: auto}
"""
SLIPS = [
    ("sampler", "smapler"),
    ("name: a, ", ""),
    ("normal", "nromal"),
    ("mean", "median"),
    ("1e-2", "[1, 2]"),
    ("value", "values"),
    ("formula", "linear"),
    ("auto", "best"),
]


def load(text: str) -> Any:
    """Reads as editors do, by YAML 1.2, in which 'no' is text."""

    class Loader(yaml.SafeLoader):
        pass

    def flag(loader: yaml.SafeLoader, node: yaml.Node) -> bool | str:
        return {"true": True, "false": False}.get(node.value.lower(), node.value)

    Loader.add_constructor("tag:yaml.org,2002:bool", flag)
    return yaml.load(text, Loader)


def is_unknown_type(error: jsonschema.ValidationError) -> bool:
    own = error.validator == "enum" and error.path[-1] == "type"
    return own or any(map(is_unknown_type, error.context or []))


def faults(validator: jsonschema.Draft7Validator, text: str, has_plugin: bool = False) -> list[str]:
    return [
        f"{error.json_path}: {jsonschema.exceptions.best_match([error]).message}"
        for error in validator.iter_errors(load(text))
        if not (has_plugin and is_unknown_type(error))
    ]


def main(schema_file: str, *problems: str) -> int:
    schema = json.loads(Path(schema_file).read_text())
    jsonschema.Draft7Validator.check_schema(schema)
    validator = jsonschema.Draft7Validator(schema)
    complaints = faults(validator, SOUND)
    for file in map(Path, problems):
        # A plugin's project adds types, which the schema has only with --plugins.
        has_plugin = file.with_name("pom.xml").exists()
        found = faults(validator, file.read_text(encoding="utf-8"), has_plugin)
        complaints += [f"{file}: {fault}" for fault in found]
    for right, wrong in SLIPS:
        if not faults(validator, SOUND.replace(right, wrong)):
            complaints.append(f"The schema takes '{wrong}' in place of '{right}'.")
    print(*complaints, f"{len(problems)} problems, {len(complaints)} faults", sep="\n")
    return 1 if complaints else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
