/** Choices that a seed fixes. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = Math.imul(seed, 0x2545f491);
  }

  /** A number from 0 up to 1: a counter, scrambled by MurmurHash3's finalizer. */
  next() {
    let bits = (this.#state = (this.#state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  chance(probability: number) {
    return this.next() < probability;
  }

  between(least: number, most: number) {
    return least + Math.floor(this.next() * (most - least + 1));
  }

  pick<A>(items: readonly A[]): A {
    return items[this.between(0, items.length - 1)]!;
  }

  /** Different items in any order: as many as asked for, or all if there are fewer. */
  some<A>(items: readonly A[], least: number, most: number): A[] {
    const left = [...items];
    const length = Math.min(this.between(least, most), left.length);
    return Array.from({ length }, () => left.splice(this.between(0, left.length - 1), 1)[0]!);
  }

  times<A>(least: number, most: number, make: () => A): A[] {
    return Array.from({ length: this.between(least, most) }, make);
  }
}
