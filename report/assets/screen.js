// The canvas, with a pane for each run: side by side if there is room. It is one
// canvas so that a video has everything.

const minScale = 0.8, minPlanScale = 0.5, maxScale = 1.5;
const headingHeight = 22, footerHeight = 34;

class Screen {
  #backdrop = document.createElement("canvas");

  constructor(canvas, runs, pictures) {
    this.canvas = canvas;
    this.context = canvas.getContext("2d", { alpha: false });
    this.panes = runs.map((run, i) => new Pane(run, pictures[i]));
    this.needs = measureNeeds(runs);
    this.heaviest = largest(runs.flatMap((run) => run.flows.map((flow) => flow.count)), 1);
  }

  // fit lays the panes out for a width. A footer has room for what the page shows around the canvas.
  fit(width, withFooter) {
    const { panes, canvas, heaviest } = this;
    const across = panes.length > 1 && width >= 860 ? panes.length : 1;
    const layouts = panes.map(({ run }) => new Layout(run, this.needs, width / across / minScale));
    const widest = largest(layouts.map((layout) => layout.width), 1), tallest = largest(layouts.map((layout) => layout.height), 1);
    const roomy = Math.min(maxScale, Math.max((0.7 * innerHeight) / tallest, 1));
    const scale = clamp((width / across - (across > 1 ? 16 : 0)) / widest, minPlanScale, roomy);
    const paneWidth = Math.max(width / across, widest * scale);
    this.headings = panes.map(({ run }, i) => (panes.length > 1 ? wrapText(run.name || `Run ${i + 1}`, fonts.heading, paneWidth - 16) : []));
    const heading = panes.length > 1 ? 8 + headingHeight * largest(this.headings.map((lines) => lines.length)) : 0;

    let top = 0;
    this.frames = layouts.map((layout, i) => {
      const frame = { left: (i % across) * paneWidth, top: across > 1 ? 0 : top, width: paneWidth, height: heading + (across > 1 ? tallest : layout.height) * scale + 8 };
      top = frame.top + frame.height;
      return frame;
    });
    this.width = Math.floor(across * paneWidth);
    this.height = Math.ceil(top) + (withFooter ? footerHeight : 0);
    // Browsers limit a canvas's size, and video encoders want its sides even.
    this.density = Math.min(devicePixelRatio, 16000 / Math.max(this.width, this.height), 4000 / Math.sqrt(this.width * this.height));
    for (const target of [canvas, this.#backdrop]) {
      Object.assign(target, { width: 2 * Math.ceil((this.width * this.density) / 2), height: 2 * Math.ceil((this.height * this.density) / 2) });
    }
    Object.assign(canvas.style, { width: `${canvas.width / this.density}px`, height: `${canvas.height / this.density}px` });
    panes.forEach((pane, i) => {
      const { left, top } = this.frames[i];
      pane.place(layouts[i], { left: left + (paneWidth - widest * scale) / 2, top: top + heading + 4, scale, density: this.density, heaviest });
    });
    this.paintBackdrop();
  }

  paintBackdrop() {
    const context = this.#backdrop.getContext("2d", { alpha: false });
    this.#enter(context).fillStyle = "#fff";
    context.fillRect(0, 0, this.width + 2, this.height + 2);
    this.panes.forEach((pane, i) => {
      const { left, top, width, height } = this.frames[i];
      pane.paintBackdrop(context);
      this.#enter(context).fillStyle = "#d9dee5";
      if (i > 0) context.fillRect(left, top, left ? 1 : width, left ? height : 1);
      this.headings[i].forEach((line, n) => write(context, line, { x: left + width / 2, y: top + 17 + n * headingHeight }, fonts.heading, ink));
    });
  }

  #enter(context) {
    context.setTransform(this.density, 0, 0, this.density, 0, 0);
    return Object.assign(context, { textBaseline: "middle" });
  }

  paint(time, seconds, coloring, followed) {
    const { context } = this;
    context.resetTransform();
    context.imageSmoothingEnabled = false; // every image is copied pixel for pixel
    context.drawImage(this.#backdrop, 0, 0);
    this.panes.forEach((pane, i) => {
      pane.paint(context, time, seconds, coloring, followed);
      if (!pane.run.cut || time <= pane.run.end) return;
      const { left, top, width, height } = this.frames[i], middle = { x: left + width / 2, y: top + height / 2 };
      paintBox(this.#enter(context), middle, width, height, 0, "#ffffffd0");
      write(context, "The recording of this run has ended.", middle, fonts.heading, ink);
    });
  }

  paintFooter(clock, keys) {
    const context = this.#enter(this.context), y = this.height - footerHeight / 2;
    write(context, clock, { x: 12, y }, fonts.heading, ink, "left");
    let x = this.width - 12;
    for (const { label, color } of [...keys].reverse()) {
      const left = x - textWidth(label, fonts.plain) - 17;
      if (left < textWidth(clock, fonts.heading) + 24) break;
      write(context, label, { x, y }, fonts.plain, ink, "right");
      paintBox(context, { x: left + 6, y }, 12, 12, 2, color);
      x = left - 14;
    }
  }

  get moving() { return this.panes.some((pane) => pane.motion.moving); }

  // entityAt returns who is drawn under the pointer, if anyone.
  entityAt({ offsetX, offsetY }) {
    return this.panes.map((pane) => pane.nearest({ x: offsetX * this.density, y: offsetY * this.density })).find(Boolean);
  }
}
