#!/usr/bin/env python3
"""Prints the names that the installed ansible-core knows: see "The tables of ansible-core" in docs/data.md."""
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


def routes_of(collection, known={}):
    if collection not in known:
        path = root.parent.joinpath("ansible_collections", *collection.split("."), "meta", "runtime.yml")
        runtime = yaml.safe_load(path.read_text()) if path.exists() else {}
        known[collection] = (runtime.get("plugin_routing") or {}).get("modules") or {}
    return known[collection]


def onward():
    """The redirects whose target has since moved to yet another collection, by the collections installed beside it."""
    for first in sorted({route["redirect"] for route in routing["modules"].values() if "redirect" in route}):
        collection, _, short = first.rpartition(".")
        target = routes_of(collection).get(short, {}).get("redirect", first)
        if not target.startswith(collection + "."):
            yield first, target


table = {
    "release": ".".join(__version__.split(".")[:2]),
    "modules": section("modules", routing["modules"]),
    "action": section("plugins/action", routing["action"]),
    "onward": dict(onward()),
}
print(json.dumps(table, indent=1))
