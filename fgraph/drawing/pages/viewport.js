// The part of the graph that is in view, and keeping its picture up to date.
//
// A large graph takes longer to paint than a frame lasts. So a gesture only moves the last picture,
// which the browser does for nothing, and the next one is painted out of sight, a slice a frame.

const SLICE = 8; // Milliseconds of painting in a frame.
const PAUSE = 120; // How long a gesture must rest before a slow picture is begun.
const OVERSCAN = 150; // Pixels painted beyond each side, for a pan to uncover.
const ZOOM_STEP = 1.5;

class Viewport {
  #stage = byId("stage");
  #spare = document.createElement("canvas");
  #view = { x: 0, y: 0, zoom: 1 };
  #painted = { x: 0, y: 0, zoom: 1 };
  #job = null;
  #isStale = false;
  #isSlow = false;
  #isFitted = true;
  #movedAt = 0;
  #beacons = [];
  #lastRoom = [0, 0];

  constructor() {
    new ResizeObserver(() => this.#resized()).observe(this.#stage);
  }

  get zoom() {
    return this.#view.zoom;
  }

  /** The view stays as it is, unless the scene is another. */
  show(scene, chosen) {
    const isNew = scene !== this.scene;
    Object.assign(this, { scene, chosen });
    this.#movedAt = -PAUSE;
    if (isNew) this.fit();
    else this.#repaint();
  }

  fit() {
    const [left, top, right, bottom] = this.scene.points.length ? this.scene.frame() : [0, 0, 1, 1];
    const [width, height] = this.#room().map((side) => Math.max(side - 80, side * 0.7, 1));
    this.leastZoom = Math.min(width / (right - left), height / (bottom - top), 1.6);
    this.#centre([(left + right) / 2, (top + bottom) / 2], this.leastZoom);
    this.#isFitted = true;
  }

  /** Bring the chosen entry to the middle, close enough to read. */
  focusOnChosen() {
    const { scene, chosen } = this;
    let zoom = Math.max(this.zoom, 1);
    if (!isNode(chosen)) {
      const [[left, top, right, bottom], [width, height]] = [
        scene.boxes[chosen.track],
        this.#room(),
      ];
      zoom = Math.min(zoom, (0.7 * width) / (right - left), (0.7 * height) / (bottom - top));
    }
    this.#centre(scene.middleOf(chosen), zoom);
  }

  /** Pan only if the panel has come to lie over the chosen entry, and only as far as need be. */
  uncoverChosen() {
    const { x, y, zoom } = this.#view;
    const [px, py] = this.scene.middleOf(this.chosen).map((at, axis) => at * zoom + [x, y][axis]);
    const [left, top, right, bottom] = this.#panelBox();
    if (px < left - 10 || px > right || py < top - 10 || py > bottom + 10) return;
    const [width, height] = this.#room();
    this.panBy(Math.min(width - 60 - px, 0), Math.min(height - 40 - py, 0));
  }

  zoomBy(factor, [px, py] = this.#room().map((side) => side / 2)) {
    const { x, y, zoom } = this.#view;
    factor = clamp(zoom * factor, this.leastZoom / 4, 1000) / zoom;
    this.#look({ x: px - (px - x) * factor, y: py - (py - y) * factor, zoom: zoom * factor });
  }

  panBy(dx, dy) {
    this.#look({ ...this.#view, x: this.#view.x + dx, y: this.#view.y + dy });
  }

  /** What was in the middle stays there, as when a phone's keyboard goes away. */
  #resized() {
    const [before, now] = [this.#lastRoom, this.#room()];
    if (this.#isFitted) this.fit();
    else this.panBy((now[0] - before[0]) / 2, (now[1] - before[1]) / 2);
  }

  #centre([x, y], zoom) {
    const [width, height] = this.#room();
    this.#look({ x: width / 2 - x * zoom, y: height / 2 - y * zoom, zoom });
    this.#movedAt = -PAUSE;
  }

  #look(view) {
    [this.#view, this.#movedAt, this.#isFitted] = [view, performance.now(), false];
    this.#lastRoom = this.#room();
    this.#moveSheet();
    this.#repaint();
  }

  #moveSheet() {
    const [view, painted] = [this.#view, this.#painted];
    const scale = view.zoom / painted.zoom;
    const [x, y] = [view.x - painted.x * scale, view.y - painted.y * scale];
    byId("sheet").style.transform = `translate(${x}px, ${y}px) scale(${scale})`;
  }

  #repaint() {
    if (!this.#isStale) requestAnimationFrame(() => this.#frame());
    [this.#isStale, this.#job] = [true, null];
    this.#stage.ariaBusy = "true";
  }

  #frame() {
    const start = performance.now();
    if (!this.#job && !(this.#isSlow && start - this.#movedAt < PAUSE))
      this.#job = this.#painting();
    while (this.#job && performance.now() - start < SLICE) {
      if (this.#job.next().done) [this.#job, this.#isStale] = [null, false];
    }
    if (this.#job) this.#isSlow = true;
    if (this.#isStale) requestAnimationFrame(() => this.#frame());
    else this.#stage.ariaBusy = "false";
  }

  *#painting() {
    const start = performance.now();
    const [width, height] = this.#size().map((side) => side + 2 * OVERSCAN);
    const view = {
      ...this.#view,
      x: this.#view.x + OVERSCAN,
      y: this.#view.y + OVERSCAN,
      width,
      height,
    };
    const canvas = Object.assign(this.#spare, {
      width: width * devicePixelRatio,
      height: height * devicePixelRatio,
    });
    // Painted by the processor and read back, each batch is really done when its time is taken.
    const context = canvas.getContext("2d", { willReadFrequently: true });
    context.scale(devicePixelRatio, devicePixelRatio);
    const painter = new Painter(this.scene, view, this.chosen);
    for (const _ of painter.paint(context)) yield context.getImageData(0, 0, 1, 1);

    this.#spare = byId("canvas");
    this.#spare.replaceWith(Object.assign(canvas, { id: "canvas" }));
    Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
    byId("labels").replaceChildren(...lettering(painter));
    [this.#painted, this.#beacons] = [view, painter.beacons];
    this.#moveSheet();
    this.#isSlow = performance.now() - start > SLICE;
  }

  #size() {
    return [this.#stage.clientWidth, this.#stage.clientHeight];
  }

  /** The box of the chosen thing's panel, measured from the corner of the stage. */
  #panelBox() {
    const { left, top, right, bottom } = byId("details").getBoundingClientRect();
    const { x, y } = this.#stage.getBoundingClientRect();
    return [left - x, top - y, right - x, bottom - y];
  }

  /** The size of the part of the stage that lies left of that panel, or above it. */
  #room() {
    const [[left, top], [width, height]] = [this.#panelBox(), this.#size()];
    if (byId("details").hidden) return [width, height];
    return left > 0 ? [Math.min(left, width), height] : [width, Math.min(top, height)];
  }

  /** The entry within `reach` pixels of a place on the stage, if there is one. */
  entryAt([px, py], reach) {
    const { x, y, zoom } = this.#view;
    const point = [(px - x) / zoom, (py - y) / zoom];
    const toBeacon = ({ middle, radius }) => gapBetween(middle, point) * zoom - radius;
    const beacon = nearest(this.#beacons, reach / 2, toBeacon);
    return beacon?.entry ?? this.scene.pick(...point, zoom, reach);
  }
}
