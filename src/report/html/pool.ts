import { remember } from '../../base/maps.js';

/** Keeps each value once, so that the page's data can refer to it by its index. */
export class Pool<T> {
  readonly values: T[] = [];
  readonly #indexes = new Map<string, number>();

  indexOf(value: T, key = JSON.stringify(value)): number {
    return remember(this.#indexes, key, () => this.values.push(value) - 1);
  }
}
