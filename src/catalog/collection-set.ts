import type { Files } from '../source/files.js';
import { remember, unique } from '../source/maps.js';
import { compareText } from '../source/order.js';
import { childOf } from '../source/paths.js';
import type { Collection } from './collection.js';

/** Where collections come from: an `ansible_collections` folder, or one collection that stands anywhere. */
export type CollectionPlace = string | Collection;

/** The collections that one run can see. The first place that has a name wins, as in Ansible. */
export class CollectionSet {
  readonly #found = new Map<string, Collection | undefined>();

  constructor(
    private readonly files: Files,
    private readonly places: readonly CollectionPlace[],
    private readonly open: (name: string, path: string) => Collection,
  ) {}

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
      return undefined;
    });
  }

  all(): Collection[] {
    const { files } = this;
    const names = this.places.flatMap((place) => {
      if (typeof place !== 'string') return place.name;
      const namespaces = files
        .names(place)
        .filter((name) => name !== '__pycache__' && files.isFolder(childOf(place, name)));
      return namespaces.flatMap((namespace) =>
        files.names(childOf(place, namespace)).map((name) => `${namespace}.${name}`),
      );
    });
    return unique(names)
      .filter((name) => !name.endsWith('.__pycache__'))
      .sort(compareText)
      .flatMap((name) => this.get(name) ?? []);
  }
}
