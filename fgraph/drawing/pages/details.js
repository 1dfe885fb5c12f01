// The panel of the chosen thing.

class Details {
  #panel = byId("details");
  #entry;
  #opener; // What had the focus before, and gets it back.

  /** `lives` is undefined on a page that has no commits. */
  constructor(lives, go) {
    Object.assign(this, { lives, go });
    byId("close").onclick = () => go({ thing: undefined });
  }

  show({ scene, commit, thing }) {
    const [before, entry] = [this.#entry, scene.entryOf(thing)];
    this.#entry = entry;
    if (!entry) return this.#close();
    if (!this.#panel.contains(document.activeElement)) this.#opener = document.activeElement;
    this.#panel.hidden = false;
    fill(byId("name"), nameWords(scene, entry));
    refill(byId("facts"), this.#facts(scene, entry));
    refill(byId("neighbors"), isNode(entry) && this.#neighbors(scene, entry));
    if (before?.thing !== thing) {
      // The lists of commits stay while one steps through them.
      if (commit) this.#showLives(scene, entry);
      byId("about").scrollTop = 0;
    }
    this.lives?.relate(this.#panel, commit);
  }

  focus() {
    byId("about").focus({ preventScroll: true });
  }

  #close() {
    const hadFocus = this.#panel.contains(document.activeElement);
    this.#panel.hidden = true;
    const heir = this.#opener?.matches("button") && this.#opener.isConnected && this.#opener;
    if (hadFocus) (heir || byId("stage")).focus({ preventScroll: true });
  }

  #showLives(scene, entry) {
    refill(byId("life"), this.lives.ofThing(scene, entry.thing));
    refill(byId("life-of-edges"), isNode(entry) && this.lives.ofEdges(scene, entry));
  }

  #link(entry, ...words) {
    return linkTo(() => this.go({ thing: entry.thing }, { isFocused: true }), words);
  }

  #facts(scene, entry) {
    const [status, change] = [scene.statusOf(entry), scene.changeOf(entry)];
    const said = absenceOf(scene, entry) ?? (scene.versions ? `${status} by this commit` : status);
    const kind = this.#kind(scene, entry);
    const fieldRow = ([name, value]) =>
      element("tr", {}, element("th", {}, isolated(name)), element("td", {}, isolated(value)));
    const fields = status === "absent" ? [] : (entry.fields ?? []);
    const differences = status === "changed" ? changeLines(change) : [];
    return [
      element("p", { className: status ?? "faint" }, kind, status && `, ${said}`),
      scene.versions && !scene.isPresent(entry) && this.#whereabouts(scene, entry),
      differences.map((line) => element("p", { className: "changed" }, line)),
      status === "removed" && fields.length > 0 && faint("p", "It had:"),
      element("table", {}, element("tbody", {}, fields.map(fieldRow))),
    ];
  }

  #kind(scene, entry) {
    if (!isNode(entry)) {
      const [tail, head] = scene.ends(entry).map((end) => this.#link(end, nameWords(scene, end)));
      return scene.isArc(entry)
        ? ["Arc from ", tail, " to ", head]
        : ["Edge between ", tail, " and ", head];
    }
    const degree = scene.edgesAt(entry).filter((edge) => scene.isPresent(edge)).length;
    return [
      "Node",
      entry.title && [" ", isolated(entry.key.replace(/^node /, ""))],
      scene.isPresent(entry) && ` with ${counted(degree, "edge")} shown`,
    ];
  }

  /** A key may have passed to another node, as by a rename on another branch. */
  #whereabouts(scene, entry) {
    const hasKey = (node) => node.key === entry.key && scene.isPresent(node);
    const heir = isNode(entry) && scene.nodes.find(hasKey);
    return [
      element("p", {}, this.lives.whenPresent(scene, entry.thing)),
      heir && element("p", {}, this.#link(heir, "Another node"), " has its key here."),
    ];
  }

  #neighbors(scene, node) {
    const rowOf = (edge) => {
      const [tail, head] = scene.ends(edge);
      const other = tail === node ? head : tail;
      const way = this.#link(edge, !scene.isArc(edge) ? "—" : tail === node ? "→" : "←");
      way.title = way.ariaLabel = fill(element("span"), kindAndName(scene, edge)).textContent;
      const name = [
        this.#link(other, nameWords(scene, other)),
        !scene.isPresent(edge) && " (removed)",
      ];
      const fields = edge.fields && this.#link(edge, fieldsInBrief(edge));
      return row(scene.statusOf(edge) ?? "", way, name, fields);
    };
    const edges = scene.edgesAt(node);
    return edges.length > 0 && [heading("Edges"), tableOf(edges, rowOf)];
  }
}
