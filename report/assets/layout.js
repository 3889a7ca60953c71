// Places a run's cards and arrows: those that the floor plan names where it
// says, and the others in the order of the flows, from left to right and
// wrapped like text.

const margin = 54, columnGap = 76, rowGap = 24, stub = 40, laneGap = 11;
const planWidth = 600, planHeight = 440; // what a plan is scaled to fit
const maxArrows = 60;

class Layout {
  arrows = new Map(); // by flow
  width = 0;
  height = 0;

  constructor(run, needs, room) {
    this.plan = run.plan;
    const planned = this.plan.size || this.plan.extent.length > 0;
    // A state that a plan has no place for is taken to be part of the machinery, unless it is where someone is seen to wait.
    const shown = run.stations.filter((station) => !planned || station.kind !== "state" || station.visited || this.plan.places.has(station.name));
    this.cards = new Map(shown.map((station) => [station, new Card(station, needs.get(station.key), station.kind !== "area" && run.plan.icons.get(station.name))]));
    this.flows = run.flows;
    const placed = [...this.cards.values()].filter((card) => this.plan.places.has(card.station.name));
    if (planned) this.#layOutPlan(placed);
    const columns = rankCards([...this.cards.values()].filter((card) => !placed.includes(card)), run.flows);
    if (columns.length) this.#layOutColumns(columns, this.floor ? Math.max(this.width, planWidth) : room);
    if (this.floor) this.width = Math.max(this.width, this.floor.x + this.floor.width);

    // The faintest arrows of a dense net are not drawn, though entities still follow them.
    const heavy = new Set([...run.flows].sort((a, b) => b.count - a.count).slice(0, maxArrows));
    for (const flow of run.flows) this.arrows.set(flow, { path: new Path(this.#route(flow)), shown: heavy.has(flow) });
  }

  toScreen({ x, y }) { return { x: this.origin.x + x * this.zoom, y: this.origin.y + y * this.zoom }; }

  #layOutPlan(cards) {
    const { size, extent, places } = this.plan;
    const points = size ? [{ x: 0, y: 0 }, size] : extent.flat();
    const [low, high] = [-1, 1].map((sign) => ({
      x: sign * largest(points.map(({ x }) => sign * x), -Infinity), y: sign * largest(points.map(({ y }) => sign * y), -Infinity),
    }));
    const padding = size ? { x: 0, y: 0 } : { x: largest(cards.map((card) => card.width / 2 + card.lineSize(4).width + margin), 40), y: largest(cards.map((card) => card.height / 2 + 50), 30) };
    const [width, height] = [high.x - low.x, high.y - low.y];
    const fit = Math.min((planWidth - 2 * Math.min(padding.x, 150)) / width, Math.max(planHeight / height, Math.min(planWidth / 2 / width, (10 * planHeight) / height)));
    // A crowded plan grows until no card overlaps another, or the head of its own line.
    const toPart = (p, q, dx, dy) => Math.min(dx / Math.abs(p.x - q.x), dy / Math.abs(p.y - q.y));
    const zooms = cards.flatMap((a, i) => {
      const [at, head = at] = places.get(a.station.name);
      const toOthers = cards.slice(0, i).map((b) => toPart(at, places.get(b.station.name)[0], (a.width + b.width) / 2 + 46, (a.height + b.height) / 2 + 4));
      return [toPart(at, head, (a.width + pitch) / 2, (a.height + pitch) / 2), ...toOthers];
    });
    this.zoom = fit < Infinity ? Math.min(largest(zooms.filter(Number.isFinite), fit), 20 * fit) : 1;
    this.origin = { x: padding.x - low.x * this.zoom, y: padding.y - low.y * this.zoom };
    this.floor = { ...this.toScreen(low), width: width * this.zoom, height: height * this.zoom };
    this.width = this.floor.width + 2 * padding.x;
    this.height = this.floor.height + 2 * padding.y;

    for (const card of cards) {
      const { x, y } = this.toScreen(places.get(card.station.name)[0]);
      Object.assign(card, { x: x - card.width / 2, y: y - card.height / 2, placed: true });
    }
    for (const card of cards) {
      const line = places.get(card.station.name).slice(1);
      if (line.length) card.lineUpAlong(line.map((point) => this.toScreen(point)), cards);
    }
    // A line to the left stops short of the next card, or the wall.
    for (const card of cards.filter(({ inlet }) => !inlet)) {
      const inTheWay = cards.filter((other) => other.x < card.x && Math.abs(other.middle.y - card.middle.y) < other.height / 2 + 2 * pitch);
      card.lineUpLeft(clamp(Math.floor((card.x - largest(inTheWay.map((other) => other.x + other.width), 24) - 26) / pitch), 1, 10));
    }
  }

  #layOutColumns(columns, room) {
    const columnWidth = (column, perRow) => largest(column.map((card) => card.lineSize(perRow).width)) + largest(column.map((card) => card.width));
    const wrap = (perRow) => {
      const bands = [];
      for (const cards of columns) {
        const width = columnWidth(cards, perRow);
        if (!bands.length || bands.at(-1).right + columnGap + width + margin > room) bands.push({ columns: [], right: margin - columnGap, lanes: 0 });
        const band = bands.at(-1), left = band.right + columnGap;
        band.right = left + width;
        band.columns.push({ cards, left, right: band.right, band: bands.length - 1, index: band.columns.length });
      }
      return bands;
    };
    // Lines are as straight as the room allows.
    const fewest = wrap(5).length;
    const perRow = [16, 12, 10, 8, 6].find((n) => wrap(n).length === fewest && wrap(n).every((band) => band.right + margin <= room)) ?? 5;
    this.bands = wrap(perRow);
    for (const column of this.bands.flatMap((band) => band.columns)) for (const card of column.cards) card.column = column;
    this.lanes = new Map(this.flows.filter((flow) => this.#isDetour(flow)).map((flow) => [flow, this.bands[this.#gutters(flow)[0]].lanes++ % 8]));

    const depth = (card) => Math.max(card.height / 2, card.lineSize(perRow).depth);
    const columnHeight = ({ cards }) => cards.reduce((sum, card) => sum + card.height / 2 + depth(card) + rowGap, -rowGap);
    let top = this.height + (this.floor ? 12 : 26);
    for (const band of this.bands) {
      // Single cards stand on one level, so that the arrows between them are straight.
      const singles = band.columns.filter(({ cards }) => cards.length === 1).map(({ cards }) => cards[0]);
      const above = largest(singles.map((card) => card.height / 2)), level = above + largest(singles.map(depth));
      const height = largest(band.columns.map(columnHeight), level);
      for (const column of band.columns) {
        const x = column.right - largest(column.cards.map((card) => card.width));
        let y = top + (column.cards.length > 1 ? (height - columnHeight(column)) / 2 : (height - level) / 2 + above - column.cards[0].height / 2);
        for (const card of column.cards) {
          Object.assign(card, { x, y });
          card.lineUpLeft(perRow);
          y += card.height / 2 + depth(card) + rowGap;
        }
      }
      band.gutter = top + height + 14;
      this.height = band.gutter + laneGap * Math.min(band.lanes, 8);
      top = this.height + rowGap;
      this.width = Math.max(this.width, band.right + margin);
    }
  }

  // isDetour says whether a flow has to go round other cards.
  #isDetour({ from, to }) {
    const a = this.cards.get(from)?.column, b = this.cards.get(to)?.column;
    return a && b && !(a.band === b.band && b.index === a.index + 1);
  }

  // gutters returns the bands below which a detour begins and ends.
  #gutters({ from, to }) {
    const a = this.cards.get(from).column.band, b = this.cards.get(to).column.band;
    return [b < a ? a - 1 : a, b > a ? b - 1 : b];
  }

  #route(flow) {
    const given = this.plan.routes.findLast(({ from, to }) => from === flow.from.name && to === flow.to.name);
    if (given) return given.path.map((point) => this.toScreen(point));
    const a = this.cards.get(flow.from), b = this.cards.get(flow.to);
    if (!a) {
      const slanted = this.flows.some((other) => other !== flow && other.to === flow.to);
      return [{ x: b.inlet.x - (slanted ? 12 : stub), y: b.inlet.y - (slanted ? 40 : 0) }, { x: b.inlet.x - (slanted ? 4 : 0), y: b.inlet.y - (slanted ? 12 : 0) }];
    }
    if (!b) {
      const slanted = this.flows.some((other) => other !== flow && other.from === flow.from);
      return [{ x: a.outlet.x, y: a.outlet.y - (slanted ? 10 : 0) }, { x: a.outlet.x + (slanted ? 26 : stub), y: a.outlet.y - (slanted ? 32 : 0) }];
    }
    if ((a.placed || b.placed) && !b.places.length) return [a.edgeToward(b.middle), b.edgeToward(a.middle)];
    if (a.placed || b.placed) {
      // It stops short of whoever stands last in line.
      const way = new Path([a.edgeToward(b.inlet), b.inlet]);
      return [way.at(0), way.at(Math.max(1 - pitch / 2 / way.length, 0.5))];
    }
    if (!this.#isDetour(flow)) return curve(a.outlet, { x: a.column.right, y: a.outlet.y }, { x: b.column.left - 10, y: b.inlet.y }, b.inlet);

    const lane = this.lanes.get(flow), [first, last] = this.#gutters(flow).map((i) => this.bands[i].gutter + laneGap * lane);
    // Lanes stand as far apart as the margin allows, and clear of the arrows that lead out.
    const spread = (room) => lane * Math.min(laneGap, room / largest([...this.lanes.values()], 1));
    const hasExit = this.flows.some(({ from, to }) => to === outside && this.cards.get(from)?.column === a.column);
    const right = a.column.right + (hasExit ? 40 + spread(10) : 14 + spread(33)), left = b.column.left - 26 - spread(22), side = 6 + 2 * lane;
    return [
      a.outlet, { x: right, y: a.outlet.y }, { x: right, y: first },
      ...(first === last ? [] : [{ x: side, y: first }, { x: side, y: last }]),
      { x: left, y: last }, { x: left, y: b.inlet.y }, b.inlet,
    ];
  }
}

// curve runs level up to from, bends over to to, and runs level again.
function curve(start, from, to, end) {
  const bend = Array.from({ length: 13 }, (_, i) => {
    const share = i / 12;
    return { x: from.x + 4 + (to.x - from.x - 8) * share, y: from.y + (to.y - from.y) * share * share * (3 - 2 * share) };
  });
  return [start, ...bend, end];
}

// rankCards puts each card one column behind the last that feeds it. Of the
// flows that would close a circle, the lightest is taken to lead back.
function rankCards(cards, flows) {
  const feeders = new Map(cards.map((card) => [card.station, []]));
  const reaches = (from, to, seen = new Set()) => from === to || (!seen.has(to) && feeders.get(to).some((feeder) => reaches(from, feeder, seen.add(to))));
  const order = new Map(cards.map((card, i) => [card.station, card.station.kind === "area" ? -1 : i]));
  const entrances = new Set(flows.filter((flow) => flow.from === outside).map((flow) => flow.to));
  // Round a loop all flows are about equal, and then the model's own order decides.
  const weight = ({ from, to, count }) => count * (order.get(from) < order.get(to) ? 1.5 : 1) * (entrances.has(to) && !entrances.has(from) ? 0.4 : 1);
  const inner = flows.filter(({ from, to }) => feeders.has(from) && feeders.has(to));
  for (const { from, to } of inner.sort((a, b) => weight(b) - weight(a))) {
    if (!reaches(to, from)) feeders.get(to).push(from);
  }

  const ranks = new Map();
  const rank = (station) => entry(ranks, station, () => largest(feeders.get(station).map((feeder) => rank(feeder) + 1)));
  const linked = new Set([...entrances, ...inner.flatMap(({ from, to }) => [from, to])]);
  const columns = [];
  for (const card of cards.filter(({ station }) => linked.has(station))) (columns[rank(card.station)] ??= []).push(card);

  // Each card stands about as high as those that feed it, which saves crossings.
  const height = new Map();
  for (const column of columns) {
    const mean = ({ station }) => feeders.get(station).reduce((sum, feeder) => sum + height.get(feeder), 0) / (feeders.get(station).length || 1);
    column.sort((a, b) => mean(a) - mean(b)).forEach((card, i) => height.set(card.station, (i + 0.5) / column.length));
  }
  return [...columns, ...cards.filter(({ station }) => !linked.has(station)).map((card) => [card])];
}
