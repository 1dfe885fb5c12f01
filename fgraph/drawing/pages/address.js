// The address, which holds what is chosen: #graph=40&node=Lyon, or #commit=9d5b79&from=a&to=b.
//
// It names things by their keys, so that a link also works on a page that was drawn again. Where
// keys are not enough, as for parallel edges, `nth` counts among the things that they fit.

class Address {
  #isKeyHeld = false;
  #pending;

  constructor(onChange) {
    addEventListener("popstate", onChange);
    // Browsers allow few new addresses a second, so a held key leaves only its last.
    addEventListener("keydown", ({ repeat }) => (this.#isKeyHeld = repeat), true);
    for (const type of ["keyup", "blur"]) addEventListener(type, () => this.#release(), true);
  }

  get parts() {
    return Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  }

  set parts(parts) {
    const given = Object.entries(parts).filter(([, value]) => value !== undefined);
    this.#pending = `#${new URLSearchParams(given)}`;
    if (!this.#isKeyHeld) this.#release();
  }

  #release() {
    const hash = this.#pending;
    [this.#isKeyHeld, this.#pending] = [false, undefined];
    if (hash === undefined || hash === (location.hash || "#")) return;
    try {
      history.pushState(null, "", hash);
    } catch {
      // A page in a sandboxed frame has no address of its own, and works without one.
    }
  }
}

function keysOf(scene, entry) {
  if (isNode(entry)) return { node: entry.key };
  const [from, to] = scene.ends(entry).map(({ key }) => key);
  return { from, to };
}

/**
 * The things that these keys name, the likeliest first: those of this version, then those that it
 * lacks, and then those that have these keys only in other versions.
 */
function thingsNamed(scene, { node, from, to }) {
  const named = (hasKey) => {
    const fits = (entry) => {
      if (isNode(entry) || node !== undefined) return isNode(entry) && hasKey(entry, node);
      const [tail, head] = scene.ends(entry);
      const joins = (a, b) => hasKey(a, from) && hasKey(b, to);
      return joins(tail, head) || (!scene.isArc(entry) && joins(head, tail));
    };
    const entries = [...scene.things.keys()].map((thing) => scene.entryOf(thing)).filter(fits);
    return entries
      .sort((a, b) => scene.isPresent(b) - scene.isPresent(a))
      .map(({ thing }) => thing);
  };
  const now = named((entry, key) => entry.key === key);
  const ever = ({ thing }, key) => scene.things.get(thing).some((entry) => entry.key === key);
  return now.length ? now : named(ever);
}

function addressOf(scene, thing) {
  if (!thing) return {};
  const keys = keysOf(scene, scene.entryOf(thing));
  const at = thingsNamed(scene, keys).indexOf(thing);
  return { ...keys, nth: at ? at + 1 : undefined };
}

const thingAt = (scene, parts) => thingsNamed(scene, parts)[(parts.nth ?? 1) - 1];
