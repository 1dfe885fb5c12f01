// A graph, or all the versions of one. Its JSON has:
//
//   points, sizes   two numbers for each slot, which is a place for a node
//   tracks          [tail's slot, head's slot, is an arc, the line if it is not straight]
//   nodes, edges    entries: what one slot or track held at some time
//   versions        {parent, nodes, edges}: changes as [old entry, new entry, fields that differ]
//
// Without versions, every entry is present. The scene adds `status` and `differences` to the
// entries that the current version changed. What that version removed is still shown. The entries
// of a diff bring theirs along.

class Scene {
  constructor(json) {
    Object.assign(this, { points: [], sizes: [], tracks: [], spots: {}, legend: [] }, json);
    this.allNodes = json.nodes ?? [];
    this.allEdges = json.edges ?? [];
    this.lines = this.tracks.map(
      ([tail, head, , line]) => line ?? [...this.point(tail), ...this.point(head)],
    );
    this.boxes = this.lines.map(boxOf);
    this.changed = [...this.allNodes, ...this.allEdges].filter((entry) => entry.status);
    this.#show(this.allNodes, this.allEdges);
  }

  point(slot) {
    return [this.points[2 * slot], this.points[2 * slot + 1]];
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

  goTo(number) {
    for (const entry of this.changed) entry.status = entry.differences = undefined;
    this.changed = [];
    const line = [];
    for (let at = number; at !== null; at = this.versions[at].parent) line.push(this.versions[at]);
    line.reverse();
    this.#show(
      this.#replayed(line, "nodes", this.allNodes),
      this.#replayed(line, "edges", this.allEdges),
    );
  }

  #replayed(line, kind, entries) {
    const present = new Set();
    for (const version of line) {
      for (const [old, now] of version[kind]) {
        if (old !== null) present.delete(entries[old]);
        if (now !== null) present.add(entries[now]);
      }
    }
    for (const [old, now, differences] of line.at(-1)[kind]) {
      const status = old === null ? "added" : now === null ? "removed" : "changed";
      const entry = Object.assign(entries[now ?? old], { status, differences });
      this.changed.push(entry);
      present.add(entry);
    }
    return [...present];
  }

  #show(nodes, edges) {
    this.edges = edges;
    this.bySlot = new Map(nodes.map((node) => [node.slot, node]));
    this.around = new Map(nodes.map((node) => [node.slot, []]));
    for (const edge of edges) {
      const [tail, head] = this.tracks[edge.track];
      this.around.get(tail).push(edge);
      if (head !== tail) this.around.get(head).push(edge);
    }
    const weight = (node) =>
      (node.status || node.tint ? 1e9 : 0) + this.around.get(node.slot).length;
    this.nodes = nodes.slice().sort((a, b) => weight(b) - weight(a)); // What matters most is first.
  }

  ends(edge) {
    const nodes = this.tracks[edge.track].slice(0, 2).map((slot) => this.bySlot.get(slot));
    return edge.isTurned ? nodes.reverse() : nodes;
  }

  nameOf(entry) {
    if (isNode(entry)) return entry.key;
    const [tail, head] = this.ends(entry);
    return `${tail.key} ${this.tracks[entry.track][2] ? "→" : "—"} ${head.key}`;
  }

  /** What stands in this version where an entry of another did. */
  successorOf(entry) {
    return isNode(entry)
      ? this.bySlot.get(entry.slot)
      : this.edges.find((x) => x.track === entry.track);
  }

  /** The node at a point of the graph, or else the edge, or else nothing. */
  pick(x, y, zoom) {
    const nearest = (entries, reach, distance) => {
      let found;
      for (const entry of entries) {
        const gap = distance(entry);
        if (gap < reach) [found, reach] = [entry, gap];
      }
      return found;
    };
    const toNode = ({ slot }) => {
      const [dx, dy] = [this.points[2 * slot] - x, this.points[2 * slot + 1] - y];
      const [width, height] = this.radii(slot, zoom);
      if (this.shape !== "box") return Math.hypot(dx, dy) * zoom - width;
      return Math.max(Math.abs(dx) * zoom - width, Math.abs(dy) * zoom - height);
    };
    const toEdge = ({ track }) => distanceTo(this.lines[track], x, y) * zoom;
    return nearest(this.nodes, 4, toNode) ?? nearest(this.edges, 6, toEdge);
  }
}

const isNode = (entry) => "slot" in entry;

/** [left, top, right, bottom] of a list of x, y, x, y... */
function boxOf(line) {
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  line.forEach((value, at) => {
    box[at % 2] = Math.min(box[at % 2], value);
    box[2 + (at % 2)] = Math.max(box[2 + (at % 2)], value);
  });
  return box;
}

function distanceTo(line, x, y) {
  let least = Infinity;
  for (let at = 2; at < line.length; at += 2) {
    const [px, py] = [x - line[at - 2], y - line[at - 1]];
    const [dx, dy] = [line[at] - line[at - 2], line[at + 1] - line[at - 1]];
    const share = clamp((px * dx + py * dy) / (dx * dx + dy * dy || 1), 0, 1);
    least = Math.min(least, (px - share * dx) ** 2 + (py - share * dy) ** 2);
  }
  return Math.sqrt(least);
}

/** The point that lies this share of the way along a line. */
function along(line, share) {
  const lengths = [];
  for (let at = 2; at < line.length; at += 2) {
    lengths.push(Math.hypot(line[at] - line[at - 2], line[at + 1] - line[at - 1]));
  }
  let [left, step] = [share * lengths.reduce((a, b) => a + b), 0];
  while (step < lengths.length - 1 && left > lengths[step]) left -= lengths[step++];
  const part = left / (lengths[step] || 1);
  return [0, 1].map(
    (axis) => line[2 * step + axis] * (1 - part) + line[2 * step + 2 + axis] * part,
  );
}
