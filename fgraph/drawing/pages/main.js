// What the page holds, and what is chosen on it. Its data has:
//
//   title, footer    the footer says what was left out
//   scenes           one for each graph of a file, and one in all for a diff or a history
//   around           the key at the middle, if the page shows only a neighbourhood
//   legend           {attribute, entries}, if the nodes are coloured
//   diff             {sides, meta, isEmpty, remarks}
//   commits, first   of a history: newest first, and the number of the one at which it opens

const data = JSON.parse(byId("data").textContent);
const menu = byId("graphs");
let choice = {}; // {graph, commit, thing}, and the graph's scene.

const viewport = new Viewport();
const ancestry = data.commits?.length
  ? new Ancestry(data.commits, data.commits[data.first])
  : undefined;
const details = new Details(ancestry && new Lives(ancestry, data.around, go), go);
const address = new Address(followAddress);
const commitList = ancestry && new CommitList(data, go);

/** Change a part of the choice, as its user did, so that Back undoes it. */
function go(change, how) {
  byId("notice").hidden = true;
  show(change, how);
  const { scene, graph, commit, thing } = choice;
  address.parts = {
    graph: menu.hidden ? undefined : graph.number,
    commit: commit?.id.slice(0, 12),
    ...addressOf(scene, thing),
  };
}

/** `isFocused` brings the chosen thing to the middle. Otherwise it is only kept uncovered. */
function show(change, { isFocused = false } = {}) {
  const before = choice;
  choice = { ...before, ...change };
  const { graph, commit } = choice;
  if (graph !== before.graph) openGraph(graph);
  if (commit !== before.commit) openCommit(commit);
  const { scene, thing } = choice;
  showCounts(scene);
  details.show(choice);
  commitList?.show(commit);
  viewport.show(scene, scene.entryOf(thing));
  if (thing && isFocused) viewport.focusOnChosen();
  else if (thing && thing !== before.thing) viewport.uncoverChosen();
}

function openGraph(graph) {
  Object.assign(choice, { scene: new Scene(graph), thing: undefined });
  menu.selectedIndex = data.scenes.indexOf(graph);
  byId("note").textContent = graph.note ?? "";
  if (data.diff) showDiff(choice.scene, data.diff, go);
}

function openCommit(commit) {
  choice.scene.goTo(commit.step);
  showCommit(choice.scene, commit, go);
}

function showCounts(scene) {
  const count = (entries, noun) => counted(entries.filter((x) => scene.isPresent(x)).length, noun);
  const counts = scene.note ? "" : `${count(scene.nodes, "node")}, ${count(scene.edges, "edge")}`;
  fill(byId("counts"), counts, counts && data.around && [", near ", isolated(data.around)]);
}

/** Show what the address names, and say so if the page lacks a part of that. */
function followAddress() {
  const { parts } = address;
  const graph = data.scenes.find(({ number }) => String(number) === parts.graph);
  const commit = parts.commit && data.commits?.find(({ id }) => id.startsWith(parts.commit));
  const before = choice.thing;
  show({ graph: graph ?? data.scenes[0], commit: commit || data.commits?.[data.first] });
  const lacking = [
    parts.graph && !graph && `graph ${parts.graph}`,
    parts.commit && !commit && `commit ${parts.commit}`,
  ].find(Boolean);
  const thing = lacking ? undefined : thingAt(choice.scene, parts);
  show({ thing }, { isFocused: thing !== before });
  const name = "node" in parts ? `node ${parts.node}` : "from" in parts && "such edge";
  const missed = lacking || (!thing && name);
  fill(byId("notice"), missed && `This page has no ${missed}, which the link names.`);
  byId("notice").hidden = !missed;
}

document.title = byId("title").textContent = data.title;
document.body.className = commitList ? "of-history" : data.diff ? "of-diff" : "";
if (data.legend) showLegend(data.legend);
if (!data.commits && (data.scenes.length > 1 || data.footer)) {
  const options = data.scenes.map(({ number }) => element("option", {}, `Graph ${number}`));
  fill(menu, options, data.footer && element("option", { disabled: true }, data.footer));
  menu.onchange = () => go({ graph: data.scenes[menu.selectedIndex] });
  menu.hidden = false;
}
byId("fit").onclick = () => viewport.fit();
byId("zoom-in").onclick = () => viewport.zoomBy(ZOOM_STEP);
byId("zoom-out").onclick = () => viewport.zoomBy(1 / ZOOM_STEP);
listenToGestures(viewport, (thing) => go({ thing }));
listenToKeys(viewport, commitList, go);
new Search(
  () => choice.scene,
  (thing) => {
    go({ thing }, { isFocused: true });
    details.focus();
  },
);
followAddress();
