// The life of one thing: the commits that changed it, and those that changed its edges.

const FIRST_CHANGES = 4; // How many of a commit's changes are listed at first.

class Lives {
  constructor(ancestry, around, go) {
    Object.assign(this, { ancestry, commits: ancestry.commits, around, go });
  }

  ofThing(scene, thing) {
    const found = this.#commitsThatChanged(scene, ({ entry }) => entry.thing === thing);
    const wordsOf = (change) => {
      if (change === PASSED_OVER) return "kept its own side, and not the other's change";
      const lines = changeLines(change);
      if (change.status === "changed") return joined(lines, "\n");
      return [change.status, change.entry.fields ? " with " : "\n", joined(lines, "\n")];
    };
    const listed = this.#withMergesThatPassedOver(scene, thing, found);
    return [
      heading(`${found.size ? counted(found.size, "commit") : "No commit here"} changed it`),
      this.#list(listed, wordsOf),
      this.#isOlderThanPage(scene, thing) &&
        faint("p", "It is older than the commits on this page."),
    ];
  }

  ofEdges(scene, node) {
    const isAtNode = ({ entry }) => !isNode(entry) && scene.slotsOf(entry).includes(node.slot);
    const found = this.#commitsThatChanged(scene, isAtNode);
    const wordsOf = (change, { step }) => [
      `${SIGNS[change.status]} `,
      kindAndName(scene, change.entry, step),
      inLines(listedLines(scene, change)),
    ];
    const edges = this.around ? "its edges in this neighbourhood" : "its edges";
    const title = heading(`${counted(found.size, "commit")} changed ${edges}`);
    return found.size > 0 && [title, this.#list([...found], wordsOf)];
  }

  /** Some sentences on the versions that have a thing. */
  whenPresent(scene, thing) {
    const having = this.commits.filter(({ step }) => scene.versions.has(thing, step));
    const dated = (commit) => [this.#link(commit), ` (${localTime(commit.time)})`];
    if (!having.length) return "It was there before the commits on this page.";
    const when =
      having.length === 1
        ? ["only in ", dated(having[0])]
        : [
            `in ${counted(having.length, "commit")}, from `,
            dated(having.at(-1)),
            " to ",
            dated(having[0]),
          ];
    // Lines that part below the page are compared by their keys alone.
    const mayBeRenamed = this.ancestry.isCutAcross && this.#isOlderThanPage(scene, thing);
    return [
      "It is ",
      when,
      ".",
      mayBeRenamed && " A rename from before this page is not followed.",
    ];
  }

  /** Say of each listed commit how it stands to the chosen one. */
  relate(panel, chosen) {
    const [line, past] = [this.ancestry.lineOf(chosen), this.ancestry.pastOf(chosen)];
    for (const item of panel.querySelectorAll(".life > li")) {
      const aside = past.has(item.commit) ? "on a merged branch" : "not part of this version";
      item.ariaCurrent = String(item.commit === chosen);
      item.querySelector(".relation").textContent = line.has(item.commit) ? "" : ` · ${aside}`;
    }
  }

  /** A map from commits, newest first, to those of their changes that pass a test. */
  #commitsThatChanged({ versions }, test) {
    const withChanges = (commit) => [commit, versions.changesAt(commit.step).filter(test)];
    return new Map(this.commits.map(withChanges).filter(([, changes]) => changes.length));
  }

  /** Without such merges, the last word on a thing could be a change that was thrown away. */
  #withMergesThatPassedOver({ versions }, thing, found) {
    const stateIn = ({ step }) => {
      const { key, fields } = versions.has(thing, step) && versions.lastChange(thing, step).entry;
      return JSON.stringify([versions.has(thing, step), key, fields?.toSorted()]);
    };
    const passedOver = (merge) => {
      const [ours, theirs] = this.ancestry.parentsOf(merge);
      if (!theirs || stateIn(theirs) === stateIn(merge)) return false;
      const [known, brought] = [ours, theirs].map((parent) => this.ancestry.pastOf(parent));
      return [...found.keys()].some((commit) => brought.has(commit) && !known.has(commit));
    };
    const listed = this.commits.filter((commit) => found.has(commit) || passedOver(commit));
    return listed.map((commit) => [commit, found.get(commit) ?? [PASSED_OVER]]);
  }

  #isOlderThanPage({ versions }, thing) {
    const listed = new Set(this.commits.map(({ step }) => step));
    return versions.roots.some((step) => !listed.has(step) && versions.has(thing, step));
  }

  #link(commit) {
    return linkTo(() => this.go({ commit }), isolated(subjectOf(commit)));
  }

  /** Each commit leads to itself. `wordsOf` gives the words for one of its changes. */
  #list(found, wordsOf) {
    const itemOf = ([commit, changes]) => {
      const lineOf = (change) =>
        element("div", { className: change.status }, wordsOf(change, commit));
      const branch = this.ancestry.branchOf(commit);
      const facts = [
        localTime(commit.time),
        branch && [" · ", isolated(branch)],
        commit.parents.length > 1 && " · a merge",
        element("span", { className: "relation" }),
      ];
      const lines = growing(element("div"), changes, lineOf, FIRST_CHANGES);
      return element("li", { commit }, this.#link(commit), faint("small", facts), lines);
    };
    return element("ol", { className: "life" }, found.map(itemOf));
  }
}

const PASSED_OVER = { status: "faint" }; // It stands for the changes of a merge that made none.
