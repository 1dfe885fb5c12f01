// Painting one view of a scene. A view is {x, y, zoom, width, height}: a point p of the graph is
// at p * zoom + (x, y) on the canvas.

const BATCH = 250;
const [BEACON, MOST_BEACONS] = [7, 200];
const MANY = 1500; // With more edges in view, they are hairlines, which are quick and stay apart.

class Painter {
  constructor(scene, view, chosen) {
    Object.assign(this, { scene, view, chosen });
    const { x, y, zoom, width, height } = view;
    const [left, top, right, bottom] = [-x, -y, width - x, height - y].map((side) => side / zoom);
    this.edges = scene.edges.filter(({ track }) => {
      const box = scene.boxes[track];
      return box[0] < right && box[2] > left && box[1] < bottom && box[3] > top;
    });
    this.nodes = scene.nodes.filter(({ slot }) => {
      const [px, py] = [scene.points[2 * slot], scene.points[2 * slot + 1]];
      return px > left && px < right && py > top && py < bottom;
    });
    this.near = new Set(chosen && isNode(chosen) ? scene.around.get(chosen.slot) : [chosen]);
    this.arrowheads = [];
    // From afar, a few changes to a large graph would be too small to find.
    const isAfar = this.nodes.length > MANY && scene.changed.length <= MOST_BEACONS;
    const placeOf = (x) => (isNode(x) ? scene.point(x.slot) : along(scene.lines[x.track], 0.5));
    this.beacons = isAfar ? scene.changed.map((x) => [this.onCanvas(placeOf(x)), x.status]) : [];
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
    const isMarked = (x) => x.status || x.tint || x === this.chosen || this.near.has(x);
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
    yield* inBatches(this.beacons, (x) => this.#beacon(context, ...x));
  }

  #beacon(context, place, status) {
    Object.assign(context, {
      fillStyle: `${COLORS[status]}cc`,
      strokeStyle: "white",
      lineWidth: 2,
    });
    context.setLineDash([]);
    context.beginPath();
    context.arc(...place, BEACON, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
  }

  #edge(context, edge) {
    const { x, y, zoom } = this.view;
    const line = this.scene.lines[edge.track];
    const isNear = this.near.has(edge);
    const accent = COLORS[edge.status] ?? edge.tint ?? (isNear && COLORS.chosen);
    const isDense = this.edges.length > MANY;
    const isBold = isNear || (accent && this.scene.changed.length <= MANY);
    context.strokeStyle = context.fillStyle = accent || COLORS.edge;
    context.globalAlpha = isDense && !isBold ? clamp(MANY / this.edges.length, 0.12, 0.7) : 1;
    context.lineWidth = isBold
      ? edge === this.chosen
        ? 3.5
        : 2
      : isDense
        ? 1 / devicePixelRatio
        : 1.2;
    context.setLineDash(edge.status === "removed" && isBold ? [6, 4] : []);
    context.beginPath();
    for (let at = 0; at < line.length; at += 2)
      context.lineTo(line[at] * zoom + x, line[at + 1] * zoom + y);
    context.stroke();
    context.globalAlpha = 1;
    if (this.scene.tracks[edge.track][2] && (isBold || !isDense || zoom > 0.4))
      this.#arrowhead(context, edge);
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
    const accent = COLORS[node.status] ?? node.tint;
    const least = node === this.chosen || (accent && scene.changed.length <= MANY) ? 4 : 0;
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
    const isSolid = scene.shape === "dot" || height < 4.5;
    context.strokeStyle = accent ?? COLORS.ink;
    context.fillStyle = node.fill ?? (isSolid ? context.strokeStyle : "white");
    outline(0);
    context.fill();
    if (isSolid && !(node.fill && (accent || height > 3))) return;
    context.lineWidth = accent ? 2.2 : 1;
    context.setLineDash(node.status === "removed" && !isSolid ? [4, 3] : []);
    context.stroke();
  }
}
