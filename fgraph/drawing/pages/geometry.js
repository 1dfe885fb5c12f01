// Lines and boxes. A line is a flat list of x, y, x, y and so on.

/** The box round a line is [left, top, right, bottom]. */
function boxOf(line) {
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  line.forEach((value, at) => {
    box[at % 2] = Math.min(box[at % 2], value);
    box[2 + (at % 2)] = Math.max(box[2 + (at % 2)], value);
  });
  return box;
}

const gapBetween = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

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

const boxAround = ([x, y], [width, height]) => [x - width, y - height, x + width, y + height];

/** The item at the least distance, if that is less than `reach`. */
function nearest(items, reach, distance) {
  let found;
  for (const item of items) {
    const gap = distance(item);
    if (gap < reach) [found, reach] = [item, gap];
  }
  return found;
}
