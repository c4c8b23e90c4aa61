import type { Operator, SemVer } from 'semver';
import { cachedByText } from '../base/maps.js';
import { onDemand } from '../base/package.js';

const parse = onDemand<typeof import('semver/functions/parse.js')>('semver/functions/parse.js');
const cmp = onDemand<typeof import('semver/functions/cmp.js')>('semver/functions/cmp.js');

/** AWX reads versions by Python's rules, which also take `4.1`, `1.0.0rc1` and `1.0.0-dev0`. */
export const parseVersion = cachedByText((text): SemVer | undefined => {
  const match =
    /^v?(\d+)(?:\.(\d+))?(?:\.(\d+))?(?:[-_.]?(dev|alpha|a|beta|b|rc|c|preview|pre)[-_.]?(\d*))?(?:\+[\w.-]+)?$/i.exec(
      text,
    );
  if (!match) return undefined;
  const [, major, minor, patch, stage, number] = match;
  const rank = ['d', 'a', 'b'].indexOf(stage?.charAt(0).toLowerCase() ?? '');
  const prerelease = stage === undefined ? '' : `-${rank < 0 ? 3 : rank}.${Number(number)}`;
  return parse()([major, minor, patch].map((part) => Number(part ?? 0)).join('.') + prerelease) ?? undefined;
});

/** Whether a version lies in a Galaxy range such as `>=1.2,!=1.5.0,<2`. Undefined when either can't be read. */
export function satisfies(version: string, range: string): boolean | undefined {
  const installed = parseVersion(version);
  const verdicts = range.split(',').map((clause) => {
    const [, operator = '=', bound = ''] = /^\s*(?:([<>!]=|[<>=])=?)?\s*(\S*)\s*$/.exec(clause) ?? [];
    if (bound === '*') return true;
    const wanted = parseVersion(bound);
    return installed && wanted && cmp()(installed, operator as Operator, wanted);
  });
  if (verdicts.includes(false)) return false;
  return verdicts.includes(undefined) ? undefined : true;
}
