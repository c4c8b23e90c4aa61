#!/usr/bin/env python3
"""Prints how ansible-core's builtins and routing changed: see "The tables of ansible-core" in docs/data.md."""
import json
import re
import sys
from pathlib import Path

import yaml


def read(root):
    """A release's minor number, and for each plugin whether it is a builtin and how it is routed."""
    minor = int(re.search(r"__version__ = ['\"]2\.(\d+)", (root / "release.py").read_text())[1])
    routing = yaml.safe_load((root / "config" / "ansible_builtin_runtime.yml").read_text())["plugin_routing"]
    plugins = {}
    for kind, folder in (("modules", "modules"), ("action", "plugins/action")):
        names = {path.stem.lstrip("_") for path in (root / folder).glob("*.py") if path.stem != "__init__"}
        for name in names | set(routing[kind]):
            route = {
                key: value if key == "redirect" else value.get("warning_text", "")
                for key, value in routing[kind].get(name, {}).items()
            }
            plugins[kind, name] = {"isBuiltin": name in names, "route": route or None}
    return minor, plugins


ABSENT = {"isBuiltin": False, "route": None}
releases = sorted((read(Path(folder)) for folder in sys.argv[1:]), key=lambda release: release[0])
changes = [
    {"since": minor, "type": kind, "name": name, **after.get((kind, name), ABSENT)}
    for (_, before), (minor, after) in zip(releases, releases[1:])
    for kind, name in sorted({*before, *after})
    if before.get((kind, name)) != after.get((kind, name))
]
print("[\n" + ",\n".join(map(json.dumps, changes)) + "\n]")
