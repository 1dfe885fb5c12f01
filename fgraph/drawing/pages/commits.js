// The list of commits, newest first.

class CommitList {
  #buttons;
  #current = 0;

  constructor({ commits, first, footer }, go) {
    Object.assign(this, { commits, go });
    const pictures = lanePictures(commits, commits[first].id);
    this.#buttons = commits.map((commit, at) => {
      const properties = { className: "commit", tabIndex: -1, onclick: () => go({ commit }) };
      return element("button", properties, pictures[at], commitWords(commit));
    });
    fill(byId("commits"), this.#buttons, footer && faint("p", footer));
    byId("newer").onclick = () => this.step(-1);
    byId("older").onclick = () => this.step(1);
    byId("history").hidden = false;
  }

  step(count) {
    this.go({ commit: this.commits[clamp(this.#current + count, 0, this.commits.length - 1)] });
  }

  /** Tab stops at the chosen commit alone, and the arrow keys reach the others. */
  show(commit) {
    Object.assign(this.#buttons[this.#current], { ariaCurrent: "false", tabIndex: -1 });
    this.#current = this.commits.indexOf(commit);
    const button = Object.assign(this.#buttons[this.#current], {
      ariaCurrent: "true",
      tabIndex: 0,
    });
    const focused = document.activeElement;
    byId("newer").disabled = commit === this.commits[0];
    byId("older").disabled = commit === this.commits.at(-1);
    if (focused.matches(".commit, :disabled")) button.focus({ preventScroll: true });
    button.scrollIntoView({ block: "nearest", inline: "start" });
  }
}

function commitWords(commit) {
  const badges = (names, className) => names.map((x) => element("b", { className }, isolated(x)));
  const names = [badges(commit.branches, "branch"), badges(commit.tags, "tag")];
  const author = commit.author.replace(/(?<=\S)\s*<[^<>]*@[^<>]*>$/, ""); // Without its address.
  const facts = [localTime(commit.time), author && [" · ", isolated(author)]];
  const subject = element("span", {}, names, isolated(subjectOf(commit)));
  return element("span", { className: "words" }, subject, faint("small", facts));
}
