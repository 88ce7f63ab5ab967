// The stations that a project has named so far. Each shot looks up two, so this has to be quick.

export interface Station {
  /** `local` within `path`, with underscores after it if another station has that name. */
  name: string;
  path: string;
  local: string;
  isShot: boolean;
}

export class Stations {
  /** By what stands before the last dot of a name, and then by the rest: small maps of short keys. */
  readonly #groups = new Map<string, Map<string, Station>>();
  /** A leg mostly starts at one of the last two. */
  #last?: Station;
  #beforeLast?: Station;

  named(path: string, local: string): Station {
    if (this.#last?.local === local && this.#last.path === path) return this.#last;
    let station = this.#claim(path, local, local);
    for (let own = `${local}_`; station.path !== path; own += '_')
      station = this.#claim(path, local, own);
    this.#beforeLast = this.#last;
    return (this.#last = station);
  }

  find(name: string): Station | undefined {
    if (this.#last?.name === name) return this.#last;
    if (this.#beforeLast?.name === name) return this.#beforeLast;
    const dot = name.lastIndexOf('.');
    return dot > 0
      ? this.#groups.get(name.slice(0, dot))?.get(name.slice(dot + 1))
      : this.#groups.get('')?.get(name);
  }

  /** The station that is called `own` within `path`. If there is none, a new one. */
  #claim(path: string, local: string, own: string): Station {
    // Unlike a sum of strings, this is in one piece from the start, and so is hashed without a copy.
    const name = path && own ? [path, own].join('.') : path || own;
    const dot = own.includes('.') ? name.lastIndexOf('.') : -1;
    const head = dot > 0 ? name.slice(0, dot) : path;
    const tail = dot > 0 ? name.slice(dot + 1) : own;
    let group = this.#groups.get(head);
    if (!group) this.#groups.set(head, (group = new Map<string, Station>()));
    let station = group.get(tail);
    if (!station) group.set(tail, (station = { name, path, local, isShot: false }));
    return station;
  }
}
