#!/usr/bin/env python3
"""Prints the options that ansible-core's doc fragments give to modules: see "The tables of ansible-core" in docs/data.md."""
import importlib
import json
from pathlib import Path

import ansible
import yaml

FACTS = ("type", "elements", "required", "default", "choices", "aliases")
root = Path(ansible.__file__).parent


def facts(options):
    result = {}
    for name, option in (options or {}).items():
        result[name] = {key: option[key] for key in FACTS if key in option}
        if "suboptions" in option:
            result[name]["suboptions"] = facts(option["suboptions"])
    return result


routing = yaml.safe_load((root / "config" / "ansible_builtin_runtime.yml").read_text())["plugin_routing"]
table = {name: route["redirect"] for name, route in routing["doc_fragments"].items() if "redirect" in route}
for path in (root / "plugins" / "doc_fragments").glob("[a-z]*.py"):
    sections = vars(importlib.import_module(f"ansible.plugins.doc_fragments.{path.stem}").ModuleDocFragment)
    table[path.stem] = {key: {"options": facts(yaml.safe_load(text).get("options"))} for key, text in sections.items() if key.isupper()}
print("{\n" + ",\n".join(f"{json.dumps(name)}: {json.dumps(table[name])}" for name in sorted(table)) + "\n}")
