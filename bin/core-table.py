#!/usr/bin/env python3
"""Prints the names that the installed ansible-core knows: see "The name table" in docs/architecture.md."""
import json
from pathlib import Path

import ansible
import yaml
from ansible.release import __version__

root = Path(ansible.__file__).parent
routing = yaml.safe_load((root / "config" / "ansible_builtin_runtime.yml").read_text())["plugin_routing"]


def section(folder, routes):
    names = {path.stem.lstrip("_") for path in (root / folder).glob("*.py") if path.stem != "__init__"}
    # Most redirects keep the short name, so they are listed under their collection.
    moved, renamed, removed = {}, {}, []
    for name, route in sorted(routes.items()):
        if "tombstone" in route:
            removed.append(name)
        elif "redirect" in route:
            collection, _, short = route["redirect"].rpartition(".")
            if short == name:
                moved.setdefault(collection, []).append(name)
            else:
                renamed[name] = route["redirect"]
    moved = {collection: " ".join(short) for collection, short in sorted(moved.items())}
    return {"names": " ".join(sorted(names)), "moved": moved, "renamed": renamed, "removed": removed}


table = {
    "release": ".".join(__version__.split(".")[:2]),
    "modules": section("modules", routing["modules"]),
    "action": section("plugins/action", routing["action"]),
}
print(json.dumps(table, indent=1))
