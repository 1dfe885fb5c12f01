// The list of commits, newest first, with a line for each branch.

const [ROW, LANE] = [46, 14];
const LANE_COLORS = ["#1565c0", "#8e44ad", "#00897b", "#ad1457", "#6d4c41", "#546e7a"];

function localTime(text) {
  const time = new Date(text);
  return new Date(time - time.getTimezoneOffset() * 60000)
    .toISOString()
    .slice(0, 16)
    .replace("T", " ");
}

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
    return { lane, strokes, width: waiting.length };
  });
}

function lanePicture({ lane, strokes }, width, isMerge) {
  const picture = byId("lanes").content.firstChild.cloneNode(true);
  const [path, circle] = picture.children;
  const x = (at) => LANE * ((at ?? lane) + 0.5);
  const colorOf = (at) => LANE_COLORS[at % LANE_COLORS.length];
  const set = (shape, attributes) => {
    for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, value);
    return shape;
  };
  const lines = strokes.map(([from, to]) => {
    const [top, bottom] = [from === null ? ROW / 2 : 0, to === null ? ROW / 2 : ROW];
    const middle = (top + bottom) / 2;
    const d = `M${x(from)},${top} C${x(from)},${middle} ${x(to)},${middle} ${x(to)},${bottom}`;
    return set(path.cloneNode(), { d, stroke: colorOf(from ?? to) });
  });
  const color = colorOf(lane);
  set(circle, { cx: x(lane), cy: ROW / 2, r: 4, stroke: color, fill: isMerge ? "white" : color });
  picture.replaceChildren(...lines, circle);
  return set(picture, { width: LANE * width });
}

function listCommits(commits, first, footer, onChoose) {
  const rows = lanesOf(commits, commits[first].id);
  const width = rows.at(-1).width;
  let current = first;

  function choose(at) {
    buttons[current].ariaCurrent = "false";
    current = clamp(at, 0, commits.length - 1);
    buttons[current].ariaCurrent = "true";
    buttons[current].scrollIntoView({ block: "nearest" });
    if (document.activeElement.matches(".commit")) buttons[current].focus();
    byId("newer").disabled = current === 0;
    byId("older").disabled = current === commits.length - 1;
    onChoose(commits[current]);
  }

  const buttons = commits.map((commit, at) => {
    const badges = (names, className) => names.map((name) => element("b", { className }, name));
    const names = [...badges(commit.branches, "branch"), ...badges(commit.tags, "tag")];
    const subject = element("span", {}, ...names, commit.message.split("\n")[0]);
    const facts = [localTime(commit.time), commit.author].filter(Boolean).join(" · ");
    const words = element("span", {}, subject, element("span", { className: "faint" }, facts));
    const lanes = lanePicture(rows[at], width, commit.parents.length > 1);
    return element("button", { className: "commit", onclick: () => choose(at) }, lanes, words);
  });
  for (const button of buttons) byId("commits").append(button);
  if (footer) byId("commits").append(element("p", { className: "faint" }, footer));
  byId("newer").onclick = () => choose(current - 1);
  byId("older").onclick = () => choose(current + 1);
  document.addEventListener("keydown", (event) => {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!step || event.defaultPrevented) return;
    event.preventDefault();
    choose(current + step);
  });
  choose(first);
}
