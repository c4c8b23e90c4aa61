"""For each playbook named on standard input, why Ansible's loader refuses it, or null. Nothing is run."""
import json
import os
import sys

paths = json.load(sys.stdin)

from ansible.inventory.manager import InventoryManager
from ansible.parsing.dataloader import DataLoader
from ansible.playbook import Playbook
from ansible.plugins import loader as plugins
from ansible.vars.manager import VariableManager

getattr(plugins, "init_plugin_loader", lambda: None)()
# The loader prints some of its warnings.
output, sys.stdout, sys.stderr = sys.stdout, open(os.devnull, "w"), open(os.devnull, "w")
loader = DataLoader()
variables = VariableManager(loader=loader, inventory=InventoryManager(loader=loader, sources=["localhost,"]))


def refusal(path):
    try:
        Playbook.load(path, variable_manager=variables, loader=loader)
    except Exception as error:
        return f"{type(error).__name__}: {str(error)[:120]}"
    return None


json.dump([refusal(path) for path in paths], output)
