// The look of entities: their icons, and their colors by name, mode, priority or station.

// Outlines in a square of 20, with the middle at 10, 10.
const iconPaths = new Map(Object.entries({
  dot: "M10 3a7 7 0 1 0 0 14a7 7 0 1 0 0-14z",
  person: "M10 .8a3.7 3.7 0 1 0 0 7.4a3.7 3.7 0 1 0 0-7.4zM3.5 19.2v-5.2a5 5 0 0 1 5-5h3a5 5 0 0 1 5 5v5.2z",
  box: "M3 3.5h5.5v4h3v-4h5.5v13h-14z",
  car: "M1 14v-3.5l3.5-1l2.5-4h6l3 4l3 1v3.5h-2a2.3 2.3 0 0 1-4.6 0h-4.8a2.3 2.3 0 0 1-4.6 0z",
  truck: "M1 14v-10h11v3h4l3 3.5v3.5h-1.5a2.3 2.3 0 0 1-4.6 0h-5.3a2.3 2.3 0 0 1-4.6 0z",
  cross: "M7.5 2.5h5v5h5v5h-5v5h-5v-5h-5v-5h5z",
  gear: "M8.5 1.5h3l.5 2.5l2.3 1.3l2.4-.8l1.5 2.6l-1.9 1.7v2.5l1.9 1.7l-1.5 2.6l-2.4-.8l-2.3 1.3l-.5 2.5h-3l-.5-2.5l-2.3-1.3l-2.4.8l-1.5-2.6l1.9-1.7v-2.5l-1.9-1.7l1.5-2.6l2.4.8l2.3-1.3zM10 7a3 3 0 1 0 0 6a3 3 0 1 0 0-6z",
}));

const usualIcons = [
  ["person", /(^|[^a-z])(customer|patient|person|passenger|rider|caller|visitor|guest|client|student|shopper|worker|user|voter|doctor|nurse)s?$/i],
  ["car", /(^|[^a-z])(car|taxi|vehicle)s?$/i],
  ["truck", /(^|[^a-z])(truck|lorry|tanker|van)s?$/i],
  ["box", /(^|[^a-z])(part|pallet|parcel|package|order|job|item|lot)s?$/i],
  ["gear", /(^|[^a-z])machines?$/i],
];

const usualIcon = (family) => usualIcons.find(([, names]) => names.test(family))?.[0] ?? "dot";

// Those of Okabe and Ito, which suit the common kinds of color blindness.
const palette = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#b5a800", "#3b3f8f"];
const urgent = "#d55e00", neutral = "#8792a1", ink = "#1b2430", faint = "#556070", alarm = "#c62817";

// Sprites draws each icon once in each color, which is what makes a crowd cheap.
class Sprites {
  #drawn = new Map();

  // scale is the canvas's pixels for one of a layout.
  constructor(scale) { this.scale = scale; }

  draw(context, icon, color, { x, y }, size = pitch) {
    const pixels = Math.ceil(size * this.scale);
    const sprite = entry(entry(entry(this.#drawn, pixels, () => new Map()), icon, () => new Map()), color, () => paintSprite(icon, color, pixels));
    // Whole pixels need no smoothing, which costs more than all the rest.
    const snap = (v) => Math.round(v * this.scale - pixels / 2) / this.scale;
    context.drawImage(sprite, snap(x), snap(y), pixels / this.scale, pixels / this.scale);
  }
}

function paintSprite(icon, color, pixels) {
  const canvas = Object.assign(document.createElement("canvas"), { width: pixels, height: pixels });
  const context = canvas.getContext("2d");
  context.scale(pixels / 20, pixels / 20);
  Object.assign(context, { fillStyle: color, strokeStyle: "#fff", lineWidth: 1.4, lineJoin: "round" });
  if (iconPaths.has(icon)) {
    const outline = new Path2D(iconPaths.get(icon));
    context.stroke(outline);
    context.fill(outline, "evenodd");
    return canvas;
  }
  context.arc(10, 10, 9.5, 0, 2 * Math.PI);
  context.fill();
  Object.assign(context, { fillStyle: "#fff", font: fonts.bold, textAlign: "center", textBaseline: "middle" });
  context.fillText([...new Intl.Segmenter().segment(icon)][0].segment, 10, 11);
  return canvas;
}

// Coloring sorts entities into classes, which have the same colors in every run.
class Coloring {
  static classes = {
    name: (entity) => entity.family,
    mode: (_, state) => state.mode,
    priority: (_, state) => state.priority,
    station: (_, { claim, lines, holds }) => (claim?.part ? claim : lines[0] ?? holds.at(-1))?.station.name ?? "",
  };

  constructor(runs, by) {
    this.classOf = Coloring.classes[by];
    const found = new Map(); // the most urgent priority in each class
    for (const entity of runs.flatMap((run) => run.entities)) {
      for (const state of entity.states.filter(({ status }) => status)) {
        const value = this.classOf(entity, state), priority = by === "mode" || by === "priority" ? state.priority : 0;
        found.set(value, Math.min(found.get(value) ?? Infinity, priority));
      }
    }
    const classes = [...found.keys()].filter((value) => value !== "");
    classes.sort((a, b) => found.get(a) - found.get(b) || a.localeCompare(b, "en", { numeric: true }));
    const colors = found.get(classes[0]) < found.get(classes.at(-1)) ? [urgent, ...palette.filter((color) => color !== urgent)] : palette;
    this.colors = new Map(classes.slice(0, colors.length).map((value, i) => [value, colors[i]]));
    this.keys = [...this.colors].map(([value, color]) => ({ label: by === "priority" ? `priority ${value}` : value, color }));
    const rest = [classes.length > palette.length && "others", found.has("") && `no ${by}`].filter(Boolean);
    if (rest.length) this.keys.push({ label: rest.join(", or "), color: neutral });
  }

  of(entity, state) { return this.colors.get(this.classOf(entity, state)) ?? neutral; }
}

function colorKey({ label, color }) {
  const sample = element("span", "swatch");
  sample.style.background = color;
  return element("li", "", sample, label);
}
