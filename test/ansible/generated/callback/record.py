"""Writes one line of JSON for each task's result and each include, with the way that led there."""
import json
import os

from ansible.playbook.handler import Handler
from ansible.playbook.task_include import TaskInclude
from ansible.plugins.callback import CallbackBase


def relative(path):
    return os.path.relpath(os.path.realpath(path))


def place(item):
    return relative(item.get_path())


def roles_above(task):
    """The task's role, after those that depend on it, back to the one that a play or a task called."""
    if not task._role:
        return []
    chain = task.get_dep_chain() or [task._role]
    start = max([index for index, role in enumerate(chain) if role.from_include], default=0)
    return ['role:' + relative(role._role_path) for role in chain[start:]]


def callers(task):
    parent = task._parent
    while parent is not None and not isinstance(parent, TaskInclude):
        parent = parent._parent
    if parent is None:
        return roles_above(task)
    own = roles_above(task) if parent.action.endswith('_role') else []
    return callers(parent) + ['task:' + place(parent)] + own


def facts_in(data):
    """What set_fact, include_vars or add_host has set, also in a loop."""
    facts = {}
    for each in data.get('results', [data]):
        facts.update(each.get('ansible_facts', {}))
        facts.update(each.get('add_host', {}).get('host_vars', {}))
    return facts


class CallbackModule(CallbackBase):
    CALLBACK_VERSION = 2.0
    CALLBACK_TYPE = 'stdout'
    CALLBACK_NAME = 'record'

    def write(self, task, **fields):
        fields.update(task='task:' + place(task), callers=[self.play] + callers(task), handler=isinstance(task, Handler))
        with open('events.jsonl', 'a') as events:
            events.write(json.dumps(fields) + '\n')

    def result(self, result, status):
        data = result._result
        shown = data.get('msg') if isinstance(data.get('msg'), list) else []
        values = [value if isinstance(value, str) else 'registered' for value in shown]
        self.write(result._task, status=status, host=result._host.name, changed=bool(data.get('changed')), values=values,
                   facts=facts_in(data))

    def v2_playbook_on_play_start(self, play):
        self.play = 'play:' + place(play)

    def v2_playbook_on_handler_task_start(self, task):
        self.write(task, status='notified')

    def v2_runner_on_ok(self, result):
        self.result(result, 'ok')

    def v2_runner_on_failed(self, result, ignore_errors=False):
        self.result(result, 'failed')

    def v2_runner_on_skipped(self, result):
        self.result(result, 'skipped')

    def v2_playbook_on_include(self, included):
        if included._is_role:
            target = 'role:roles/' + included._filename
        else:
            target = 'taskfile:' + relative(included._filename)
        self.write(included._task, status='included', target=target)
