// The recorded run. The model's state is a set of tiles, and each step lists
// the tiles that it adds, replaces or, if they have no role, removes.

class Film {
  #undo = [];

  constructor({ objects, steps, skipped, cut }) {
    Object.assign(this, { objects, steps, skipped, cut });
    this.tiles = new Map();
    this.position = -1;
    this.seek(0);
  }

  get last() { return this.steps.length - 1; }
  get step() { return this.steps[this.position]; }

  seek(position) {
    const target = Math.min(Math.max(position, 0), this.last);
    while (this.position < target) {
      const changes = this.steps[++this.position].changes ?? [];
      this.#undo.push(changes.map(({ id }) => this.tiles.get(id) ?? { id }));
      this.#apply(changes);
    }
    for (; this.position > target; this.position--) this.#apply(this.#undo.pop());
  }

  #apply(changes) {
    for (const tile of changes) {
      if (tile.role) this.tiles.set(tile.id, tile);
      else this.tiles.delete(tile.id);
    }
  }

  // positionAt returns the last step at or before time.
  positionAt(time) {
    return Math.max(this.steps.findLastIndex((step) => step.time <= time), 0);
  }

  // nextTime and previousTime return the last step of a neighboring instant.
  nextTime() {
    const later = this.steps.find((step) => step.time > this.step.time);
    return later ? this.positionAt(later.time) : this.last;
  }

  previousTime() {
    return Math.max(this.steps.findLastIndex((step) => step.time < this.step.time), 0);
  }

  // select returns the tiles that pass the test, in the order of their rank.
  select(test) {
    return [...this.tiles.values()].filter(test).sort(byRank);
  }
}

function byRank(a, b) {
  for (let i = 0; i < 3; i++) {
    const difference = (a.rank?.[i] ?? 0) - (b.rank?.[i] ?? 0);
    if (difference) return difference;
  }
  return a.id - b.id;
}
