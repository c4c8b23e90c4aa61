"""Prints what ansible-core makes of every module name and redirect that it and the given collections know."""
import json
import os
import sys
from pathlib import Path

os.environ["ANSIBLE_DEPRECATION_WARNINGS"] = "0"

import ansible
import yaml
from ansible.errors import AnsibleError
from ansible.parsing.mod_args import ModuleArgsParser
from ansible.plugins import loader

getattr(loader, "init_plugin_loader", lambda: None)()


def routed(path):
    routing = (yaml.load(path.read_text(), yaml.CSafeLoader) or {}).get("plugin_routing") if path.exists() else None
    return [name for kind in ("modules", "action") for name in (routing or {}).get(kind) or {}]


def plugins(folder):
    files = (path for path in folder.rglob("*") if path.suffix in (".py", ".ps1") and not path.name.startswith("__"))
    return [".".join(path.relative_to(folder).with_suffix("").parts) for path in files]


core = Path(ansible.__file__).parent
short = [name.lstrip("_") for name in plugins(core / "modules")] + routed(core / "config/ansible_builtin_runtime.yml")
names = {prefix + name for name in short for prefix in ("", "ansible.builtin.", "ansible.legacy.")}
for home in Path(sys.argv[1]).glob("[a-z]*/[a-z]*"):
    own = plugins(home / "plugins/modules") + plugins(home / "plugins/action") + routed(home / "meta/runtime.yml")
    names |= {f"{home.parent.name}.{home.name}.{name}" for name in own}


def answer(name):
    parser = ModuleArgsParser({name: None})
    try:
        parser.parse()
    except AnsibleError as error:
        return {"failure": "removed" if "removed" in str(error) else "missing"}
    module = loader.module_loader.find_plugin_with_context(name)
    return {"module": module.resolved_fqcn if module.resolved else None, "reportedAs": parser.resolved_action}


print(json.dumps({name: answer(name) for name in sorted(names)}))
