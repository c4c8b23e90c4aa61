#!/usr/bin/env python3
"""Prints the keywords that ansible-core's loader takes: see "The tables of ansible-core" in docs/data.md.

Each argument is a Python that has one release. A release lists only what differs from the one before it.
"""
import json
import subprocess
import sys
from pathlib import Path


def of_this_python():
    import yaml
    from ansible import release
    from ansible.playbook.block import Block
    from ansible.playbook.handler import Handler
    from ansible.playbook.handler_task_include import HandlerTaskInclude
    from ansible.playbook.loop_control import LoopControl
    from ansible.playbook.play import Play
    from ansible.playbook.playbook_include import PlaybookInclude
    from ansible.playbook.role.include import RoleInclude
    from ansible.playbook.role.metadata import RoleMetadata
    from ansible.playbook.role_include import IncludeRole
    from ansible.playbook.task import Task
    from ansible.playbook.task_include import TaskInclude

    classes = {
        "play": Play,
        "import_playbook": PlaybookInclude,
        "block": Block,
        "task": Task,
        "handler": Handler,
        "role_entry": RoleInclude,
        "role_metadata": RoleMetadata,
        "loop_control": LoopControl,
    }
    root = Path(release.__file__).parent
    routing = yaml.safe_load((root / "config" / "ansible_builtin_runtime.yml").read_text())["plugin_routing"]
    lists = {
        **{place: set(each.fattributes) for place, each in classes.items()},
        "include": TaskInclude.VALID_INCLUDE_KEYWORDS,
        "handler_include": HandlerTaskInclude.VALID_INCLUDE_KEYWORDS,
        "tasks_options": TaskInclude.VALID_ARGS,
        "role_options": IncludeRole.VALID_ARGS,
        # The loader refuses a list or a mapping for these.
        "text": {
            name
            for each in classes.values()
            for name, attribute in each.fattributes.items()
            if attribute.isa == "string" and not hasattr(each, f"_validate_{name}")
        },
        "lookups": {path.stem for path in (root / "plugins" / "lookup").glob("[a-z]*.py")} | set(routing["lookup"]),
    }
    return int(release.__version__.split(".")[1]), {name: " ".join(sorted(words)) for name, words in lists.items()}


if len(sys.argv) == 1:
    print(json.dumps(of_this_python()))
else:
    table, before = {}, {}
    answers = [json.loads(subprocess.check_output([python, __file__])) for python in sys.argv[1:]]
    for minor, lists in sorted(answers, key=lambda answer: answer[0]):
        table[minor] = {name: words for name, words in lists.items() if before.get(name) != words}
        before = lists
    print(json.dumps(table, indent=2))
