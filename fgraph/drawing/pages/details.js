// The panel at the side: the chosen node or edge, and what the chosen commit changed.

const PAGE = 200; // Rows that a table gets at a time.
const SIGNS = { added: "+", removed: "-", changed: "~" };

const row = (...cells) =>
  element("tr", {}, ...cells.map((cell) => element("td", {}, ...[cell].flat())));
const linkTo = (words, onclick) => element("button", { className: "link", onclick }, words);
const transition = ([name, old, now]) => `${name}: ${old || "(none)"} → ${now || "(none)"}`;
const fieldsInBrief = ({ fields = [] }) =>
  fields.map(([name, value]) => (name === "label" ? value : `${name}: ${value}`)).join(", ");

/** A table of any length, which grows on request. */
function tableOf(items, rowOf) {
  const body = element("tbody");
  const more = element("button", { className: "more" });
  more.onclick = () => {
    body.append(...items.slice(body.rows.length, body.rows.length + PAGE).map(rowOf));
    more.hidden = body.rows.length === items.length;
    more.textContent = `Show more of the other ${(items.length - body.rows.length).toLocaleString("en")}`;
  };
  more.onclick();
  return element("div", {}, element("table", { className: "rows" }, body), more);
}

function showDetails(scene, entry, focusOn) {
  const panel = byId("details");
  panel.hidden = !entry;
  if (!entry) return panel.replaceChildren();
  const edges = isNode(entry) ? scene.around.get(entry.slot) : [];
  const degree = edges.filter(
    (edge) => edge.status !== "removed" || entry.status === "removed",
  ).length;
  const kind = isNode(entry) ? `Node with ${counted(degree, "edge")} shown` : "Edge";
  const fields = (entry.fields ?? []).map(([name, value]) =>
    element("tr", {}, element("th", {}, name), element("td", {}, value)),
  );
  const edgeRow = (edge) => {
    const [tail, head] = scene.ends(edge);
    const way = !scene.tracks[edge.track][2] ? "—" : tail === entry ? "→" : "←";
    const other = tail === entry ? head : tail;
    const cells = [
      linkTo(other.key, () => focusOn(other)),
      linkTo(fieldsInBrief(edge), () => focusOn(edge)),
    ];
    return Object.assign(row(way, ...cells), { className: edge.status ?? "" });
  };
  const parts = [
    element("h2", {}, scene.nameOf(entry)),
    element(
      "p",
      { className: entry.status ?? "faint" },
      kind,
      entry.status && `, ${entry.status}${scene.versions ? " by this commit" : ""}`,
    ),
    element("table", {}, element("tbody", {}, ...fields)),
    ...(entry.differences ?? []).map((each) =>
      element("p", { className: "changed" }, transition(each)),
    ),
    tableOf(edges, edgeRow),
  ];
  panel.replaceChildren(...parts);
  panel.parentElement.scrollTop = 0;
}

function headingOf({ message, author, time, id, parents }) {
  const facts = [author, `${localTime(time)} · ${id.slice(0, 12)}`];
  if (parents.length > 1) facts.push(`Compared with its first parent, ${parents[0].slice(0, 12)}`);
  return [
    element("h2", {}, message),
    element("p", { className: "faint" }, facts.filter(Boolean).join("\n")),
  ];
}

/** A diff has no commit. */
function showChange(scene, commit, focusOn) {
  const { reordered = [], meta = [] } = commit ? scene.versions[commit.step] : {};
  const changeRow = (status, what, words) => {
    const sign = element("span", { title: status }, SIGNS[status]);
    return Object.assign(row(sign, [what, element("div", { className: "faint" }, words)]), {
      className: status,
    });
  };
  const entryRow = (entry, status, words) => {
    const name = `${isNode(entry) ? "node" : "edge"} ${scene.nameOf(entry)}`.replace(
      /^node (?=node \d+$)/,
      "",
    );
    return changeRow(
      status,
      linkTo(name, () => focusOn(entry)),
      words,
    );
  };
  const rows = [
    ...(meta.length ? [() => changeRow("changed", "meta", meta.map(transition).join("\n"))] : []),
    ...scene.changed.map(
      (x) => () =>
        entryRow(x, x.status, x.differences?.map(transition).join("\n") ?? fieldsInBrief(x)),
    ),
    ...reordered.map(
      (at) => () => entryRow(scene.allNodes[at], "changed", "its edges are in another order"),
    ),
  ];
  const totals = Object.keys(SIGNS).flatMap((status) => {
    const entries = scene.changed.filter((entry) => entry.status === status);
    const nodes = entries.filter(isNode).length;
    const parts = [
      nodes && counted(nodes, "node"),
      entries.length - nodes && counted(entries.length - nodes, "edge"),
    ];
    const words = `${parts.filter(Boolean).join(" and ")} ${status}`;
    return entries.length ? [element("div", { className: status }, words)] : [];
  });
  byId("change").hidden = false;
  byId("change").replaceChildren(
    ...(commit ? headingOf(commit) : []),
    ...totals,
    rows.length
      ? tableOf(rows, (make) => make())
      : element("p", {}, "No change to the graph shown."),
  );
}
