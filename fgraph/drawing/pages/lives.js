// The life of one thing: the commits that changed it, and those that changed its edges.

const FIRST_CHANGES = 4; // How many of a commit's changes are listed at first.

/** The commits that changed something of which a test holds, each with those changes. */
function commitsThatChanged({ versions }, commits, test) {
  const withChanges = (commit) => [commit, versions.changesAt(commit.step).filter(test)];
  return commits.map(withChanges).filter(([, changes]) => changes.length);
}

const commitLink = (commit, go) => linkTo(() => go({ commit }), isolated(subjectOf(commit)));

/** Each commit leads to itself. `wordsOf` gives the words for one of its changes. */
function lifeList(found, wordsOf, go) {
  const itemOf = ([commit, changes]) => {
    const lineOf = (change) => element("div", { className: change.status }, wordsOf(change));
    const remark = commit.parents.length > 1 && " · brought by a merge";
    const title = [commitLink(commit, go), faint("small", localTime(commit.time), remark)];
    return element(
      "li",
      { commit },
      title,
      growing(element("div"), changes, lineOf, FIRST_CHANGES),
    );
  };
  return growing(element("ol", { className: "life" }), found, itemOf);
}

function ownLife(scene, commits, thing, go) {
  const found = commitsThatChanged(scene, commits, ({ entry }) => entry.thing === thing);
  const wordsOf = (change) => {
    if (change.status === "changed") return joined(changeLines(change), "\n");
    return [change.status, changeLines(change).map((line) => [" with ", line])];
  };
  const has = scene.versions.presenceOf(thing);
  const isCut = has.some((is, step) => is && !commits.some((commit) => commit.step === step));
  return [
    heading(`${found.length ? counted(found.length, "commit") : "No commit here"} changed it`),
    lifeList(found, wordsOf, go),
    isCut && faint("p", "It is older than the commits on this page."),
  ];
}

function lifeOfEdges(scene, commits, node, go) {
  const isAtNode = ({ entry }) => !isNode(entry) && scene.slotsOf(entry).includes(node.slot);
  const found = commitsThatChanged(scene, commits, isAtNode);
  const wordsOf = (change) => [
    `${SIGNS[change.status]} `,
    kindAndName(scene, change.entry),
    inLines(changeLines(change)),
  ];
  const title = `${counted(found.length, "commit")} changed its edges`;
  return found.length > 0 && [heading(title), lifeList(found, wordsOf, go)];
}

/** A sentence on the commits whose versions have a thing. */
function whenPresent(scene, commits, thing, go) {
  const has = scene.versions.presenceOf(thing);
  const having = commits.filter(({ step }) => has[step]);
  if (!having.length) return "It was there before the commits on this page.";
  const [last, first] = [having[0], having.at(-1)].map((commit) => [
    commitLink(commit, go),
    ` (${localTime(commit.time)})`,
  ]);
  if (having.length === 1) return ["It is only in ", last, "."];
  return [`It is in ${counted(having.length, "commit")}, from `, first, " to ", last, "."];
}
