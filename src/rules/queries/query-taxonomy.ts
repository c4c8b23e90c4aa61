import { isObject } from '../../base/json.js';
import { unique } from '../../base/maps.js';
import { splitFqcn } from '../../catalog/plugins.js';
import { DEVICE_TYPES, deviceTypesLike, nearestDeviceType } from '../../base/device-types.js';
import { deviceTypesOf } from '../../queries/judge/identity.js';
import { shippedFile } from '../../queries/shipped/read-shipped.js';
import { isWrittenName } from '../../queries/written/identify.js';
import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'query-taxonomy',
  description: 'facts.device_type is a value of the taxonomy',
  severity: 'warning',
  on: ['query'],
  inspect(context, { verdicts, entry }, { project }) {
    const first = verdicts.find(({ verdict }) => verdict.records.length > 0) ?? verdicts[0];
    if (!first) return;
    const written = first.verdict.outline.record?.get('facts')?.members;
    const given = first.verdict.records[0]?.facts;
    if (written ? !written.has('device_type') : isObject(given) && !('device_type' in given))
      return context.report('facts has no device_type, so reports leave the node without a type. Add one.');
    // What cover writes keeps the types of the collection's own queries.
    const adopted = isWrittenName(entry.file.collection) ? shippedFile(splitFqcn(entry.key)[0])['published-types'] : [];
    const known = [...DEVICE_TYPES, ...(project.config.deviceTypes ?? []), ...(adopted ?? [])];
    const [value, ...others] = unique(verdicts.flatMap(({ verdict }) => deviceTypesOf(verdict))).filter(
      (each) => !known.includes(each),
    );
    if (value !== undefined) {
      const nearest = nearestDeviceType(value, known) ?? null;
      const remedy = nearest
        ? `Did you mean ${nearest}?`
        : `Choose one of ${deviceTypesLike(value)?.join(', ') ?? 'the types that check --explain query-taxonomy lists'}, or add this to device-types in the config.`;
      context.report(
        `The device_type "${value}" is not in the taxonomy, so reports list it as a separate type. ${remedy}${others.length > 0 ? ` Its other modules give ${others.length} more.` : ''}`,
        { about: [value], details: { value, nearest, ...(others.length > 0 && { others }) } },
      );
    }
  },
});
