// The search box, and its list of results.

const FIRST_RESULTS = 12;

class Search {
  #input = byId("search");
  #list = byId("results");
  #matches = [];
  #listed = 0; // How many of the matches are in the list.
  #active = -1; // The option that Enter takes, if any.

  constructor(currentScene, onChoose) {
    Object.assign(this, { currentScene, onChoose });
    this.#input.oninput = () => this.#search();
    this.#input.onfocus = this.#input.onclick = () => this.#input.value && this.#search();
    this.#input.onblur = () => this.#setOpen(false);
    this.#input.onkeydown = (event) => this.#key(event);
    this.#list.onmousedown = (event) => event.preventDefault(); // That would take the focus.
  }

  #setOpen(isOpen) {
    this.#list.hidden = !isOpen;
    this.#input.ariaExpanded = String(isOpen);
  }

  #search() {
    this.#matches = matchesIn(this.currentScene(), this.#input.value);
    this.#listed = FIRST_RESULTS;
    this.#active = this.#matches[0]?.isDoubtful === false ? 0 : -1;
    this.#showList();
    this.#list.scrollTop = 0;
  }

  #showList() {
    const [scene, matches] = [this.currentScene(), this.#matches];
    const parts = matches.slice(0, this.#listed).map((match) => matchWords(scene, match));
    if (matches.length > parts.length) {
      parts.push(`and ${numeral(matches.length - parts.length)} more`);
    }
    this.options = parts.map((words, at) =>
      element("div", { id: `result-${at}`, role: "option", onclick: () => this.#take(at) }, words),
    );
    const query = this.#input.value.trim();
    const remark = !matches.length
      ? "No such node or edge"
      : query && matches[0].isDoubtful && `No node is called ${query}. These contain it:`;
    fill(this.#list, remark && faint("div", remark), this.options);
    this.#setOpen(true);
    this.#activate(this.#active);
  }

  #activate(active) {
    this.#active = Math.min(active, this.options.length - 1);
    this.options.forEach((option, at) => (option.ariaSelected = String(at === this.#active)));
    const option = this.options[this.#active];
    this.#input.setAttribute("aria-activedescendant", option?.id ?? "");
    option?.scrollIntoView({ block: "nearest" });
  }

  /** The option after the listed matches lists more of them. */
  #take(at) {
    if (at < this.#listed) return this.onChoose(this.#matches[at].thing);
    [this.#listed, this.#active] = [this.#listed + PAGE, at];
    return this.#showList();
  }

  #key(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const isOpen = !this.#list.hidden;
    if (event.isComposing) return;
    if (event.key === "Escape" && isOpen) this.#setOpen(false);
    else if (!step && event.key !== "Enter") return;
    else if (step && isOpen) this.#activate(Math.max(this.#active + step, 0));
    else if (!isOpen) this.#search();
    if (event.key === "Enter" && this.#active >= 0) this.#take(this.#active);
    event.preventDefault();
  }
}

/** A result says where the words were found, unless its name shows that. */
function matchWords(scene, { thing, entry: foundIn, field }) {
  const entry = scene.entryOf(thing);
  const isShown = isNode(entry) && field?.[1] === scene.nameOf(entry);
  const remarks = [
    absenceOf(scene, entry),
    field && !isShown && [fieldWords(field), foundIn !== entry && " in another version"],
  ];
  const remark = joined(remarks.filter(Boolean), " · ");
  return [nameWords(scene, entry), remark.length > 0 && faint("small", remark)];
}
