// Paints one run into its part of the canvas.

const cabin = { width: 76, height: 30 };
const standingRow = { gap: 15, length: 8 }; // of those who stand on one point
const goods = "#a9784a";

class Pane {
  constructor(run, picture) {
    Object.assign(this, { run, picture });
    const icons = new Map();
    for (const entity of run.entities) {
      entity.icon = run.plan.icons.get(entity.name) || entry(icons, entity.family, () => run.plan.icons.get(entity.family) || usualIcon(entity.family));
    }
  }

  // place puts the layout at left and top of a canvas that has density pixels for one of the page.
  place(layout, { left, top, scale, density, heaviest }) {
    Object.assign(this, { layout, scale, density, heaviest, left: Math.round(left * density), top: Math.round(top * density) });
    this.sprites = new Sprites(scale * density);
    this.motion = new Motion(this.run, layout);
    this.paths = new Map();
  }

  // enter makes the context's coordinates those of the layout.
  enter(context) {
    const scale = this.scale * this.density;
    context.setTransform(scale, 0, 0, scale, this.left, this.top);
    Object.assign(context, { textBaseline: "middle", lineJoin: "round" });
  }

  // paintBackdrop paints what never changes.
  paintBackdrop(context) {
    this.enter(context);
    const { floor, arrows, cards } = this.layout;
    if (floor && this.picture?.naturalWidth) context.drawImage(this.picture, floor.x, floor.y, floor.width, floor.height);
    for (const [flow, { path, shown }] of arrows) {
      if (shown) paintArrow(context, path.points, 1.25 + (6.75 * flow.count) / this.heaviest);
    }
    for (const [{ from, to }, { path, shown }] of arrows) {
      if (shown && from === outside) writeOver(context, "in", { x: Math.max(path.at(0).x + 4, 10), y: path.at(0).y - 14 });
      if (shown && to === outside) writeOver(context, "out", { x: Math.min(path.at(1).x - 8, this.layout.width - 16), y: path.at(1).y - 16 });
    }
    for (const card of cards.values()) {
      for (const place of card.places.slice(0, card.station.longestLine)) paintBox(context, place, 4, 4, 2, "#c3cad4");
      paintBox(context, card.middle, card.width, card.height, 7, card.station.kind === "area" ? "#f4f6f9" : "#fff", card.station.kind === "area" ? "#c3cad4" : faint);
      const y = card.y + 4 + textHeight / 2, shift = card.icon ? 9 : 0;
      write(context, card.title, { x: card.middle.x + shift, y }, fonts.bold, ink);
      if (card.icon) this.sprites.draw(context, card.icon, faint, { x: card.middle.x - textWidth(card.title, fonts.bold) / 2 - 1, y }, 15);
    }
  }

  // paint shows the run at a time. Tokens glide if seconds is given.
  paint(context, time, seconds, coloring, followed) {
    const { run } = this, before = this.time;
    this.time = clamp(time, run.start, run.end);
    this.scene = run.at(this.time);
    this.spots = this.#findSpots();
    this.motion.update(this.spots, before, this.time, seconds);

    this.enter(context);
    for (const { at, texts } of run.plan.labels.values()) write(context, latest(texts, this.time)?.text ?? "", this.layout.toScreen(at), fonts.plain, faint);
    for (const [station, card] of this.layout.cards) this.#paintStation(context, card, this.scene.stations.get(station), coloring);
    for (const count of this.rowCounts) write(context, count.text, count, fonts.bold, ink, "right");
    for (const { entity, state, upset, path, age } of this.motion.farewells) {
      context.globalAlpha = Math.min(3 * (1 - age), 1);
      const at = path.at(1.3 * age);
      if (entity) this.#paintToken(context, at, { icon: state.icon || entity.icon, color: upset ? alarm : coloring.of(entity, state), upset });
      else this.sprites.draw(context, "box", goods, at, 12);
    }
    context.globalAlpha = 1;
    let marked;
    for (const [entity, { state, size, hidden }] of this.spots) {
      const token = this.motion.tokens.get(entity);
      if (entity.name === followed) marked = token;
      if (hidden) continue;
      this.#paintToken(context, token, { icon: state.icon || entity.icon, color: coloring.of(entity, state), size, upset: token.upset, heldUp: isHeldUp(state) });
    }
    if (marked) paintMark(context, marked, followed, this.layout.width);
  }

  // findSpots returns where each entity belongs, in the order of painting.
  #findSpots() {
    const { layout, time } = this, spots = new Map(), standing = new Map(), riders = new Map();
    for (const [station, { line, inside }] of this.scene.stations) {
      const card = layout.cards.get(station);
      if (!card) continue;
      const assign = (member, at, hidden, size) => {
        member.spot = { x: at.x, y: at.y, state: member.state, station, hidden, size };
        if (member.state.claim === member.claim) spots.set(member.entity, member.spot);
      };
      line.forEach((member, i) => assign(member, card.places[i] ?? card.places.at(-1) ?? card.inlet, i >= card.places.length));
      inside.forEach((member, i) => {
        const seat = card.need.inside <= card.cells ? member.claim.seat : i;
        assign(member, seat < card.cells ? card.seat(seat) : card.middle, seat >= card.cells, Math.min(card.cell, pitch));
      });
    }
    for (const { entity, state } of this.scene.present) {
      const { move, journey, carrier } = state;
      if (carrier) entry(riders, carrier, () => []).push({ entity, state });
      if (!move && !journey) continue;
      const path = journey ? layout.arrows.get(journey.flow).path : entry(this.paths, move, () => new Path(move.path.map((point) => layout.toScreen(point))));
      const { start, duration } = move ?? journey, share = duration > 0 ? (time - start) / duration : 1;
      const { x, y } = path.at(share), spot = { x, y, state, station: null };
      if (share >= 1 && move) entry(standing, `${x} ${y}`, () => []).push(spot);
      spots.set(entity, spot);
    }
    this.rowCounts = [...standing.values()].flatMap(lineUpRow);
    for (const [carrier, aboard] of riders) {
      const at = spots.get(carrier), inCabin = (at?.state.icon || carrier.icon) === "cabin";
      const gap = Math.min(15, (cabin.width - pitch) / aboard.length);
      if (at) aboard.forEach(({ entity, state }, i) => spots.set(entity, { x: at.x + (i - (aboard.length - 1) / 2) * gap, y: at.y - (inCabin ? 0 : 13), state, station: null, size: inCabin ? pitch : 14 }));
    }
    return spots;
  }

  #paintStation(context, card, { reading, line, inside }, coloring) {
    const { station, middle } = card, { level, capacity } = reading;
    for (let i = 0; card.seated && i < card.cells; i++) {
      // A seat beyond the capacity is a server who is off duty.
      const taken = inside.some(({ claim }) => claim.seat === i), free = i - inside.filter(({ claim }) => claim.seat < i).length;
      if (taken || free < capacity - inside.length) paintBox(context, card.seat(i), pitch + 2, pitch + 2, 4, taken ? "#dcebf5" : "#fff", "#aab3bf");
    }
    if (station.kind === "store" || station.kind === "queue") {
      for (let i = 0; i < Math.min(level, card.cells); i++) this.sprites.draw(context, "box", goods, card.seat(i), Math.min(card.cell, pitch));
    }
    const textY = card.y + card.height - 4 - textHeight / 2;
    if (card.hasBar) {
      const full = card.width - 14, width = full * clamp(level / (capacity < Infinity ? capacity : card.need.level) || 0, 0, 1);
      paintBox(context, { x: middle.x, y: textY - 16 }, full, 10, 3, "#e1e5ea");
      paintBox(context, { x: middle.x - (full - width) / 2, y: textY - 16 }, width, 10, 3, station.kind === "container" ? goods : palette[0]);
    }
    const words = describeReading(station, reading, inside.length);
    write(context, station.kind === "state" ? fitText(words, fonts.plain, card.width - 10) : words, { x: middle.x, y: textY }, fonts.plain, faint);

    // A faint copy keeps the place of one who is drawn elsewhere.
    context.globalAlpha = 0.35;
    for (const { entity, state, claim, spot } of [...line, ...inside]) {
      if (state.claim && state.claim !== claim && !spot.hidden) this.sprites.draw(context, state.icon || entity.icon, coloring.of(entity, state), spot, spot.size);
    }
    context.globalAlpha = 1;

    const { x, y, align } = card.caption, overflows = line.length > card.places.length;
    if (line.length && station.kind !== "queue") write(context, `${formatCount(line.length)} waiting`, { x, y }, overflows ? fonts.bold : fonts.plain, ink, align);
    describeLosses(reading).forEach((text, i) => write(context, `× ${text}`, { x, y: y + (i + Math.sign(card.need.line)) * textHeight }, fonts.plain, alarm, align));
  }

  #paintToken(context, at, { icon, color, size = pitch, upset, heldUp }) {
    if (icon === "cabin") paintBox(context, at, cabin.width, cabin.height, 4, "#fff", color, 2.5);
    else this.sprites.draw(context, icon, color, at, size);
    if (size === pitch && (upset || heldUp)) this.sprites.draw(context, upset ? "×" : "!", alarm, { x: at.x + 7, y: at.y - 7 }, 12);
  }

  // nearest returns the entity that is drawn within a finger's reach of a pixel of the canvas.
  nearest({ x, y }) {
    const scale = this.scale * this.density;
    let found, reach = 22 * this.density;
    for (const [entity, token] of this.motion.tokens) {
      const distance = Math.hypot(this.left + token.x * scale - x, this.top + token.y * scale - y);
      if (distance <= reach && !this.spots.get(entity).hidden) [found, reach] = [entity, distance];
    }
    return found;
  }
}

// lineUpRow puts those who stand on one point in a row to the left of it. It returns the count of those who do not fit, if any.
function lineUpRow(spots) {
  const shown = spots.length > standingRow.length ? standingRow.length - 1 : spots.length;
  spots.forEach((spot, i) => Object.assign(spot, { x: spot.x - standingRow.gap * Math.min(i, shown - 1), hidden: i >= shown }));
  const { x, y } = spots.at(-1);
  return spots.length > shown ? [{ text: `+${formatCount(spots.length - shown)}`, x: x - pitch / 2 - 2, y }] : [];
}

function write(context, text, { x, y }, font, color, align = "center") {
  Object.assign(context, { font, fillStyle: color, textAlign: align });
  context.fillText(text, x, y);
}

// writeOver is for text that other arrows may cross.
function writeOver(context, text, at) {
  Object.assign(context, { font: fonts.plain, textAlign: "center", strokeStyle: "#fff", lineWidth: 4 }).strokeText(text, at.x, at.y);
  write(context, text, at, fonts.plain, faint);
}

function paintBox(context, { x, y }, width, height, radius, fill, stroke, lineWidth = 1) {
  context.beginPath();
  context.roundRect(x - width / 2, y - height / 2, width, height, radius);
  context.fillStyle = fill;
  context.fill();
  if (stroke) Object.assign(context, { strokeStyle: stroke, lineWidth }).stroke();
}

function paintArrow(context, points, thickness) {
  const tip = points.at(-1), { x, y } = points.findLast((point) => Math.hypot(point.x - tip.x, point.y - tip.y) > 6) ?? points[0];
  const angle = Math.atan2(tip.y - y, tip.x - x), head = 6 + thickness;
  const behind = (length, aside = 0) => [tip.x - length * Math.cos(angle) - aside * Math.sin(angle), tip.y - length * Math.sin(angle) + aside * Math.cos(angle)];
  Object.assign(context, { strokeStyle: "#b4becb", fillStyle: "#b4becb", lineWidth: thickness });
  context.beginPath();
  for (const point of points.slice(0, -1)) context.lineTo(point.x, point.y);
  context.lineTo(...behind(head - 1));
  context.stroke();
  context.beginPath();
  for (const corner of [behind(0), behind(head, head * 0.6), behind(head, -head * 0.6)]) context.lineTo(...corner);
  context.fill();
}

function paintMark(context, at, name, width) {
  context.beginPath();
  context.arc(at.x, at.y, 14, 0, 2 * Math.PI);
  Object.assign(context, { strokeStyle: ink, lineWidth: 2 }).stroke();
  const text = fitText(name, fonts.bold, maxTitleWidth), size = textWidth(text, fonts.bold) + 12;
  const middle = { x: clamp(at.x, size / 2, width - size / 2), y: at.y + (at.y < 38 ? 26 : -26) };
  paintBox(context, middle, size, 20, 5, ink);
  write(context, text, middle, fonts.bold, "#fff");
}
