// The lines beside the commits, one lane for each branch.

const DOT = 16; // How far below the top of its row a commit's dot lies.
const TALL = 2000; // A line runs this far down, and its row cuts it off.
const [WIDEST_LANE, NARROWEST_LANE, ALL_LANES] = [14, 3, 100];
// prettier-ignore
const LANE_COLORS = [
  "#1565c0", "#8e44ad", "#00897b", "#ad1457", "#6d4c41", "#546e7a",
  "#ef6c00", "#283593", "#9e9d24", "#00acc1", "#f06292", "#212121",
];

/**
 * For each commit, its lane and the strokes of its row, as [lane at the top, lane at the bottom].
 * null is the commit itself. A lane waits for one commit; the first is kept for `trunk`.
 */
function lanesOf(commits, trunk) {
  const waiting = [trunk];
  let isTrunkDrawn = false;
  const freeLane = () => (waiting.includes(null) ? waiting.indexOf(null) : waiting.push(null) - 1);
  return commits.map(({ id, parents }) => {
    const lane = waiting.includes(id) ? waiting.indexOf(id) : freeLane();
    const strokes = [];
    waiting.forEach((awaited, at) => {
      if (awaited !== null && (at || isTrunkDrawn)) strokes.push([at, awaited === id ? null : at]);
      if (awaited === id) waiting[at] = null;
    });
    isTrunkDrawn ||= id === trunk;
    parents.forEach((parent, number) => {
      const known = waiting.indexOf(parent, isTrunkDrawn ? 0 : 1);
      const at = !number ? lane : known >= 0 ? known : freeLane();
      waiting[at] = parent;
      strokes.push([null, at]);
    });
    return { lane, strokes, isMerge: parents.length > 1 };
  });
}

const laneCount = ({ lane, strokes }) => 1 + Math.max(lane, ...strokes.flat());

/** A picture for each commit, as wide as its own lanes. Many lanes move closer together. */
function lanePictures(commits, trunk) {
  const rows = lanesOf(commits, trunk);
  const most = rows.reduce((count, each) => Math.max(count, laneCount(each)), 1);
  const gap = clamp(ALL_LANES / most, NARROWEST_LANE, WIDEST_LANE);
  return rows.map((each) => lanePicture(each, gap));
}

function lanePicture({ lane, strokes, isMerge }, gap) {
  const picture = byId("lanes").content.firstChild.cloneNode(true);
  const [path, circle] = picture.children;
  const x = (at) => WIDEST_LANE / 2 + gap * (at ?? lane);
  const colorOf = (at) => LANE_COLORS[at % LANE_COLORS.length];
  const set = (shape, attributes) => {
    for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, value);
    return shape;
  };
  const lines = strokes.map(([from, to]) => {
    const [top, bottom] = [from === null ? DOT : 0, to === null ? DOT : 2 * DOT];
    const middle = (top + bottom) / 2;
    const curve = `M${x(from)},${top} C${x(from)},${middle} ${x(to)},${middle} ${x(to)},${bottom}`;
    const d = to === null ? curve : `${curve} V${TALL}`;
    return set(path.cloneNode(), { d, stroke: colorOf(from ?? to) });
  });
  const color = colorOf(lane);
  const r = clamp(gap / 2, 2.5, 4);
  set(circle, { cx: x(lane), cy: DOT, r, stroke: color, fill: isMerge ? "white" : color });
  const frame = element("span", { className: "lanes" }, fill(picture, lines, circle));
  frame.style.width = `${x(laneCount({ lane, strokes }) - 1) + WIDEST_LANE / 2}px`;
  return frame;
}
