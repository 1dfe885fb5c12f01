// The keys of the whole page. They do the same wherever the focus is, except in a field.

const PANS = { ArrowLeft: [80, 0], ArrowRight: [-80, 0], ArrowUp: [0, 80], ArrowDown: [0, -80] };
const STEPS = { ArrowUp: -1, ArrowDown: 1 };

/** `commitList` is undefined on a page that has no commits. */
function listenToKeys(viewport, commitList, go) {
  const commands = {
    "+": () => viewport.zoomBy(ZOOM_STEP),
    "=": () => viewport.zoomBy(ZOOM_STEP),
    "-": () => viewport.zoomBy(1 / ZOOM_STEP),
    0: () => viewport.fit(),
    "/": () => byId("search").select(),
  };
  document.addEventListener("keydown", (event) => {
    const { key, target } = event;
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    if (key === "Escape") go({ thing: undefined });
    else if (target.matches("input, select")) return;
    else if (commitList && key in STEPS && !event.shiftKey) commitList.step(STEPS[key]);
    else if (key in PANS) viewport.panBy(...PANS[key]);
    else if (key in commands) commands[key]();
    else return;
    event.preventDefault();
  });

  const arrows = commitList
    ? { "↑ ↓": "step through commits", "Shift + arrows": "pan" }
    : { Arrows: "pan" };
  const hints = { ...arrows, "+ −": "zoom", "/": "search" };
  const hintOf = ([keys, effect]) => element("span", {}, element("kbd", {}, keys), ` ${effect}`);
  fill(byId("keys"), Object.entries(hints).map(hintOf));
}
