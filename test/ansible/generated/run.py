"""Runs ansible-playbook in each folder that standard input lists. Ansible is loaded once, and forked for each."""
import gc
import json
import os
import signal
import sys
import traceback

jobs = json.load(sys.stdin)

from ansible.cli.playbook import PlaybookCLI
from ansible import template
from ansible.parsing.dataloader import DataLoader
from ansible.plugins import loader

if hasattr(loader, 'init_plugin_loader'):
    loader.init_plugin_loader()
# Otherwise the worker of each task would load these again.
for name in 'debug set_fact include_vars group_by add_host fail normal'.split():
    loader.action_loader.get(name, class_only=True)
    loader.module_loader.find_plugin(name)
for plugins in [loader.connection_loader, loader.shell_loader, loader.become_loader, loader.callback_loader]:
    list(plugins.all(class_only=True))
for plugins in [loader.filter_loader, loader.test_loader]:
    list(plugins.all())
trusted = getattr(template, 'trust_as_template', str)
template.Templar(DataLoader(), {}).template(trusted("{{ [a | default('-')] }}"))
gc.disable()

for job in jobs:
    os.symlink(job['folder'], 'current')
    child = os.fork()
    if child == 0:
        status = 250
        try:
            signal.alarm(120)
            os.chdir(job['folder'])
            log = os.open('output.txt', os.O_WRONLY | os.O_CREAT)
            os.dup2(log, 1)
            os.dup2(log, 2)
            status = PlaybookCLI(['ansible-playbook', '-c', 'local', *job['args'], 'site.yml']).run()
        except BaseException:
            traceback.print_exc()
        finally:
            sys.stderr.flush()
            os._exit(status)
    job['status'] = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    os.unlink('current')
print(json.dumps([job['status'] for job in jobs]))
