"""Runs each playbook that standard input lists, and prints its exit status and the files of its project that it opened."""
import json
import os
import signal
import sys

runs = json.load(sys.stdin)

from ansible.cli.playbook import PlaybookCLI
from ansible.plugins import loader

if hasattr(loader, 'init_plugin_loader'):
    loader.init_plugin_loader()
# Otherwise the worker of each task would load these again.
for name in 'debug set_fact include_vars template copy script normal'.split():
    loader.action_loader.get(name, class_only=True)
    loader.module_loader.find_plugin(name)
for plugins in [loader.connection_loader, loader.shell_loader, loader.become_loader, loader.callback_loader]:
    list(plugins.all(class_only=True))


def play(folder, playbook, log):
    def on_open(event, args):
        if event == 'open' and isinstance(args[0], (str, bytes)):
            path = os.path.realpath(os.fsdecode(args[0]))
            if path.startswith(folder + '/') and os.path.isfile(path):
                os.write(log, os.fsencode(os.path.relpath(path, folder)) + b'\n')

    signal.alarm(120)
    os.chdir(folder)
    # The workers are forks, so they keep the hook.
    sys.addaudithook(on_open)
    return PlaybookCLI(['ansible-playbook', '-c', 'local', '-i', 'inventory/hosts', playbook]).run()


results = []
for folder, playbook in runs:
    log, output = (os.open(name, os.O_WRONLY | os.O_CREAT | os.O_TRUNC | os.O_APPEND) for name in ['opened', 'output'])
    child = os.fork()
    if child == 0:
        os.dup2(output, 1)
        os.dup2(output, 2)
        try:
            os._exit(play(os.path.realpath(folder), playbook, log))
        except BaseException as error:
            print(repr(error), flush=True)
            os._exit(250)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    with open('opened') as opened, open('output') as printed:
        results.append({'status': status, 'opened': sorted(set(opened.read().splitlines())), 'output': printed.read()})
print(json.dumps(results))
