import { isObject, type Json, type JsonObject } from '../../base/json.js';
import { unique } from '../../base/maps.js';
import { asVariables, objectAt, tagTextIn } from './fields.js';
import type { Launcher } from './job-template.js';
import { surveyAnswersOf } from './survey.js';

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
        ...surveyAnswersOf(surveyIn(layer)).asked,
      ]),
    ),
  };
}

/** What `awx export`, or `tower-cli receive` before it, wrote of a record's surveys and nodes. */
export function relatedOf(record: JsonObject): JsonObject | undefined {
  return objectAt(record, 'related') ?? objectAt(record, 'asset_relation');
}

/** The survey in a record of the configuration as code. */
export function surveyIn(record: JsonObject): Json | undefined {
  return relatedOf(record)?.survey_spec ?? record.survey_spec ?? record.survey;
}
