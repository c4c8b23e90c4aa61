"""The argument_spec that each builtin module gives to AnsibleModule. No module gets further than that."""
import importlib
import json
import pkgutil

import ansible.modules
from ansible.module_utils import basic


class Caught(BaseException):
    pass


def catch(self, argument_spec, *args, add_file_common_args=False, **kwargs):
    raise Caught({**(basic.FILE_COMMON_ARGUMENTS if add_file_common_args else {}), **argument_spec})


basic.AnsibleModule.__init__ = catch
specs = {}
for each in pkgutil.iter_modules(ansible.modules.__path__):
    source = open(f"{ansible.modules.__path__[0]}/{each.name}.py").read()
    if "AnsibleModule(" not in source:
        continue
    try:
        importlib.import_module(f"ansible.modules.{each.name}").main()
    except Caught as caught:
        specs[each.name] = {
            name: {
                "required": bool(option.get("required")),
                "aliases": list(option.get("aliases", [])),
                "choices": [str(choice) for choice in option["choices"]] if "choices" in option else None,
            }
            for name, option in caught.args[0].items()
        }
print(json.dumps(specs))
