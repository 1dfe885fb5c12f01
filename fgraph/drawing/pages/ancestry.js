// How the commits on a page are related. A parent that is not on the page is undefined.

class Ancestry {
  #byId;
  #branches = new Map();

  /** `trunk` is the commit whose branch has the first claim to those that several share. */
  constructor(commits, trunk) {
    this.commits = commits;
    this.#byId = new Map(commits.map((commit) => [commit.id, commit]));
    const heads = [trunk, ...commits].filter(({ branches }) => branches.length);
    for (const head of new Set(heads).size > 1 ? heads.reverse() : []) {
      const name = head.branches.includes("main") ? "main" : head.branches[0];
      for (const commit of this.lineOf(head)) this.#branches.set(commit, name);
    }
    const below = commits
      .map(({ parents }) => parents[0])
      .filter((id) => id && !this.#byId.has(id));
    this.isCutAcross = new Set(below).size > 1; // Whether several lines leave the page.
  }

  parentsOf(commit) {
    return commit.parents.map((id) => this.#byId.get(id));
  }

  /** The name of a branch whose first parents lead to a commit, if the page has several. */
  branchOf(commit) {
    return this.#branches.get(commit);
  }

  /** The set of a commit and its first parents. */
  lineOf(commit) {
    return this.#reached(commit, 1);
  }

  /** The set of a commit and all its ancestors. */
  pastOf(commit) {
    return this.#reached(commit, Infinity);
  }

  #reached(start, mostParents) {
    const reached = new Set(start && [start]);
    for (const commit of reached) {
      for (const parent of this.parentsOf(commit).slice(0, mostParents)) {
        if (parent) reached.add(parent);
      }
    }
    return reached;
  }
}
