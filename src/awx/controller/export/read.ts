import { PlaygraphError } from '../../../base/errors.js';
import { isObject, omit, type Json, type JsonObject } from '../../../base/json.js';
import type { Limits } from '../../../base/limits.js';
import { groupBy, remember } from '../../../base/maps.js';
import { Files } from '../../../source/files.js';
import type { Value } from '../../../yaml/values.js';
import { countingIn } from '../counting.js';
import { readDefinitions } from './definitions.js';
import { ExportFiles } from './files.js';
import { ExportedRecords, nameOfReference, type ExportedRecord } from './records.js';
import { noteUnread } from './unread.js';
import { asVariables, isOpaque, isUnfilled, shown, objectAt, objectsIn, textIn } from '../fields.js';
import { jobTemplateOf, type ControllerContent, type JobTemplate, type Launcher } from '../job-template.js';
import { launcherOf, relatedOf, surveyIn } from '../launchers.js';

/** Reads the job templates in what `awx export` wrote, in the variables of `infra.aap_configuration`, or in tasks. */
export function readControllerExport(
  paths: readonly string[],
  extra: ReadonlyMap<string, Value>,
  limits: Limits,
): ControllerContent {
  const notes = new Set<string>();
  const note = (message: string): unknown => notes.add(message);
  const files = new ExportFiles(paths, new Files(limits), note);
  const definitions = readDefinitions(files, extra, note);
  const records = new ExportedRecords(definitions, extra, note);
  const launchers = launchersIn(records);
  const templates = toldApart(
    records.of('template').map((each) => ({ ...templateOf(each, records), launchers: launchers.get(each) ?? [] })),
    note,
  );
  noteUnread(files, definitions.taken, templates, note);
  const location = paths.join(', ');
  if (templates.length === 0)
    throw new PlaygraphError(
      `${location} lists no job template. ${[...notes].find((each) => /job templates?|_templates/.test(each)) ?? [...notes][0] ?? 'Give what awx export wrote, variables with controller_templates, or tasks of the job_template module.'}`,
    );
  const counting = countingIn(settingsIn(records), 'The export does not hold that setting.');
  return { location, templates, counting, notes: [...notes] };
}

/** A template is known by its name and organization, and one of two that share both would get no result. */
function toldApart(templates: readonly JobTemplate[], note: (message: string) => void): JobTemplate[] {
  const groups = groupBy(templates, ({ name, organization }) => JSON.stringify([name, organization]));
  return [...groups.values()].flatMap((namesakes) =>
    namesakes.map((each, index) => {
      if (index === 0) return each;
      if (!isUnfilled(each.name))
        note(
          `The template ${shown(each.name)} is defined again for the same organization. Each is listed, with a number.`,
        );
      return { ...each, name: `${each.name} (${index + 1})` };
    }),
  );
}

function templateOf(exported: ExportedRecord, records: ExportedRecords): Omit<JobTemplate, 'launchers'> {
  const original = records.find('template', exported.record.copy_from, exported.organization);
  const template: JsonObject = {
    ...omit(original?.record ?? {}, 'id'),
    ...omit(exported.record, 'id'),
    name: exported.name,
  };
  const project = records.find('project', template.project, exported.organization);
  // A template belongs to its project's organization, whatever it says.
  const organization = project?.organization ?? exported.organization;
  const inventory = records.find('inventory', template.inventory, organization);
  const defaultOf = (name: string | null | undefined): Json | undefined =>
    records.find('organization', name, null)?.record.default_environment;
  const reference = [
    template.execution_environment,
    project?.record.default_environment,
    defaultOf(organization),
    defaultOf(inventory?.organization),
  ].find(Boolean);
  const image = textIn(records.find('environment', reference, organization)?.record, 'image');
  const [environmentName, projectName] = [nameOfReference(reference), nameOfReference(template.project)];
  const isAmbiguous = records.of('project').some(({ name }) => name === projectName);
  const unreadBecause = isAmbiguous
    ? 'several organizations have one of that name, and the template is in none of them'
    : 'the export lacks it';
  const made = jobTemplateOf({
    template,
    organization,
    project:
      projectName === null ? undefined : { name: projectName, organization, record: project?.record, unreadBecause },
    inventoryVars: Object.keys(asVariables(inventory?.record.variables) ?? {}),
    survey: surveyIn(template),
    environment:
      environmentName === null ? null : { name: environmentName, image: image && !isOpaque(image) ? image : null },
  });
  // The module changes a template that exists in the options that it is given.
  const isOnlyChanged = exported.isOfTask && !(template.project && template.playbook);
  const error =
    exported.unreadBecause ??
    (isOnlyChanged
      ? 'The export changes this template, but does not give its project or playbook. Add the files that create the template.'
      : made.error);
  return { ...made, jobs: null, ...(error && { error: `${exported.place}: ${error}` }) };
}

function launchersIn(records: ExportedRecords): Map<ExportedRecord | undefined, Launcher[]> {
  const launchers = new Map<ExportedRecord | undefined, Launcher[]>();
  const add = (reference: Json | undefined, organization: string | null, launcher: Launcher): void => {
    if (!isObject(reference) || (reference.type ?? 'job_template') === 'job_template')
      remember(launchers, records.find('template', reference, organization), () => []).push(launcher);
  };
  for (const { record, name, organization } of records.of('workflow')) {
    const nodes = relatedOf(record)?.workflow_nodes ?? record.workflow_nodes ?? record.simplified_workflow_nodes;
    for (const node of objectsIn(nodes))
      add(
        node.unified_job_template ?? node.unified_job_name,
        organization,
        launcherOf('workflow', name, [record, node]),
      );
  }
  for (const { record: node } of records.items('node')) {
    const organization = nameOfReference(node.organization);
    const workflow = records.find('workflow', node.workflow_job_template, organization)?.record ?? {};
    const name = nameOfReference(node.workflow_job_template) ?? '';
    if (node.state !== 'absent')
      add(node.unified_job_template, organization, launcherOf('workflow', name, [workflow, node]));
  }
  for (const { record, name, organization } of records.of('schedule'))
    if (record.enabled !== false)
      add(record.unified_job_template, organization, launcherOf('schedule', name, [record]));
  return launchers;
}

/** An item is `{settings: {…}}`, or `{name, value}`. */
function settingsIn(records: ExportedRecords): JsonObject {
  const pairsOf = (item: JsonObject): [string, Json][] =>
    Object.entries(objectAt(item, 'settings') ?? { [textIn(item, 'name')]: item.value ?? null });
  return Object.fromEntries(records.items('settings').flatMap(({ record }) => pairsOf(record)));
}
