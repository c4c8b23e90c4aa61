"""Builds metrics-utility's report of the tarballs in a folder, and prints its figures for indirect nodes as JSON."""
import contextlib
import glob
import json
import os
import sys
import types

import openpyxl

folder, since, until = sys.argv[1:]
os.environ.update(
    METRICS_UTILITY_SHIP_TARGET='directory',
    METRICS_UTILITY_SHIP_PATH=folder,
    METRICS_UTILITY_REPORT_TYPE='CCSPv2',
    METRICS_UTILITY_OPTIONAL_CCSP_REPORT_SHEETS='managed_nodes,indirectly_managed_nodes,infrastructure_summary,usage_by_organizations',
)


def prepare_env():
    from django.conf import settings

    settings.configure(INSTALLED_APPS=['metrics_utility'], USE_TZ=True)


# A report from files needs no database, so this is all that it takes of AWX.
sys.modules['awx'] = types.ModuleType('awx')
sys.modules['awx'].prepare_env = prepare_env
sys.modules['awx'].__spec__ = types.SimpleNamespace()

import metrics_utility

sys.argv = ['metrics-utility', 'build_report', f'--since={since}', f'--until={until}', '--force']
with contextlib.redirect_stdout(sys.stderr):
    metrics_utility.manage()

[path] = glob.glob(f'{folder}/reports/**/*{since}--{until}.xlsx', recursive=True)
book = openpyxl.load_workbook(path)


def rows_of(sheet):
    header, *rows = book[sheet].iter_rows(values_only=True)
    return [dict(zip(header, row)) for row in rows]


by_type = {}
for row in rows_of('Infrastructure Summary'):
    if row['Device Type']:
        by_type[row['Device Type']] = by_type.get(row['Device Type'], 0) + row['Unique Nodes']

print(
    json.dumps(
        {
            'names': [row['Host name'] for row in rows_of('Indirectly Managed nodes')],
            'byType': by_type,
            'byOrganization': {
                row['Organization name']: row['Unique indirect managed nodes\nautomated']
                for row in rows_of('Usage by organizations')
            },
        }
    )
)
