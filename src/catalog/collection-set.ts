import { remember } from '../base/maps.js';
import { compareText } from '../base/order.js';
import { childOf } from '../base/paths.js';
import type { Files } from '../source/files.js';
import type { Collection } from './collection.js';
import type { OutOfReach, UnreachedFolder } from './job-path.js';
import { splitFqcn } from './plugins.js';

/** Where collections come from: an `ansible_collections` folder, or one collection that stands anywhere. */
export type CollectionPlace = string | Collection;

/** How a job's collections differ from all that names resolve to. */
export interface JobView {
  /** The checkouts that are on no path, and only stand in for what is not installed. */
  readonly standIns?: readonly Collection[];
  /** The `ansible_collections` folders that a job does not search, and the set without them. */
  readonly unreached?: readonly UnreachedFolder[];
  readonly inJob?: CollectionSet;
  /** Gives a stand-in for a collection that no place has. Such a one is found by its name, and is in no list. */
  readonly assume?: (name: string) => Collection | undefined;
}

/** The collections that one run can see. The first place that has a name wins, as in Ansible. */
export class CollectionSet {
  readonly #found = new Map<string, Collection | undefined>();
  #outOfReach: { collection: Collection; cause: OutOfReach }[] | undefined;

  constructor(
    private readonly files: Files,
    private readonly places: readonly CollectionPlace[],
    private readonly open: (name: string, path: string) => Collection,
    private readonly job: JobView = {},
  ) {}

  /** Those that a job in AWX has. A run of ansible-playbook may have more. */
  get inJob(): CollectionSet {
    return this.job.inJob ?? this;
  }

  /** Whether the built-in index stands in for what is not found. */
  get assumes(): boolean {
    return this.job.assume !== undefined;
  }

  /** Whether the collection of a plugin, such as `amazon.aws.ec2_instance`, is known only from the built-in index. */
  isAssumed(fqcn: string | null): boolean {
    return this.get(splitFqcn(fqcn ?? '')[0])?.isAssumed === true;
  }

  /** Every copy on a job's path, in Ansible's order, also the folders whose names no task could use. */
  installed(): Collection[] {
    const { places, job } = this.inJob;
    return places.flatMap((place) => {
      if (typeof place === 'string') return this.#foldersIn(place);
      return job.standIns?.includes(place) ? [] : place;
    });
  }

  /** The collections that a job lacks only because it does not search their folder. */
  outOfReach(): readonly { collection: Collection; cause: OutOfReach }[] {
    return (this.#outOfReach ??= (this.job.unreached ?? []).flatMap(({ folder, cause }) =>
      this.#foldersIn(folder).flatMap((collection) => (this.inJob.get(collection.name) ? [] : { collection, cause })),
    ));
  }

  #foldersIn(root: string): Collection[] {
    const subfolders = (folder: string): string[] =>
      this.files.names(folder).filter((name) => this.files.isFolder(childOf(folder, name)));
    return subfolders(root).flatMap((namespace) =>
      subfolders(childOf(root, namespace)).map((name) =>
        this.open(`${namespace}.${name}`, childOf(childOf(root, namespace), name)),
      ),
    );
  }

  get(name: string): Collection | undefined {
    return remember(this.#found, name, () => {
      if (!/^\w+\.\w+$/.test(name)) return undefined;
      for (const place of this.places) {
        if (typeof place !== 'string') {
          if (place.name === name) return place;
          continue;
        }
        const path = name.split('.').reduce(childOf, place);
        if (this.files.isFolder(path)) return this.open(name, path);
      }
      return this.job.assume?.(name);
    });
  }

  /** Each copy in an `ansible_collections` folder, the one that Ansible loads first. */
  copiesOf(name: string): Collection[] {
    const paths = this.places.flatMap((place) =>
      typeof place === 'string' ? name.split('.').reduce(childOf, place) : [],
    );
    return paths.filter((path) => this.files.isFolder(path)).map((path) => this.open(name, path));
  }

  /** All of them in name order, or those that are wanted by their name and folder. The rest are not even opened. */
  all(isWanted: (name: string, path: string) => boolean = () => true): Collection[] {
    const names = new Set<string>();
    for (const place of this.places) {
      if (typeof place !== 'string') {
        if (isWanted(place.name, place.path)) names.add(place.name);
        continue;
      }
      for (const [namespace, kind] of this.files.list(place)) {
        if (kind === 'file' || namespace === '__pycache__') continue;
        const folder = childOf(place, namespace);
        for (const short of this.files.list(folder).keys())
          if (short !== '__pycache__' && isWanted(`${namespace}.${short}`, childOf(folder, short)))
            names.add(`${namespace}.${short}`);
      }
    }
    return [...names].sort(compareText).flatMap((name) => this.get(name) ?? []);
  }
}
