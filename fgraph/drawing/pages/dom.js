// Making elements. A string only ever becomes a text node, so no user's text is read as markup.

const PAGE = 200; // How many items a long list gets at a time.

const byId = (id) => document.getElementById(id);

/** Children may be nested in arrays, and those that are empty or false are left out. */
function fill(parent, ...children) {
  parent.replaceChildren();
  for (const child of children.flat(Infinity)) if (child) parent.append(child);
  return parent;
}

const element = (tag, properties, ...children) =>
  fill(Object.assign(document.createElement(tag), properties), children);

const linkTo = (onclick, ...words) => element("button", { className: "link", onclick }, words);

const heading = (words) => element("h3", {}, words);

const faint = (tag, ...words) => element(tag, { className: "faint" }, words);

const row = (className, ...cells) =>
  element("tr", { className }, ...cells.map((cell) => element("td", {}, cell)));

/** Fill a parent with the first items, and return it with a button that adds the next. */
function growing(parent, items, childOf, first = PAGE) {
  const more = element("button", { className: "more" });
  const add = (count) => {
    const start = parent.children.length;
    parent.append(...items.slice(start, start + count).map(childOf));
    const left = items.length - parent.children.length;
    more.textContent = `Show ${left > PAGE ? "more of " : ""}the other ${numeral(left)}`;
    more.hidden = !left;
    return parent.children[start];
  };
  more.onclick = () => add(PAGE).querySelector("button")?.focus({ preventScroll: true });
  add(first);
  return [parent, more];
}

function tableOf(items, rowOf) {
  const [body, more] = growing(element("tbody"), items, rowOf);
  return [element("table", { className: "rows" }, body), more];
}

/** Make a panel anew. If the focus was inside, it goes to the panel and not back to the top. */
function refill(panel, ...children) {
  const hadFocus = panel.contains(document.activeElement);
  fill(panel, children);
  if (hadFocus) panel.closest("[tabindex]").focus({ preventScroll: true });
}

const numeral = (count) => count.toLocaleString("en");

const counted = (count, noun) => `${numeral(count)} ${noun}${count === 1 ? "" : "s"}`;

const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

/** Add a value to the list that a map has for a key. */
function addTo(map, key, value) {
  if (map.has(key)) map.get(key).push(value);
  else map.set(key, [value]);
}

/** The colours are named once, in the style sheet. */
const COLORS = Object.fromEntries(
  ["ink", "edge", "chosen", "added", "removed", "changed", "absent"].map((name) => [
    name,
    getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim(),
  ]),
);
