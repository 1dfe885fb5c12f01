// Finding things by their keys, their names and their attributes, in all versions.

// The letters that Unicode does not take apart.
const PLAIN = { ł: "l", ø: "o", đ: "d", ð: "d", ħ: "h", ı: "i", ß: "ss", æ: "ae", œ: "oe", ς: "σ" };

/** A text is folded so that case, accents and the kind of space make no difference. */
const folded = (text) =>
  text
    .normalize("NFKD")
    .replace(/[\p{M}\p{Cf}]/gu, "")
    .toLowerCase()
    .replace(/\P{ASCII}/gu, (letter) => PLAIN[letter] ?? letter)
    .replace(/\s+/g, " ")
    .trim();

/** The texts of an entry. Its names are its key, its title, and its `label` or `name`. */
function termsOf(entry) {
  const former = (entry.differences ?? []).map(([name, old]) => [`former ${name}`, old]);
  const key = isNode(entry) ? [["key", entry.key]] : [];
  const number = /^node \d+$/.test(entry.key) ? [["key", entry.key.slice(5)]] : [];
  return [...key, ...number, ...(entry.fields ?? []), ...former].map((field) => ({
    field,
    text: folded(field[1]),
    isName: isNode(entry) && (field[1] === entry.title || /^(key|label|name)$/i.test(field[0])),
  }));
}

/** Return a function that gives how well a term fits: 0 is best, and -1 is not at all. */
function fitTo(query) {
  const wanted = folded(query);
  const words = wanted.split(" ");
  // 12 is another number than 123, whereas "Berk" is a short way to write "Berkeley".
  const isNumber = /^\d+$/.test(wanted);
  const wholeNumber = isNumber && new RegExp(`(?<![\\d.])${wanted}(?!\\.?\\d)`);
  const [, name, value] = /^(.+?) ?[:=] ?(.+)$/.exec(wanted) ?? []; // As in "km: 480".
  return ({ field, text, isName }) => {
    if (text === value && folded(field[0]) === name) return 4;
    if (!words.every((word) => text.includes(word))) return -1;
    if (isNumber && !wholeNumber.test(text)) return DOUBTFUL + !isName;
    const isKey = field[0] === "key" && field[1] === query.trim();
    const fit = [isKey, text === wanted, text.startsWith(wanted), true].indexOf(true);
    return isName ? fit : 4 + fit;
  };
}

/** Return a test of whether a query such as "Paris → Lyon" is the names of an edge's two ends. */
function namesEnds(scene, query) {
  const wanted = folded(query.replace(/\s*(—|→|->|--)\s*/, " "));
  const namesOf = (node) => (node.names ??= [node.key, node.title].filter(Boolean).map(folded));
  const isIn = (a, b) => namesOf(a).some((x) => namesOf(b).some((y) => `${x} ${y}` === wanted));
  return (edge) => {
    if (!wanted.includes(" ")) return false;
    const [tail, head] = scene.ends(edge);
    return isIn(tail, head) || (!scene.isArc(edge) && isIn(head, tail));
  };
}

const DOUBTFUL = 8; // The fit of a number that is only a part of another.

/**
 * The things that fit a query, as {thing, entry, field, isDoubtful}, best first. Of equals, nodes
 * precede edges, and what this version has precedes the rest. No query fits all that is drawn.
 */
function matchesIn(scene, query) {
  if (!folded(query)) return scene.nodes.map(({ thing }) => ({ thing, isDoubtful: true }));
  const [fitOf, isNamed, matches] = [fitTo(query), namesEnds(scene, query), []];
  for (const [thing, entries] of scene.things) {
    const current = scene.entryOf(thing);
    const rankOf = (entry, fit) => {
      const lateness = entry !== current ? 2 : scene.isPresent(entry) ? 0 : 1;
      return 6 * fit + 3 * !isNode(entry) + lateness;
    };
    let best;
    if (!isNode(current) && isNamed(current)) {
      const field = scene.hasParallels(current) ? current.fields?.[0] : undefined;
      best = { thing, entry: current, field, rank: rankOf(current, 1), isDoubtful: false };
    }
    for (const entry of entries) {
      for (const term of (entry.terms ??= termsOf(entry))) {
        const fit = fitOf(term);
        if (fit < 0) continue;
        const rank = rankOf(entry, fit);
        if (best?.rank <= rank) continue;
        best = { thing, entry, field: term.field, rank, isDoubtful: fit >= DOUBTFUL };
      }
    }
    if (best) matches.push(best);
  }
  return matches.sort((a, b) => a.rank - b.rank);
}
