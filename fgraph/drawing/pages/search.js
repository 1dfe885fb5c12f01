// Finding a node by its key, or by the words that are written on it.

const MOST_RESULTS = 12;
// The letters that Unicode does not take apart.
const PLAIN = { ł: "l", ø: "o", đ: "d", ð: "d", ħ: "h", ı: "i", ß: "ss", æ: "ae", œ: "oe", ς: "σ" };

/** Regardless of case and accents. */
const folded = (text) =>
  text
    .normalize("NFKD")
    .replace(/[\p{M}\p{Cf}]/gu, "")
    .toLowerCase()
    .replace(/\P{ASCII}/gu, (letter) => PLAIN[letter] ?? letter);

function matches(nodes, query) {
  const wanted = folded(query.trim());
  const ranked = [[], [], [], []];
  for (const node of nodes) {
    node.terms ??= [node.key, node.name ?? "", node.caption ?? ""].map(folded);
    const tests = [
      node.key === query || node.key === `node ${wanted}`,
      node.terms.includes(wanted),
      node.terms.some((term) => term.startsWith(wanted)),
      node.terms.some((term) => term.includes(wanted)),
    ];
    ranked[tests.indexOf(true)]?.push(node);
  }
  return ranked.flat();
}

function listenToSearch(currentScene, focusOn) {
  const [input, list] = [byId("search"), byId("results")];
  let [found, active] = [[], 0];

  function choose(node) {
    list.hidden = true;
    focusOn(node);
  }

  function showResults() {
    const scene = currentScene();
    const all = input.value ? matches(scene.nodes, input.value) : [];
    found = all.slice(0, MOST_RESULTS);
    active = clamp(active, 0, Math.max(found.length - 1, 0));
    const options = found.map((node, at) => {
      const words = [node.name, node.caption].find(
        (x) => x && !node.key.includes(x.replace(/…$/, "")),
      );
      const properties = {
        role: "option",
        ariaSelected: at === active,
        onclick: () => choose(node),
      };
      return element(
        "div",
        properties,
        node.key,
        words && element("span", { className: "faint" }, `  ${words}`),
      );
    });
    const remark = (words) => options.push(element("div", { className: "faint" }, words));
    if (all.length > found.length)
      remark(`and ${(all.length - found.length).toLocaleString("en")} more`);
    if (!all.length)
      remark(
        matches(scene.allNodes, input.value).length ? "Only in other versions" : "No such node",
      );
    list.replaceChildren(...options);
    list.hidden = !input.value;
  }

  input.oninput = input.onfocus = () => {
    active = 0;
    showResults();
  };
  input.onblur = () => (list.hidden = true);
  list.onmousedown = (event) => event.preventDefault(); // Which would take the focus, and hide it.
  input.onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1, Enter: 0 }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    active += step;
    showResults();
    if (!step && found.length) choose(found[active]);
  };
}
