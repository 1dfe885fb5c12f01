// What the page holds, and what is chosen on it.

const data = JSON.parse(byId("data").textContent);
const viewport = new Viewport(choose);
let scene, chosen;

function choose(entry) {
  chosen = entry;
  viewport.show(scene, chosen);
  showDetails(scene, chosen, focusOn);
}

function focusOn(entry) {
  choose(entry);
  viewport.focusOn(entry);
}

function showCounts() {
  const present = (entries) => entries.filter((entry) => entry.status !== "removed").length;
  const counts = `${counted(present(scene.nodes), "node")}, ${counted(present(scene.edges), "edge")}`;
  byId("counts").textContent = scene.note ? "" : counts;
}

function openScene(json) {
  scene = new Scene(json);
  const keys = scene.legend.map(([words, color]) => {
    const patch = color && element("i");
    if (patch) patch.style.background = color;
    return element("span", {}, patch, words);
  });
  byId("legend").replaceChildren(...keys);
  byId("note").textContent = scene.note ?? "";
  showCounts();
  if (scene.changed.length) {
    document.body.className = "has-changes";
    showChange(scene, undefined, focusOn);
  }
  choose(undefined);
}

function openCommit(commit) {
  scene.goTo(commit.step);
  showCounts();
  showChange(scene, commit, focusOn);
  choose(chosen && scene.successorOf(chosen));
}

document.title = byId("title").textContent = data.title;
byId("fit").onclick = () => viewport.fit();
byId("zoom-in").onclick = () => viewport.zoomBy(1.5);
byId("zoom-out").onclick = () => viewport.zoomBy(1 / 1.5);
document.addEventListener("keydown", ({ key }) => key === "Escape" && choose(undefined));
listenToSearch(() => scene, focusOn);

if (data.commits?.length) {
  document.body.className = "has-changes";
  byId("history").hidden = false;
} else if (data.scenes.length > 1 || data.footer) {
  const menu = byId("graphs");
  menu.append(...data.scenes.map(({ number }) => element("option", {}, `Graph ${number}`)));
  if (data.footer) menu.append(element("option", { disabled: true }, data.footer));
  menu.onchange = () => openScene(data.scenes[menu.selectedIndex]);
  menu.hidden = false;
}
openScene(data.scenes[0]);
if (data.commits?.length) listCommits(data.commits, data.first, data.footer, openCommit);
