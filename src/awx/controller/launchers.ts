import { isObject, type JsonObject } from '../../base/json.js';
import { unique } from '../../base/maps.js';
import { asVariables, objectAt, objectsIn, tagTextIn, textIn } from './fields.js';
import type { Launcher } from './job-template.js';

const OVERRIDES = {
  branch: 'scm_branch',
  tags: 'job_tags',
  'skipped tags': 'skip_tags',
  image: 'execution_environment',
};

/** What a schedule, or a workflow and its node, lay over a template. */
export function launcherOf(kind: 'workflow' | 'schedule', name: string, layers: readonly JsonObject[]): Launcher {
  const isSet = (field: string): boolean =>
    layers.some((layer) => isObject(layer[field]) || tagTextIn(layer, field) !== '');
  return {
    name: `The ${kind} ${name}`,
    changes: Object.entries(OVERRIDES).flatMap(([what, field]) => (isSet(field) ? what : [])),
    variables: unique(
      layers.flatMap((layer) => [
        ...Object.keys(asVariables(layer.extra_data ?? layer.extra_vars) ?? {}),
        ...objectsIn(surveyIn(layer)?.spec).map((question) => textIn(question, 'variable')),
      ]),
    ),
  };
}

/** The survey in a record of the configuration as code. */
export function surveyIn(record: JsonObject): JsonObject | undefined {
  return objectAt(record, 'related', 'survey_spec') ?? objectAt(record, 'survey_spec') ?? objectAt(record, 'survey');
}
