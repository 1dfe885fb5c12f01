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

/** With a `step`, an edge's ends have the names that they had there. */
function nameWords(scene, entry, step) {
  if (isNode(entry)) return isolated(scene.nameOf(entry));
  const ends = scene.ends(entry, step).map((node) => nameWords(scene, node));
  return joined(ends, scene.isArc(entry) ? " → " : " — ");
}

/** A node that has neither key nor title is called "node 3" already. */
function kindAndName(scene, entry, step) {
  const kind = !isNode(entry) ? "edge " : /^node \d+$/.test(scene.nameOf(entry)) ? "" : "node ";
  return [kind, nameWords(scene, entry, step)];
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
  const doubt = "perhaps a parallel edge that changed, which an edge key would tell";
  const lines =
    status === "changed"
      ? [...differences.map(transition), reordering && reorderingWords(reordering)]
      : [entry.fields && fieldsInBrief(entry), status === "added" && entry.isInDoubt && doubt];
  return lines.filter(Boolean);
}

/** In a list, a changed edge is told from its parallels by the fields that have stayed. */
function listedLines(scene, change) {
  const { entry, differences = [] } = change;
  const isAmbiguous = differences.length > 0 && !isNode(entry) && scene.hasParallels(entry);
  const hasStayed = ([field]) => differences.every(([name]) => name !== field);
  const fields = isAmbiguous ? (entry.fields ?? []).filter(hasStayed) : [];
  return [...(fields.length ? [["with ", fieldsInBrief({ fields })]] : []), ...changeLines(change)];
}

const inLines = (lines) => lines.map((line) => faint("div", line));

/** Why a thing that can be found is not there, or nothing if it is. */
function absenceOf(scene, entry) {
  const removed = scene.versions ? "removed by this commit" : "removed";
  return { removed, absent: "not in this version" }[scene.statusOf(entry)];
}
