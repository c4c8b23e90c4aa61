import { PlaygraphError } from '../../base/errors.js';

/** An image's name, taken apart. */
export interface ImageReference {
  /** The registry as logins name it, with any port. */
  readonly registry: string;
  /** The host that serves it. */
  readonly host: string;
  readonly repository: string;
  readonly tag: string;
  /** It decides where there is a tag too. */
  readonly digest: string | undefined;
}

export const DOCKER = 'docker://';
export const DIGEST = /^(sha256:[\da-f]{64}|sha512:[\da-f]{128})$/;

const HOST = /^([a-z\d][a-z\d.-]*|\[[\da-f:]+\])(:\d+)?$/i;
const COMPONENT = /^[a-z\d]+((\.|_|__|-+)[a-z\d]+)*$/;

export function isImageReference(given: string): boolean {
  return given.startsWith(DOCKER);
}

/** Docker Hub has several names, of which this is the one in an image's name. */
export function registryOf(host: string): string {
  return host.toLowerCase().replace(/^(index|registry-1)\.docker\.io$/, 'docker.io');
}

/** Reads a name as skopeo does: without a registry it is on Docker Hub, and without a tag it is `latest`. */
export function parseReference(given: string): ImageReference {
  const [, name = '', tag = 'latest', digest] =
    /^([^@]*?)(?::(\w[\w.-]{0,127}))?(?:@(.*))?$/.exec(given.slice(DOCKER.length)) ?? [];
  const [first = '', ...rest] = name.split('/');
  const hasRegistry = rest.length > 0 && /[.:A-Z]|^localhost$/.test(first);
  const registry = hasRegistry ? registryOf(first) : 'docker.io';
  const path = hasRegistry ? rest : [first, ...rest];
  const isValid =
    HOST.test(registry) &&
    URL.canParse(`https://${registry}`) &&
    path.every((part) => COMPONENT.test(part)) &&
    (digest === undefined || DIGEST.test(digest));
  if (!isValid && /@(?!sha\d+:)/.test(given))
    throw new PlaygraphError(
      "An image's name has an @ with no digest after it. Write @sha256:DIGEST, and give a login with podman login.",
    );
  if (!isValid)
    throw new PlaygraphError(
      `${given} is not a valid image name. Write docker://REGISTRY/NAME:TAG or docker://REGISTRY/NAME@sha256:DIGEST, with NAME in lower case.`,
    );
  const isHub = registry === 'docker.io';
  const repository = [...(isHub && path.length === 1 ? ['library'] : []), ...path].join('/');
  return { registry, host: isHub ? 'registry-1.docker.io' : registry, repository, tag, digest };
}
