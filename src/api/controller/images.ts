import { resolve } from 'node:path';
import type { JobTemplate } from '../../awx/controller/job-template.js';
import { didYouMean } from '../../base/did-you-mean.js';
import { PlaygraphError } from '../../base/errors.js';
import { remember, unique } from '../../base/maps.js';
import type { Progress } from '../../base/progress.js';
import { BUILT_IN } from '../../catalog/built-in/read.js';
import type { CollectionSource } from '../../catalog/sources/collection-source.js';
import { imageNameOf } from '../../coverage/controller/template-row.js';
import { openCollectionSources } from '../../project/collection-sources.js';
import { archiveKindOf } from '../../source/archive/kind.js';
import type { Fetcher } from '../../source/fetch.js';
import type { Pulls } from '../../source/registry/pull.js';
import { DOCKER, isImageReference, parseReference } from '../../source/registry/reference.js';
import type { SourceOptions } from '../options.js';
import { digestOfEnd, digestOfFolder } from './image-digest.js';
import type { OpenedCollections } from './template-job.js';

type Given = Pick<SourceOptions, 'index' | 'collectionsPaths'> & {
  readonly images?: Readonly<Record<string, string>>;
  readonly pull?: boolean;
};

/** A template or a job. */
type InImage = Pick<JobTemplate, 'environment'>;

/** The collections that the user gave for execution environments. Each is unpacked once, when it is first needed. */
export class Images {
  readonly #paths: ReadonlyMap<string, string>;
  readonly #opened = new Map<string, Promise<CollectionSource[]>>();
  readonly #stamps = new Map<string, string>();
  /** The digests of the images that were pulled before, for all templates. */
  readonly #sharedDigests: readonly string[];

  constructor(
    private readonly given: Given,
    private readonly fetcher: Fetcher,
    private readonly pulls: Pulls,
  ) {
    this.#sharedDigests = Object.values(pulls.digests);
    this.#paths = new Map(Object.entries(given.images ?? {}).map(([name, path]) => [withTag(name), path]));
    for (const [name, path] of Object.entries(given.images ?? {}))
      if (isImageReference(path)) parseReference(path);
      else if (!fetcher.files.kind(resolve(path)))
        throw new PlaygraphError(
          `--image ${name}: ${path} was not found. Give a saved image, docker://IMAGE or an index.`,
        );
  }

  /**
   * Pulls what these templates run in, since a tag's digest decides whether an earlier result stands. An image that the
   * controller names and that can't be pulled fails only its own templates, when they are opened.
   */
  async pull(templates: readonly InImage[], progress: Progress): Promise<void> {
    for (const name of unique(templates.flatMap((each) => this.#pathFor(each) ?? [])).filter(isImageReference))
      await this.#unpack(name, progress).catch((error: unknown) => {
        if (!(error instanceof PlaygraphError) || [...this.#paths.values()].includes(name)) throw error;
      });
  }

  warnOfUnused(templates: readonly InImage[]): void {
    const names = unique(templates.flatMap(namesOf));
    for (const name of Object.keys(this.given.images ?? {}))
      if (!names.map(withTag).includes(withTag(name)))
        this.fetcher.warn(`--image ${name} has no effect, since no template runs in it.${didYouMean(name, names)}`);
  }

  /** The options that show a scan or `cover` the same collections. */
  optionsFor(template: InImage): Pick<SourceOptions, 'index' | 'collectionsPaths'> {
    const { index, collectionsPaths = [] } = this.given;
    const own = this.#pathFor(template);
    if (own === undefined) return { index, collectionsPaths };
    return this.#isIndex(own) ? { index: own, collectionsPaths } : { collectionsPaths: [...collectionsPaths, own] };
  }

  /** Changes when a file is replaced under its name, as an image's `latest` is. */
  stampFor(template: InImage): unknown {
    const digests = this.#pathsFor(template).map((path) => isImageReference(path) && (this.pulls.digests[path] ?? ''));
    return [this.stampWithoutRegistries(template), digests, this.#sharedDigests];
  }

  /** The same, but it stays when a tag in a registry moves. */
  stampWithoutRegistries(template: InImage): unknown {
    const { index } = this.optionsFor(template);
    const stampOf = (path: string): string =>
      remember(this.#stamps, path, () => {
        // The built-in index changes only with playgraph itself.
        if (path === BUILT_IN && path === index) return '';
        if (isImageReference(path)) return '';
        const { files } = this.fetcher;
        return files.isFile(resolve(path)) ? digestOfEnd(path) : digestOfFolder(files, resolve(path));
      });
    return this.#pathsFor(template).map((path) => [path, stampOf(path)]);
  }

  #pathsFor(template: InImage): string[] {
    const { index, collectionsPaths = [] } = this.optionsFor(template);
    return [index ?? [], collectionsPaths].flat();
  }

  async open(template: InImage): Promise<{ collections: OpenedCollections[]; hasImage: boolean; notes: string[] }> {
    const { index, collectionsPaths = [] } = this.given;
    const shared = (await Promise.all(collectionsPaths.map((path) => this.#unpack(path)))).flat();
    const own = this.#pathFor(template);
    if (own === undefined) {
      const collections = [...shared, ...(index === undefined ? [] : [{ index }])];
      const flag = index === BUILT_IN ? 'the built-in index' : '--index';
      const note = `The collections of ${index === undefined ? '--collections-path' : flag} stand in for those of ${imageNameOf(template)}.`;
      return { collections, hasImage: collections.length > 0, notes: collections.length > 0 ? [note] : [] };
    }
    const image = this.#isIndex(own)
      ? [{ index: own }]
      : (await this.#unpack(own)).map((each) => ({ ...each, isComplete: true }));
    return { collections: [...shared.filter(({ isComplete }) => !isComplete), ...image], hasImage: true, notes: [] };
  }

  #pathFor(template: InImage): string | undefined {
    const given = namesOf(template)
      .map((name) => this.#paths.get(withTag(name)))
      .find(Boolean);
    const image = this.given.pull && template.environment?.image;
    return given ?? (image ? `${DOCKER}${image.trim().replace(DOCKER, '')}` : undefined);
  }

  #isIndex(path: string): boolean {
    return this.fetcher.files.isFile(resolve(path)) && !archiveKindOf(resolve(path));
  }

  #unpack(path: string, progress = this.fetcher.progress): Promise<CollectionSource[]> {
    return remember(this.#opened, path, () =>
      openCollectionSources([path], undefined, { ...this.fetcher, progress }, this.pulls),
    );
  }
}

function namesOf(template: InImage): string[] {
  return [imageNameOf(template), ...(template.environment ? [template.environment.name] : [])];
}

function withTag(name: string): string {
  return /[:@][^/]*$/.test(name) ? name : `${name}:latest`;
}
