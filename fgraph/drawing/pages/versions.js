// The versions of a history. Each is a step from its parent, which comes earlier, and has:
//
//   parent          the number of that step, or null
//   nodes, edges    [old entry, new entry, fields that differ]; null if the thing came or went
//   reordered       [a node's entry, [its neighbours before, and after]]
//   meta            the fields that differ

const isRemoval = ({ status }) => status === "removed";

class Versions {
  #steps;

  constructor(json, nodes, edges) {
    const changesOf = (rows, entries) =>
      rows.map(([old, now, differences]) => ({
        entry: entries[now ?? old],
        replaces: entries[old],
        status: old === null ? "added" : now === null ? "removed" : "changed",
        differences,
      }));
    this.#steps = json.map(({ parent, meta, ...rows }) => {
      const ofNodes = new Map(changesOf(rows.nodes, nodes).map((change) => [change.entry, change]));
      for (const [at, reordering] of rows.reordered) {
        const entry = nodes[at];
        ofNodes.set(entry, { entry, status: "changed", ...ofNodes.get(entry), reordering });
      }
      return { parent, meta, changes: [...ofNodes.values(), ...changesOf(rows.edges, edges)] };
    });
    this.roots = [...json.keys()].filter((step) => json[step].parent === null);
  }

  changesAt(step) {
    return this.#steps[step].changes;
  }

  metaAt(step) {
    return this.#steps[step].meta;
  }

  /** The entries that a version has, the last one of each thing so far, and what it changed. */
  at(step) {
    const [line, present, latest] = [[], new Set(), new Map()];
    for (let at = step; at !== null; at = this.#steps[at].parent) line.push(this.#steps[at]);
    for (const { changes } of line.reverse()) {
      for (const { entry, replaces, status } of changes) {
        present.delete(replaces);
        if (status !== "removed") present.add(entry);
        latest.set(entry.thing, entry);
      }
    }
    return { present, latest, changes: this.changesAt(step) };
  }

  /** The latest change of a thing on the way to a step, if there is one. */
  lastChange(thing, step) {
    for (let at = step; at !== null; at = this.#steps[at].parent) {
      const change = this.#byThing(this.#steps[at]).get(thing);
      if (change) return change;
    }
    return undefined;
  }

  has(thing, step) {
    return (this.lastChange(thing, step)?.status ?? "removed") !== "removed";
  }

  /** Removals come first, so of an edge that went and came again in one step, the coming counts. */
  #byThing(step) {
    if (!step.byThing) {
      const inOrder = step.changes.toSorted((a, b) => isRemoval(b) - isRemoval(a));
      step.byThing = new Map(inOrder.map((change) => [change.entry.thing, change]));
    }
    return step.byThing;
  }
}
