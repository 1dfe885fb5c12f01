// Making elements. A string only ever becomes a text node, so no user's text is read as markup.

const byId = (id) => document.getElementById(id);

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(Boolean));
  return made;
}

const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

/** The colours are named once, in the style sheet. */
const COLORS = Object.fromEntries(
  ["ink", "edge", "chosen", "added", "removed", "changed"].map((name) => [
    name,
    getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim(),
  ]),
);
