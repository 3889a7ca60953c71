// The shape of one station: a card with its name, its seats and its reading,
// and a line of places to wait in. Lengths are pixels before the pane is scaled.

const pitch = 20; // from one place or seat to the next
const textHeight = 17;
const fontFamily = 'system-ui, "Segoe UI", Roboto, "Liberation Sans", Arial, sans-serif';
const fonts = { plain: `13px ${fontFamily}`, bold: `600 13px ${fontFamily}`, heading: `600 16px ${fontFamily}` };
const maxSeats = 24, maxLineRows = 3, maxTitleWidth = 170;

const ruler = document.createElement("canvas").getContext("2d");

function textWidth(text, font) {
  ruler.font = font;
  return ruler.measureText(text).width;
}

// fitText cuts the middle, since names that are alike tend to differ at their end.
function fitText(text, font, width) {
  const letters = [...text];
  for (let kept = letters.length - 1; kept > 3 && textWidth(text, font) > width; kept--) {
    const tail = Math.ceil(kept / 4);
    text = `${letters.slice(0, kept - tail).join("")}…${letters.slice(-tail).join("")}`;
  }
  return text;
}

// wrapText breaks at spaces, and within a word that is too long for a line.
function wrapText(text, font, width) {
  const lines = [""];
  for (const word of text.split(/(?= )/)) {
    for (const piece of textWidth(word, font) > width ? word : [word]) {
      if (textWidth(lines.at(-1) + piece, font) <= width) lines[lines.length - 1] += piece;
      else lines.push(piece.trimStart());
    }
  }
  return lines;
}

// measureNeeds returns the most that each station must show in any of the
// runs, so that it has one size in both panes, and keeps it.
function measureNeeds(runs) {
  const needs = new Map();
  for (const station of runs.flatMap((run) => run.stations)) {
    const need = entry(needs, station.key, () => ({ line: 0, inside: 0, level: 0, capacity: 0, members: 0, gaveUp: 0, rejected: 0, value: "", whole: true }));
    need.line = Math.max(need.line, station.longestLine);
    need.inside = Math.max(need.inside, station.mostInside);
    need.whole &&= station.stays.every(({ amount = 1 }) => amount === 1);
    for (const reading of station.readings) {
      for (const field of ["level", "capacity", "members", "gaveUp", "rejected"]) need[field] = Math.max(need[field], reading[field]);
      if (reading.value.length > need.value.length) need.value = reading.value;
    }
  }
  return needs;
}

class Card {
  x = 0;
  y = 0;
  places = []; // of the line, from its head

  constructor(station, need, icon) {
    Object.assign(this, { station, need, icon });
    const { kind } = station;
    // Seats are drawn where each stands for one server. Otherwise a bar shows how full it is.
    this.seated = kind === "resource" && need.whole && need.capacity <= maxSeats && Number.isInteger(need.capacity) && need.inside <= maxSeats;
    this.hasBar = kind === "container" || (kind === "resource" && !this.seated && need.capacity < Infinity);
    this.#makeGrid({ resource: Math.max(need.inside, this.seated ? need.capacity : 0, 1), area: need.inside, store: need.level || 1, queue: need.line ? 0 : need.level }[kind] ?? 0);

    const name = need.members > 1 ? `${station.name} × ${formatCount(need.members)}` : station.name;
    this.title = fitText(name, fonts.bold, maxTitleWidth);
    const reading = Math.min(textWidth(describeReading(station, need, need.inside), fonts.plain), maxTitleWidth);
    this.width = Math.ceil(Math.max(textWidth(this.title, fonts.bold) + (icon ? 18 : 0), reading, this.columns * this.cell)) + 14;
    this.height = 2 * textHeight + this.rows * this.cell + (this.hasBar ? 14 : 0) + 12;
  }

  // A crowd is drawn smaller, down to dots, and beyond those only counted.
  #makeGrid(count) {
    this.cell = count <= maxSeats ? pitch + 4 : Math.max(Math.floor(Math.sqrt((130 * 90) / count)), 5);
    this.columns = count <= maxSeats ? Math.ceil(count / Math.ceil(count / 6 || 1)) : Math.floor(144 / this.cell);
    this.rows = count && Math.min(Math.ceil(count / this.columns), Math.ceil(100 / this.cell));
    this.cells = Math.min(count, this.columns * this.rows);
  }

  get middle() { return { x: this.x + this.width / 2, y: this.y + this.height / 2 }; }
  get outlet() { return { x: this.x + this.width + 3, y: this.middle.y }; }

  seat(i) {
    return {
      x: this.middle.x + ((i % this.columns) - (this.columns - 1) / 2) * this.cell,
      y: this.y + textHeight + 6 + (Math.floor(i / this.columns) + 0.5) * this.cell,
    };
  }

  // lineSize returns the room that the line and its captions take to the left, if its rows have so many places.
  lineSize(perRow) {
    const { line, gaveUp, rejected } = this.need;
    const captions = [line && `${formatCount(line)} waiting`, ...describeLosses({ gaveUp, rejected }).map((text) => `× ${text}`)].filter(Boolean);
    const rows = Math.min(Math.ceil(line / perRow), maxLineRows);
    return {
      rows,
      width: largest(captions.map((text) => textWidth(text, fonts.bold) + 8), line && Math.min(line, perRow) * pitch + 6),
      depth: (Math.max(rows, 1) - 0.5) * (pitch + 2) + captions.length * textHeight + 2, // below the card's middle
    };
  }

  // lineUpLeft winds the line to and fro, as at an airport.
  lineUpLeft(perRow) {
    const { rows } = this.lineSize(perRow), { line } = this.need, { y } = this.middle;
    this.places = Array.from({ length: Math.min(line, rows * perRow) }, (_, i) => {
      const row = Math.floor(i / perRow), column = row % 2 ? perRow - 1 - (i % perRow) : i % perRow;
      return { x: this.x - 4 - (column + 0.5) * pitch, y: y + row * (pitch + 2) };
    });
    this.inlet = { x: this.x - 3 - (line && Math.min(line, perRow) * pitch + 4), y };
    this.caption = { x: this.x - 5, y: y + (Math.max(rows, 1) - 0.5) * (pitch + 2) + 11, align: "right" };
  }

  // lineUpAlong puts the captions where they are clear of the line and of all cards.
  lineUpAlong(points, cards) {
    const path = new Path(points), [head, next = head] = points;
    this.places = Array.from({ length: Math.min(Math.floor(path.length / pitch + 1e-9) + 1, this.need.line) }, (_, i) => path.at((i * pitch) / (path.length || 1)));
    this.inlet = points.at(-1);
    const height = (describeLosses(this.need).length + 1) * textHeight, x = (head.x + next.x) / 2, y = (head.y + next.y) / 2;
    const above = (top) => ({ x, y: top - 4 - height }), below = (bottom) => ({ x, y: bottom + 24 });
    const ys = this.places.map((place) => place.y), obstacles = [...cards, ...this.places.map((middle) => ({ middle, width: pitch, height: pitch }))];
    const isClear = (at) => obstacles.every((o) =>
      Math.abs(at.x - o.middle.x) >= o.width / 2 + 36 || Math.abs(at.y + (height - textHeight) / 2 - o.middle.y) >= (o.height + height) / 2 - 2);
    const spots = [below(y), above(y), { x: x + 52, y }, { x: x - 52, y }, below(largest(ys, y)), above(Math.min(y, ...ys))];
    this.caption = { ...(spots.find(isClear) ?? { x: this.middle.x, y: this.y + this.height + 11 }), align: "center" };
  }

  // edgeToward returns where the way from the middle to a point leaves the card.
  edgeToward({ x, y }) {
    const { middle } = this, dx = x - middle.x, dy = y - middle.y;
    const share = Math.min((this.width / 2 + 3) / Math.abs(dx), (this.height / 2 + 3) / Math.abs(dy), 1);
    return { x: middle.x + dx * share, y: middle.y + dy * share };
  }
}

// Path is a line through points.
class Path {
  constructor(points) {
    this.points = points;
    this.legs = points.slice(1).map((point, i) => Math.hypot(point.x - points[i].x, point.y - points[i].y));
    this.length = this.legs.reduce((sum, leg) => sum + leg, 0);
  }

  // at returns the point at a share of the length.
  at(share) {
    let rest = Math.max(share, 0) * this.length;
    for (let i = 0; i < this.legs.length; rest -= this.legs[i++]) {
      if (rest >= this.legs[i]) continue;
      const a = this.points[i], b = this.points[i + 1], part = rest / this.legs[i];
      return { x: a.x + (b.x - a.x) * part, y: a.y + (b.y - a.y) * part };
    }
    return this.points.at(-1);
  }
}
