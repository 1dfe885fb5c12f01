// The list of what a diff or the chosen commit changed.

function showDiff(scene, { sides, meta, isEmpty, remarks }, go) {
  const top = [
    element("h2", {}, isEmpty ? "No changes" : "Changes"),
    sides && element("div", { id: "sides" }, sides.map(sideLine)),
    remarks.map((remark) => faint("p", remark)),
  ];
  showChanges(scene, top, meta, go);
}

const sideLine = (name, at) =>
  element("div", {}, faint("span", at ? "New: " : "Old: "), isolated(name));

function showCommit(scene, { message, author, time, id, parents, step }, go) {
  const facts = [author && isolated(author), `${localTime(time)} · ${id.slice(0, 12)}`];
  if (parents.length > 1) facts.push(`Compared with its first parent, ${parents[0].slice(0, 12)}`);
  const meta = scene.versions.metaAt(step);
  const top = [
    element("h2", {}, isolated(message)),
    faint("p", joined(facts.filter(Boolean), "\n")),
    !meta.length && !scene.changes.length && element("p", {}, "No changes to the graph shown."),
  ];
  showChanges(scene, top, meta, go);
}

function showChanges(scene, top, meta, go) {
  const changeRow = (status, what, lines) =>
    row(status, element("span", { title: status }, SIGNS[status]), [what, inLines(lines)]);
  const rowOf = (change) => {
    if (change === meta) return changeRow("changed", "meta", meta.map(transition));
    const { thing } = change.entry;
    const link = linkTo(() => go({ thing }, { isFocused: true }), kindAndName(scene, change.entry));
    // The panel that opens may take some of the list's room.
    link.addEventListener("click", () => link.scrollIntoView({ block: "nearest" }));
    return changeRow(change.status, link, listedLines(scene, change));
  };
  const all = meta.length ? [meta, ...scene.changes] : scene.changes;
  refill(byId("change"), top, totalsOf(scene.changes), tableOf(all, rowOf));
  Object.assign(byId("change"), { hidden: false, scrollTop: 0 });
}

function totalsOf(changes) {
  return Object.keys(SIGNS).map((status) => {
    const entries = changes.filter((change) => change.status === status).map(({ entry }) => entry);
    const nodes = entries.filter(isNode).length;
    const counts = { node: nodes, edge: entries.length - nodes };
    const parts = Object.keys(counts).filter((noun) => counts[noun]);
    const words = parts.map((noun) => counted(counts[noun], noun)).join(" and ");
    return words && element("div", { className: status }, `${words} ${status}`);
  });
}
