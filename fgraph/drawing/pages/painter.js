// Painting one view of a scene. A view is {x, y, zoom, width, height}: a point p of the graph is
// at p * zoom + (x, y) on the canvas.

const BATCH = 250;
const [BEACON, SMALL_BEACON, FEW_CHANGES] = [8, 4, 200];
const FEW_NODES = 30; // Among so few, even a tiny one in colour is seen.
const CROWD = 150; // Among more nodes in view, a colour alone does not stand out.
const SPECK = 24; // The length in pixels below which an edge is easily missed.
const DASHES = { removed: [6, 4], absent: [2, 4] };
const MANY = 1500; // With more edges in view, they are hairlines, which are quick and stay apart.

class Painter {
  constructor(scene, view, chosen) {
    Object.assign(this, { scene, view, chosen });
    const { x, y, zoom, width, height } = view;
    const [left, top, right, bottom] = [-x, -y, width - x, height - y].map((side) => side / zoom);
    // What is chosen is hinted at even where it is absent, and so are the ends of such an edge.
    const hinted = !chosen
      ? []
      : isNode(chosen)
        ? [chosen]
        : [chosen, ...new Set(scene.ends(chosen))];
    const absent = hinted.filter((entry) => scene.statusOf(entry) === "absent");
    this.edges = [...absent.filter((entry) => !isNode(entry)), ...scene.edges].filter(
      ({ track }) => {
        const box = scene.boxes[track];
        return box[0] < right && box[2] > left && box[1] < bottom && box[3] > top;
      },
    );
    this.nodes = [...absent.filter(isNode), ...scene.nodes].filter(({ slot }) => {
      const [px, py] = [scene.points[2 * slot], scene.points[2 * slot + 1]];
      return px > left && px < right && py > top && py < bottom;
    });
    this.near = new Set(chosen && isNode(chosen) ? scene.edgesAt(chosen) : [chosen]);
    this.arrowheads = [];
    this.beacons = this.#beacons();
  }

  /** A beacon marks a change that would be too small to find. Where most has changed, none is. */
  #beacons() {
    const { scene, view } = this;
    const count = scene.changes.length;
    const isMost = count > FEW_CHANGES / 10 && 2 * count > scene.nodes.length + scene.edges.length;
    if (count > MANY || isMost) return [];
    const isSmall = (entry) => {
      if (this.nodes.length > CROWD) return true;
      if (isNode(entry))
        return this.nodes.length > FEW_NODES && scene.nodeScale(view.zoom) < LEGIBLE;
      const [left, top, right, bottom] = scene.boxes[entry.track];
      return Math.hypot(right - left, bottom - top) * view.zoom < SPECK;
    };
    const radius = count > FEW_CHANGES ? SMALL_BEACON : BEACON;
    const small = scene.changes.filter(({ entry }) => isSmall(entry));
    return small.map(({ entry, status }) => ({
      entry,
      status,
      radius,
      middle: scene.middleOf(entry),
    }));
  }

  onCanvas([x, y]) {
    return [x * this.view.zoom + this.view.x, y * this.view.zoom + this.view.y];
  }

  /** It yields after each batch, so that whoever drives it can keep to the time of a frame. */
  *paint(context) {
    const inBatches = function* (entries, draw) {
      for (let at = 0; at < entries.length; at++) {
        draw(entries[at]);
        if (at % BATCH === BATCH - 1) yield;
      }
    };
    const isMarked = (x) =>
      this.scene.statusOf(x) || x.tint || x === this.chosen || this.near.has(x);
    const [edge, node] = [(x) => this.#edge(context, x), (x) => this.#node(context, x)];
    yield* inBatches(
      this.edges.filter((x) => !isMarked(x)),
      edge,
    );
    yield* inBatches(this.edges.filter(isMarked), edge);
    yield* inBatches(
      this.nodes.filter((x) => !isMarked(x)),
      node,
    );
    yield* inBatches(this.nodes.filter(isMarked), node);
    yield* inBatches(this.beacons, (x) => this.#beacon(context, x));
  }

  #beacon(context, { entry, status, radius, middle }) {
    const disc = (size, color) => {
      context.fillStyle = color;
      context.beginPath();
      context.arc(...this.onCanvas(middle), size, 0, 2 * Math.PI);
      context.fill();
    };
    disc(2 * radius, `${entry === this.chosen ? COLORS.chosen : COLORS[status]}44`);
    disc(1.25 * radius, "white");
    disc(radius, COLORS[status]);
  }

  #edge(context, edge) {
    const { scene, view } = this;
    const { x, y, zoom } = view;
    const [line, status, isNear] = [
      scene.lines[edge.track],
      scene.statusOf(edge),
      this.near.has(edge),
    ];
    const accent = COLORS[status] ?? edge.tint ?? (isNear && COLORS.chosen);
    const isDense = this.edges.length > MANY;
    const isBold = isNear || (accent && scene.changes.length <= MANY);
    const alike = status ? Math.min(scene.changes.length, this.edges.length) : this.edges.length;
    const usualWidth = isDense ? 1 / devicePixelRatio : 1.2;
    context.strokeStyle = context.fillStyle = accent || COLORS.edge;
    context.globalAlpha = isDense && !isBold ? clamp(MANY / alike, 0.12, 0.7) : 1;
    context.lineWidth = edge === this.chosen ? 3.5 : isBold ? 2 : usualWidth;
    context.setLineDash((isBold && DASHES[status]) || []);
    context.beginPath();
    for (let at = 0; at < line.length; at += 2) {
      context.lineTo(line[at] * zoom + x, line[at + 1] * zoom + y);
    }
    context.stroke();
    context.globalAlpha = 1;
    if (scene.isArc(edge) && (isBold || !isDense || zoom > 0.4)) this.#arrowhead(context, edge);
  }

  #arrowhead(context, { track }) {
    const { scene, view } = this;
    const line = scene.lines[track];
    const [width, height] = scene.radii(scene.tracks[track][1], view.zoom);
    // Points are relative to the middle of the head, on the screen.
    const pointAt = (at) => [0, 1].map((axis) => (line[at + axis] - line.at(axis - 2)) * view.zoom);
    const measure = scene.shape === "box" ? Math.max : Math.hypot;
    const isInside = ([x, y]) => measure(Math.abs(x) / width, Math.abs(y) / height) < 1;
    let at = line.length - 4;
    while (at > 0 && isInside(pointAt(at))) at -= 2;
    let [inner, tip] = [pointAt(at + 2), pointAt(at)];
    const angle = Math.atan2(tip[1] - inner[1], tip[0] - inner[0]);
    while (Math.hypot(tip[0] - inner[0], tip[1] - inner[1]) > 0.5) {
      const middle = [(inner[0] + tip[0]) / 2, (inner[1] + tip[1]) / 2];
      [inner, tip] = isInside(middle) ? [middle, tip] : [inner, middle];
    }
    const [x, y] = this.onCanvas(line.slice(-2)).map((value, axis) => value + tip[axis]);
    const length = clamp(11 * view.zoom ** 0.5, 5, 12);
    const corner = (turn) => [
      x + length * Math.cos(angle + turn),
      y + length * Math.sin(angle + turn),
    ];
    const corners = [[x, y], corner(0.34), corner(-0.34)];
    context.beginPath();
    for (const point of corners) context.lineTo(...point);
    context.fill();
    this.arrowheads.push(corners);
  }

  #node(context, node) {
    const { scene, view } = this;
    const [x, y] = this.onCanvas(scene.point(node.slot));
    const status = scene.statusOf(node);
    const accent = COLORS[status] ?? node.tint;
    const least = node === this.chosen || (accent && scene.changes.length <= MANY) ? 4 : 0;
    const [width, height] = scene
      .radii(node.slot, view.zoom)
      .map((radius) => Math.max(radius, least));
    const outline = (margin) => {
      context.beginPath();
      if (scene.shape !== "box") return context.arc(x, y, width + margin, 0, 2 * Math.PI);
      const [w, h] = [width + margin, height + margin];
      return context.roundRect(x - w, y - h, 2 * w, 2 * h, Math.min(h / 2, 6 + margin));
    };
    context.setLineDash([]);
    if (node === this.chosen) {
      context.fillStyle = `${COLORS.chosen}55`;
      outline(6);
      context.fill();
    }
    const isSolid = status !== "absent" && (scene.shape === "dot" || height < 4.5);
    const paint = status === "absent" ? undefined : node.fill;
    context.strokeStyle = accent ?? COLORS.ink;
    context.fillStyle = paint ?? (isSolid ? context.strokeStyle : "white");
    outline(0);
    context.fill();
    if (isSolid && !(paint && (accent || height > 3))) return;
    context.lineWidth = accent ? 2.2 : 1;
    context.setLineDash((!isSolid && DASHES[status]) || []);
    context.stroke();
  }
}
