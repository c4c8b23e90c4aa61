import { isObject } from '../../base/json.js';
import { DEVICE_TYPES, nearestDeviceType } from '../../queries/device-types.js';
import { deviceTypesOf } from '../../queries/probe/identity.js';
import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'query-taxonomy',
  description: 'facts.device_type is a value of the taxonomy',
  severity: 'warning',
  tags: ['queries'],
  on: ['query'],
  inspect(context, { probes: [first] }, { project }) {
    if (!first) return;
    const {
      outline,
      records: [record],
    } = first.probe;
    const facts = outline.record?.get('facts');
    if (outline.record ? !facts : record && 'canonical_facts' in record && !('facts' in record)) {
      return context.report(
        'The record has no facts. AWX may refuse that, and the job would lose its nodes. Add facts with a device_type.',
      );
    }
    if (
      facts?.members ? !facts.members.has('device_type') : isObject(record?.facts) && !('device_type' in record.facts)
    ) {
      return context.report('facts has no device_type, so reports leave the node without a type. Add one.');
    }
    const known = [...DEVICE_TYPES, ...(project.config.deviceTypes ?? [])];
    for (const value of deviceTypesOf(first.probe).filter((each) => !known.includes(each))) {
      const nearest = nearestDeviceType(value, known) ?? null;
      const remedy = nearest
        ? `Did you mean ${nearest}?`
        : 'Choose one of its values, or add this to device-types in the config.';
      context.report(`The device_type "${value}" is not in the taxonomy, so reports list it apart. ${remedy}`, {
        details: { value, nearest },
      });
    }
  },
});
