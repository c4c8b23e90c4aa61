"""Prints how Ansible reads each YAML file whose path comes on standard input, with the line of every mapping."""
import datetime
import json
import math
import os
import sys

os.environ["ANSIBLE_DUPLICATE_YAML_DICT_KEY"] = "ignore"

from ansible.parsing.yaml.loader import AnsibleLoader
from ansible.parsing.yaml.objects import AnsibleVaultEncryptedUnicode


def plain(value):
    if isinstance(value, AnsibleVaultEncryptedUnicode):
        return "<vault>"
    if isinstance(value, dict):
        line = getattr(value, "ansible_pos", (0, None))[1]
        return {"line": line, "entries": [[key if isinstance(key, str) else None, plain(item)] for key, item in value.items()]}
    if isinstance(value, list):
        return [plain(item) for item in value]
    if isinstance(value, (datetime.date, bytes, set, tuple)) or (isinstance(value, float) and not math.isfinite(value)):
        return {"any": True}
    return value


def read(path):
    try:
        with open(path, "rb") as file:
            return {"value": plain(AnsibleLoader(file.read(), path, vault_secrets=[]).get_single_data())}
    except Exception:
        return {"refused": True}


print(json.dumps([read(path) for path in json.load(sys.stdin)]))
