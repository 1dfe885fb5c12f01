// The words for things and their changes. Each piece of users' text is isolated, so that old and
// new, or tail and head, keep their order in a right-to-left script.

const SIGNS = { added: "+", removed: "-", changed: "~" };

const isolated = (text) => element("bdi", {}, text);

const joined = (parts, separator) => parts.map((part, at) => (at ? [separator, part] : part));

const subjectOf = ({ message }) => message.trim().split("\n")[0] || "(no message)";

function localTime(text) {
  const time = new Date(text);
  const shifted = new Date(time - time.getTimezoneOffset() * 60000);
  return shifted.toISOString().slice(0, 16).replace("T", " ");
}

function nameWords(scene, entry) {
  if (isNode(entry)) return isolated(scene.nameOf(entry));
  const ends = scene.ends(entry).map((node) => nameWords(scene, node));
  return joined(ends, scene.isArc(entry) ? " → " : " — ");
}

/** A node that has neither key nor title is called "node 3" already. */
function kindAndName(scene, entry) {
  const kind = !isNode(entry) ? "edge " : /^node \d+$/.test(scene.nameOf(entry)) ? "" : "node ";
  return [kind, nameWords(scene, entry)];
}

const fieldWords = ([name, value]) => [name !== "label" && [isolated(name), ": "], isolated(value)];

const fieldsInBrief = ({ fields = [] }) => joined(fields.map(fieldWords), ", ");

function transition([name, ...values]) {
  const sides = values.map((value) => (value ? isolated(value) : element("i", {}, "(none)")));
  return [isolated(name), ": ", joined(sides, " → ")];
}

function reorderingWords(sides) {
  if (!sides[0].length) return "its edges are in another order";
  const orders = sides.map((names) => joined(names.map(isolated), ", "));
  return ["order of its edges: ", joined(orders, " → ")];
}

/** A line for each difference, or the fields of what came or went. */
function changeLines({ entry, status, differences = [], reordering }) {
  if (status !== "changed") return entry.fields ? [fieldsInBrief(entry)] : [];
  return [...differences.map(transition), ...(reordering ? [reorderingWords(reordering)] : [])];
}

const inLines = (lines) => lines.map((line) => faint("div", line));

/** Why a thing that can be found is not there, or nothing if it is. */
function absenceOf(scene, entry) {
  const removed = scene.versions ? "removed by this commit" : "removed";
  return { removed, absent: "not in this version" }[scene.statusOf(entry)];
}
