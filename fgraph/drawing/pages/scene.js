// A graph, or all the versions of one. Its JSON has:
//
//   points, sizes   two numbers for each slot, which is a place for a node
//   tracks          [tail's slot, head's slot, is an arc, the line if it is not straight]
//   nodes, edges    entries: what one slot or track held at some time
//   versions        for a history, what `versions.js` describes
//
// A thing is one node or edge through all versions, and so has an entry for each of its states.
// The entries of a node share a slot. Those of an edge name the `first` of them.
//
// A change is {entry, status, differences, reordering}. What was removed is still shown, in the
// version that removed it. The entries of a diff bring the parts of their changes along.

class Scene {
  #shown = new Map(); // The entry of each thing that is drawn.
  #latest = new Map(); // The last entry that each thing had on the way to this version.
  #changes = new Map();
  #namesakes = new Map();
  #parallels = new Map();

  constructor(json) {
    const { nodes = [], edges = [], versions, ...places } = json;
    Object.assign(this, { points: [], sizes: [], tracks: [], spots: {} }, places);
    this.lines = this.tracks.map(
      ([tail, head, , line]) => line ?? [...this.point(tail), ...this.point(head)],
    );
    this.boxes = this.lines.map(boxOf);
    this.things = new Map();
    for (const node of nodes) node.thing = `node ${node.slot}`;
    edges.forEach((edge, at) => (edge.thing = `edge ${edge.first ?? at}`));
    const entries = [...nodes, ...edges];
    for (const entry of entries) addTo(this.things, entry.thing, entry);
    for (const node of nodes) addTo(this.#namesakes, node.title ?? node.key, node.thing);
    for (const edge of edges) addTo(this.#parallels, this.#endsOf(edge), edge.thing);
    this.versions = versions && new Versions(versions, nodes, edges);
    const changes = entries.filter(({ status }) => status).map((entry) => ({ entry, ...entry }));
    this.#show(versions ? [] : entries, changes);
  }

  goTo(step) {
    const { present, latest, changes } = this.versions.at(step);
    const removed = changes.filter(isRemoval).map(({ entry }) => entry);
    this.#latest = latest;
    this.#show([...removed, ...present], changes);
  }

  #show(entries, changes) {
    this.changes = changes;
    this.#changes = new Map(changes.map((change) => [change.entry, change]));
    this.#shown = new Map(entries.map((entry) => [entry.thing, entry]));
    this.edges = entries.filter((entry) => !isNode(entry));
    this.around = new Map();
    for (const edge of this.edges) {
      for (const slot of this.slotsOf(edge)) addTo(this.around, slot, edge);
    }
    const weight = (node) =>
      (this.statusOf(node) || node.tint ? 1e9 : 0) + this.edgesAt(node).length;
    this.nodes = entries.filter(isNode).sort((a, b) => weight(b) - weight(a)); // The weightiest first.
  }

  /** A thing that this version lacks is represented as it last was, or else as it will first be. */
  entryOf(thing) {
    return this.#shown.get(thing) ?? this.#latest.get(thing) ?? this.things.get(thing)?.[0];
  }

  changeOf(entry) {
    return this.#changes.get(entry);
  }

  /** The status is "added", "removed", "changed", "absent", or undefined for what has stayed. */
  statusOf(entry) {
    return (
      this.#changes.get(entry)?.status ?? (this.#shown.has(entry.thing) ? undefined : "absent")
    );
  }

  isPresent(entry) {
    return !["removed", "absent"].includes(this.statusOf(entry));
  }

  edgesAt(node) {
    return this.around.get(node.slot) ?? [];
  }

  /** The slots of an edge's ends, of which a loop has one. */
  slotsOf(edge) {
    const [tail, head] = this.tracks[edge.track];
    return tail === head ? [tail] : [tail, head];
  }

  /** The entries of an edge's ends, as they are in this version or at some step. */
  ends(edge, step) {
    const entryOf = (thing) =>
      step === undefined ? this.entryOf(thing) : this.versions.lastChange(thing, step).entry;
    const nodes = this.tracks[edge.track].slice(0, 2).map((slot) => entryOf(`node ${slot}`));
    return edge.isTurned ? nodes.reverse() : nodes;
  }

  /** Whether any version has a second edge with the same ends and direction. */
  hasParallels(edge) {
    return this.#parallels.get(this.#endsOf(edge)).some((thing) => thing !== edge.thing);
  }

  #endsOf({ track }) {
    return this.tracks[track].slice(0, 3).join();
  }

  isArc(edge) {
    return Boolean(this.tracks[edge.track][2]);
  }

  /** A node goes by its title if it has one, with its key if another is called the same. */
  nameOf({ key, title, thing }) {
    if (!title) return key;
    return this.#namesakes.get(title).every((each) => each === thing) ? title : `${title} (${key})`;
  }

  point(slot) {
    return [this.points[2 * slot], this.points[2 * slot + 1]];
  }

  middleOf(entry) {
    return isNode(entry) ? this.point(entry.slot) : along(this.lines[entry.track], 0.5);
  }

  /** The box round all that any version has. */
  frame() {
    const corners = (way) => this.points.map((value, at) => value + (way * this.sizes[at]) / 2);
    return boxOf([corners(-1), corners(1), this.boxes.flat()].flat());
  }

  /** Half the width and height of a node on the screen. Nodes stop growing, so crowds open up. */
  radii(slot, zoom) {
    const scale = this.nodeScale(zoom) / 2;
    return [0, 1].map((axis) => Math.max(this.sizes[2 * slot + axis] * scale, 1.5));
  }

  nodeScale(zoom) {
    return Math.min(this.shape === "dot" ? zoom ** 0.6 : zoom, 1.25);
  }

  /** The node within `reach` pixels of a point of the graph, or else the edge, or else nothing. */
  pick(x, y, zoom, reach) {
    const toNode = ({ slot }) => {
      const [dx, dy] = [this.points[2 * slot] - x, this.points[2 * slot + 1] - y];
      const [width, height] = this.radii(slot, zoom);
      if (this.shape !== "box") return Math.hypot(dx, dy) * zoom - width;
      return Math.max(Math.abs(dx) * zoom - width, Math.abs(dy) * zoom - height);
    };
    const toEdge = ({ track }) => distanceTo(this.lines[track], x, y) * zoom;
    return nearest(this.nodes, reach, toNode) ?? nearest(this.edges, reach + 2, toEdge);
  }
}

const isNode = (entry) => "slot" in entry;
