// One recorded run, read from the rows that rows.go describes. Each entity gets
// a list of states and each station a list of readings, so that the picture at
// any time is a matter of looking up.

// The verbs in the order of their numbers, each with the places of its texts.
const verbs = Object.entries({
  time: [], station: [0, 1, 2], reading: [6], begin: [1], look: [1, 3, 4], end: [1], note: [1],
  join: [], leave: [], hold: [], put: [], get: [], giveUp: [], reject: [], preempt: [], switch: [], server: [1],
  move: [], ride: [], size: [], place: [0], route: [0, 1], label: [0], icon: [0, 1],
});

const putLine = 2;
const smallGroup = 8, longChain = 24;
const noReading = { level: 0, capacity: 0, members: 0, gaveUp: 0, rejected: 0, value: "" };

function decode(rows) {
  const texts = [];
  return rows.map(([number, ...values]) => {
    const [verb, places] = verbs[number];
    for (const i of places) {
      if (typeof values[i] === "string") texts.push(values[i]);
      else if (i < values.length) values[i] = texts[values[i]];
    }
    return { verb, values };
  });
}

const toPoints = (numbers) => Array.from({ length: numbers.length / 2 }, (_, i) => ({ x: numbers[2 * i], y: numbers[2 * i + 1] }));

const newStation = (kind, name) => ({ kind, name, key: `${kind} ${name}`, readings: [], waits: [], stays: [] });

class Run {
  entities = [];
  endings = []; // { time, entity }
  transfers = []; // { time, entity, station, put }
  plan = { size: null, places: new Map(), routes: [], labels: new Map(), icons: new Map(), extent: [] };

  #live = [];
  #parts; // the stations as they were recorded, before they are grouped

  constructor({ name, rows, late, cut }) {
    Object.assign(this, { name, late, cut, start: rows[0][1] });
    const decoded = decode(rows);
    this.#parts = groupStations(decoded);
    this.stations = [...new Set(this.#parts.map((part) => part.station))];
    for (const { verb, values } of decoded) this.#readers[verb]?.(...values);
    this.flows = traceFlows(this);
    for (const station of this.stations) {
      station.longestLine = assignSeats(station.waits);
      station.mostInside = assignSeats(station.stays);
    }
  }

  // While the rows are read, end is the time that they have come to.
  #readers = {
    time: (time) => (this.end = time),
    reading: (i, level, capacity, members, gaveUp, rejected, value = "") => {
      const part = this.#parts[i], { readings, parts } = part.station;
      part.reading = { level, capacity: capacity < 0 ? Infinity : capacity, members, gaveUp, rejected };
      const total = { time: this.end, value };
      for (const field in part.reading) total[field] = parts.reduce((sum, { reading }) => sum + reading[field], 0);
      if (readings.at(-1)?.time === this.end) readings.pop();
      readings.push(total);
    },
    begin: (id, family, number) => {
      this.#live[id] = { name: number < 0 ? family : `${family}.${number}`, family, states: [], story: [], died: Infinity };
      this.entities.push(this.#live[id]);
    },
    look: (id, status, priority = 0, mode = "", icon = "") => {
      const state = this.#change(id);
      if (mode !== state.mode) this.#tell(id, "mode", { text: mode });
      if (status !== state.status && ["passive", "interrupted"].includes(status)) this.#tell(id, status);
      Object.assign(state, { status, priority, mode, icon });
    },
    end: (id, text) => {
      const { lines, holds } = this.#change(id), entity = this.#live[id];
      for (const claim of [...lines, ...holds]) claim.to = this.end;
      entity.died = this.end;
      this.endings.push({ time: this.end, entity });
      this.#tell(id, "end", { text });
    },
    note: (id, text) => this.#tell(id, "note", { text }),
    join: (id, i, ...rank) => {
      const state = this.#change(id), part = this.#parts[i];
      const wait = { part, station: part.station, rank, from: this.end, to: Infinity };
      part.station.waits.push(wait);
      state.lines = [...state.lines, wait];
      this.#arrive(state, part);
      this.#tell(id, "join", { part });
    },
    leave: (id, i) => {
      const state = this.#change(id), wait = state.lines.find(({ part }) => part === this.#parts[i]);
      wait.to = this.end;
      state.lines = state.lines.filter((other) => other !== wait);
    },
    hold: (id, i, amount) => {
      const state = this.#change(id), part = this.#parts[i];
      const old = state.holds.find((stay) => stay.part === part);
      if (old) old.to = this.end;
      state.holds = state.holds.filter((stay) => stay !== old);
      if (amount > 0) {
        const stay = { part, station: part.station, amount, from: this.end, to: Infinity };
        part.station.stays.push(stay);
        state.holds.push(stay);
      }
      if (amount > (old?.amount ?? 0)) {
        this.#arrive(state, part);
        this.#visit(id, i, "hold", amount);
      } else {
        this.#tell(id, "release", { part, amount: (old?.amount ?? 0) - amount });
      }
    },
    put: (id, i, amount) => this.#visit(id, i, "put", amount),
    get: (id, i, amount) => this.#visit(id, i, "get", amount),
    giveUp: (id, i) => this.#visit(id, i, "giveUp"),
    reject: (id, i) => this.#visit(id, i, "reject"),
    preempt: (id, i) => this.#tell(id, "preempt", { part: this.#parts[i] }),
    switch: (id, i) => this.#visit(id, i, "switch"),
    server: (id, text) => this.#tell(id, "server", { text }),
    move: (id, start, duration, ...numbers) => {
      const path = toPoints(numbers);
      Object.assign(this.#change(id), { move: { start, duration, path }, carrier: null });
      this.plan.extent.push(path);
    },
    ride: (id, other) => {
      Object.assign(this.#change(id), { move: null, carrier: this.#live[other] });
      this.#tell(id, "ride", { text: this.#live[other].name });
    },
    size: (x, y) => (this.plan.size = { x, y }),
    place: (name, ...numbers) => this.plan.places.set(name, this.#onPlan(numbers)),
    route: (from, to, ...numbers) => this.plan.routes.push({ from, to, path: this.#onPlan(numbers) }),
    label: (text, ...numbers) => entry(this.plan.labels, String(numbers), () => ({ at: this.#onPlan(numbers)[0], texts: [] })).texts.push({ time: this.end, text }),
    icon: (name, icon) => this.plan.icons.set(name, icon),
  };

  #onPlan(numbers) {
    this.plan.extent.push(toPoints(numbers));
    return this.plan.extent.at(-1);
  }

  // change returns the entity's state in this instant.
  #change(id) {
    const { states } = this.#live[id];
    const last = states.at(-1) ?? { status: "", priority: 0, mode: "", icon: "", lines: [], holds: [], move: null, carrier: null };
    if (last.time !== this.end) states.push({ ...last, time: this.end, visits: [] });
    return states.at(-1);
  }

  #arrive(state, part) {
    if (this.plan.places.has(part.station.name)) state.move = state.carrier = null;
  }

  #visit(id, i, how, amount) {
    const state = this.#change(id), part = this.#parts[i], { station } = part;
    state.visits.push({ station, how, at: state.holds.at(-1)?.station });
    if (how === "put" || how === "get") this.transfers.push({ time: this.end, entity: this.#live[id], station, put: how === "put" });
    this.#tell(id, how, { part, amount });
  }

  #tell(id, what, details) { this.#live[id].story.push({ time: this.end, what, ...details }); }

  // at returns who is present, and for each station its reading, its line from
  // head to tail, and who is inside.
  at(time) {
    const present = [];
    const stations = new Map(this.stations.map((station) => [station, { reading: latest(station.readings, time) ?? noReading, line: [], inside: [] }]));
    for (const entity of this.entities) {
      const state = entity.born <= time && time < entity.died && latest(entity.states, time);
      if (!state) continue;
      present.push({ entity, state });
      for (const claim of state.lines) stations.get(claim.station).line.push({ entity, state, claim });
      for (const claim of state.holds) stations.get(claim.station).inside.push({ entity, state, claim });
      if (state.claim?.station.kind === "area") stations.get(state.claim.station).inside.push({ entity, state, claim: state.claim });
    }
    for (const { line } of stations.values()) line.sort((a, b) => byRank(a.claim, b.claim) || 0);
    return { present, stations };
  }
}

// groupStations makes one station of many that differ only in their numbers,
// unless they have places of their own, or are steps of a line.
function groupStations(rows) {
  const parts = [], placed = new Set(), groups = new Map(), lastOf = [];
  for (const { verb, values } of rows) {
    if (verb === "place") placed.add(values[0]);
    if (verb === "begin") lastOf[values[0]] = null;
    if (verb === "station") {
      const [kind, name, stem] = values;
      const group = entry(groups, `${kind} ${stem}`, () => ({ stem, parts: [], entered: 0, passedOn: 0 }));
      parts.push({ kind, name, group, reading: noReading });
      group.parts.push(parts.at(-1));
    }
    if (verb === "put" || verb === "get" || (verb === "hold" && values[2] > 0)) {
      const last = lastOf[values[0]], part = (lastOf[values[0]] = parts[values[1]]);
      if (last !== part) part.group[last?.group === part.group ? "passedOn" : "entered"]++;
    }
  }
  for (const { stem, parts, entered, passedOn } of groups.values()) {
    const loose = parts.filter((part) => !placed.has(part.name));
    const merged = placed.has(stem) || loose.length > (passedOn > entered ? longChain : smallGroup);
    const whole = merged && Object.assign(newStation(parts[0].kind, stem || parts[0].kind), { parts: loose });
    for (const part of parts) part.station = (loose.includes(part) && whole) || Object.assign(newStation(part.kind, part.name), { parts: [part] });
  }
  return parts;
}

// assignSeats gives each claim the lowest seat that is free, and returns how many were needed.
function assignSeats(claims) {
  const freeFrom = [];
  for (const claim of claims.filter(({ from, to }) => to > from).sort((a, b) => a.from - b.from)) {
    claim.seat = freeFrom.findIndex((time) => time <= claim.from);
    if (claim.seat < 0) claim.seat = freeFrom.length;
    freeFrom[claim.seat] = claim.to;
  }
  return freeFrom.length;
}

// describeReading returns the words on a station's card.
function describeReading({ kind }, { level, capacity, value, members }, inside) {
  if (kind === "state") return members > 1 ? "" : `= ${value}`;
  if (kind === "area") return `${formatCount(inside)} here`;
  return formatAmount(level) + (capacity < Infinity ? ` of ${formatAmount(capacity)}` : "") + (kind === "resource" ? " in use" : " inside");
}

const describeLosses = ({ gaveUp, rejected }) =>
  [gaveUp && `${formatCount(gaveUp)} gave up`, rejected && `${formatCount(rejected)} turned away`].filter(Boolean);

// isHeldUp says whether an entity that is at a server is kept from being served.
const isHeldUp = (state) => state.status === "interrupted" || (state.status === "requesting" && state.lines.length === 0);
