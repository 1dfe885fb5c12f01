// The words for a painted view. They are elements, so that a browser can find them and read them
// out. Each takes the first free place, and those that find none wait for a closer zoom.

const LINE = 15;
const LEGIBLE = 0.58; // The least scale at which words are written inside their nodes.
const MOST_LABELS = 1200;
const MOST_OBSTACLES = 2500; // Among more nodes, there is no room, and only the busiest are named.
const WAYS = [
  [0, -1],
  [0, 1],
  [1, 0],
  [-1, 0],
  [1, -1],
  [-1, -1],
  [1, 1],
  [-1, 1],
];
const SHARES = [0.5, 0.4, 0.6, 0.3, 0.7];

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = "12px sans-serif";

/** The boxes that are taken, in a grid. A box is [left, top, right, bottom]. */
class Board {
  #cells = new Map();

  take(box) {
    for (const cell of this.#cellsOf(box)) {
      if (!this.#cells.has(cell)) this.#cells.set(cell, []);
      this.#cells.get(cell).push(box);
    }
  }

  isFree(box) {
    const meets = (x) => x[0] < box[2] && x[2] > box[0] && x[1] < box[3] && x[3] > box[1];
    return !this.#cellsOf(box).some((cell) => this.#cells.get(cell)?.some(meets));
  }

  #cellsOf([left, top, right, bottom]) {
    const cells = [];
    for (let x = left >> 6; x <= right >> 6; x++) {
      for (let y = top >> 6; y <= bottom >> 6; y++) cells.push(x * 4096 + y);
    }
    return cells;
  }
}

/** The ways from a node, first those in which few of its edges leave. */
function freeSides(scene, node) {
  const { slot } = node;
  const [x, y] = scene.point(slot);
  const angles = scene
    .edgesAt(node)
    .slice(0, 30)
    .map(({ track }) => {
      const line = scene.lines[track];
      const [far, up] = scene.tracks[track][0] === slot ? line.slice(2, 4) : line.slice(-4, -2);
      return Math.atan2(up - y, far - x);
    });
  const crossings = ([dx, dy]) =>
    angles.filter((angle) => Math.cos(angle - Math.atan2(dy, dx)) > 0.6).length;
  return WAYS.map((way) => [crossings(way), way])
    .sort(([a], [b]) => a - b)
    .map(([, way]) => way);
}

function lettering(painter) {
  const { scene, view, chosen } = painter;
  const [board, labels] = [new Board(), []];
  const middleOf = (node) => painter.onCanvas(scene.point(node.slot));
  const isCrowded = painter.nodes.length > MOST_OBSTACLES;
  const scale = scene.nodeScale(view.zoom);
  const held = scale < LEGIBLE ? 0 : { dot: 0, disc: 1, box: 2 }[scene.shape];

  function write(entry, lines, [x, y], size, isInside) {
    const status = scene.statusOf(entry);
    const parts = lines.map((words) => {
      const isCaption = words === entry.caption && !status;
      return element("div", { className: isCaption ? "caption" : "" }, words);
    });
    const className = `${isInside ? "inside" : "beside"} ${status ?? ""}`;
    const label = element("div", { className, entry }, ...parts);
    label.style.transform = `translate(${x}px, ${y}px) translate(-50%, -50%) scale(${size})`;
    label.style.color = (isInside && status !== "absent" && entry.ink) || entry.tint || "";
    labels.push(label);
  }

  function writeBeside(entry, lines, placesFor) {
    if (!lines.length || (labels.length >= MOST_LABELS && entry !== chosen)) return;
    const width = Math.max(...lines.map((words) => ruler.measureText(words).width));
    const size = held ? Math.min(scale, 1) : 1; // No larger than the names.
    const radii = [width / 2 + 2, (LINE * lines.length) / 2].map((radius) => radius * size);
    const places = placesFor(radii);
    const isFree = (place) => board.isFree(boxAround(place, radii));
    const isInSight = ([x]) => Math.abs(x - view.width / 2) + radii[0] < view.width / 2 - OVERSCAN;
    const place =
      places.filter(isInSight).find(isFree) ??
      places.find(isFree) ??
      (entry === chosen && places[0]);
    if (!place) return;
    board.take(boxAround(place, radii));
    write(entry, lines, place, size, false);
  }

  // A box that is too small to hold its words has them written over it.
  const isOverwritten = scene.shape === "box" && !held;
  if (!isCrowded && !isOverwritten) {
    for (const node of painter.nodes)
      board.take(boxAround(middleOf(node), scene.radii(node.slot, view.zoom)));
    for (const corners of painter.arrowheads.slice(-MOST_OBSTACLES))
      board.take(boxOf(corners.flat()));
  }

  for (const { middle, radius } of painter.beacons) {
    board.take(boxAround(painter.onCanvas(middle), [radius, radius]));
  }

  const beaconRadii = new Map(painter.beacons.map(({ entry, radius }) => [entry, radius]));
  const favoured = new Set(chosen ? [...painter.near].flatMap((edge) => scene.ends(edge)) : []);
  const rank = (node) => (node === chosen ? 0 : favoured.has(node) ? 1 : 2);
  const nodes = painter.nodes.slice().sort((a, b) => rank(a) - rank(b));
  for (const node of isCrowded && !held ? nodes.slice(0, 30) : nodes) {
    const lines = [node.name, node.caption];
    const [inside, beside] = [lines.slice(0, held), lines.slice(held)].map((x) =>
      x.filter(Boolean),
    );
    const middle = middleOf(node);
    const own = scene
      .radii(node.slot, view.zoom)
      .map((x) => Math.max(x, beaconRadii.get(node) ?? 0));
    if (inside.length) write(node, inside, middle, scale, true);
    const round = (radii) =>
      freeSides(scene, node).map((way) =>
        middle.map((x, axis) => x + way[axis] * (own[axis] + radii[axis] + 1)),
      );
    writeBeside(
      node,
      view.zoom < LEGIBLE ? beside.slice(0, 1) : beside,
      isOverwritten ? () => [middle] : round,
    );
  }

  const isClose = view.zoom >= LEGIBLE && painter.edges.length <= MANY;
  const edges = painter.edges.filter((edge) => edge.caption && (isClose || edge === chosen));
  for (const edge of edges.sort((a, b) => !scene.statusOf(a) - !scene.statusOf(b))) {
    const spots = [
      scene.spots[edge.track],
      ...SHARES.map((share) => along(scene.lines[edge.track], share)),
    ];
    writeBeside(edge, [edge.caption], () =>
      spots.filter(Boolean).map((spot) => painter.onCanvas(spot)),
    );
  }
  return labels;
}
