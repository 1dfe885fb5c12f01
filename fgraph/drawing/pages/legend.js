// The legend, which lies below the graph and can be folded away.

const FIRST_COLORS = 24;

function showLegend({ attribute, entries }) {
  const itemOf = ([words, color]) => {
    const patch = element("i");
    patch.style.background = color;
    return element("li", {}, patch, isolated(words));
  };
  const list = growing(element("ul"), entries, itemOf, FIRST_COLORS);
  fill(byId("legend"), element("summary", {}, "Colours: ", isolated(attribute)), list);
  const isCramped = matchMedia("(max-width: 720px), (max-height: 500px)").matches;
  Object.assign(byId("legend"), { hidden: false, open: !isCramped });
}
