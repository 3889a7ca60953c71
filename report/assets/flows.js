// Finds out where each entity is drawn in each of its states, and counts the
// traffic between stations.
//
// An entity is in its line if it has one, and otherwise at the resource that it
// got last. One that is at no station is on its way to the next or, if it goes
// nowhere, in the area of its kind.

const outside = { kind: "outside", name: "", key: "" };

// traceFlows gives each state its claim or its journey, and returns the flows.
function traceFlows(run) {
  const flows = new Map(), areas = new Map();
  const flowOf = (from, to) => entry(entry(flows, from, () => new Map()), to, () => ({ from, to, count: 0 }));
  for (const entity of run.entities) {
    entity.born = entity.states.find((state) => state.status || state.move || state.time === entity.died)?.time ?? Infinity;
  }
  const passing = findPassing(run);
  const itineraries = run.entities.map((entity) => itinerary(entity, run, passing.has(entity.family), flowOf));
  const likelyNext = findLikelyNext(run.entities, itineraries);

  run.entities.forEach((entity, n) => {
    const stops = itineraries[n];
    stops.forEach((stop, i) => {
      if (stop.station) return;
      const from = stops[i - 1]?.station, to = i + 1 < stops.length || entity.died < Infinity ? stops[i + 1]?.station : likelyNext(entity.family, from);
      if (from && to && from !== to && stop.states.every((state) => state.status === "scheduled")) {
        const end = stop.to < Infinity ? stop.to : 2 * run.end - stop.from;
        const journey = { flow: flowOf(from, to), start: stop.from, duration: end - stop.from };
        for (const state of stop.states) state.journey = journey;
      } else {
        stop.station = entry(areas, entity.family, () => newStation("area", entity.family));
        stop.station.stays.push(stop);
        for (const state of stop.states) state.claim = stop;
      }
    });
    countFlows(stops, passing.has(entity.family), flowOf);
    entity.lastStop = stops.findLast(({ station }) => station && station !== outside);
  });
  run.stations.push(...areas.values());
  return [...flows.values()].flatMap((row) => [...row.values()]);
}

// findPassing returns the kinds of entity that mostly come or go. The others belong to the place.
function findPassing({ entities, start }) {
  const votes = new Map();
  for (const { family, born, died } of entities) {
    if (born < Infinity) votes.set(family, (votes.get(family) ?? 0) + (born > start || died < Infinity ? 1 : -1));
  }
  return new Set([...votes.keys()].filter((family) => votes.get(family) >= 0));
}

// itinerary lists an entity's stops. One that has no station is a time between stations.
function itinerary(entity, run, passing, flowOf) {
  const stops = passing && !(run.late && entity.born === run.start) ? [{ station: outside }] : [];
  const stopAt = (station, how) => {
    station.visited = true;
    if (stops.at(-1)?.station === station) stops.at(-1).lastHow = how;
    else stops.push({ station, how, lastHow: how });
  };
  let gap = null;
  for (const state of entity.states.filter(({ time }) => time >= entity.born)) {
    if (gap) gap.to = state.time;
    for (const { station, how, at } of state.visits) {
      // Whoever is at a resource stays there, and it is the goods that travel.
      if (at && how === "put") flowOf(at, station).count++;
      else if (at && how === "get") flowOf(station, at).count++;
      else if (station.kind !== "state" || stops.at(-1)?.station === station) stopAt(station, how);
    }
    if (state.time === entity.died) break;
    const free = !state.move && !state.carrier;
    const wait = state.lines.find(({ station }) => station.kind !== "state") ?? state.lines[0];
    state.claim = free ? wait ?? state.holds.at(-1) : undefined;
    if (state.claim && !(wait && state.holds.length && wait.station.kind !== "resource")) {
      const fromStock = wait && !["resource", "state"].includes(wait.station.kind);
      stopAt(state.claim.station, !fromStock ? "hold" : wait.rank[0] === putLine ? "put" : "get");
    }
    if (state.claim || !free) {
      gap = null;
      continue;
    }
    if (!gap || stops.at(-1) !== gap) stops.push((gap = { from: state.time, states: [] }));
    gap.to = Infinity;
    gap.states.push(state);
  }
  if (passing && entity.died < Infinity) stops.push({ station: outside });
  return stops;
}

// findLikelyNext is for those who are between stations when the recording ends.
function findLikelyNext(entities, itineraries) {
  const counts = new Map();
  const of = (family, from) => entry(entry(counts, family, () => new Map()), from, () => new Map());
  itineraries.forEach((stops, n) => stops.forEach((stop, i) => {
    if (stop.station || !stops[i + 1]) return;
    const next = of(entities[n].family, stops[i - 1]?.station);
    next.set(stops[i + 1].station, (next.get(stops[i + 1].station) ?? 0) + 1);
  }));
  return (family, from) => [...of(family, from)].sort((a, b) => b[1] - a[1])[0]?.[0];
}

const isLoss = (how) => how === "giveUp" || how === "reject";

function countFlows(stops, passing, flowOf) {
  let from = null, traveled = false;
  for (const to of stops) {
    if (!to.station) {
      traveled = true;
      continue;
    }
    // A worker who goes back for more carries nothing, and that arrow would hide the direction of the work.
    const emptyHanded = from && !passing && !traveled &&
      (from.lastHow === "put" ? to.how === "get" || to.station.kind === "area" : from.station.kind === "area" && to.how === "get");
    const lost = from && !traveled && isLoss(from.lastHow) && to.station === outside;
    // An arrow for those who change lines would put parallel stations in a row.
    if (from && from.station !== to.station && !emptyHanded && !lost && to.how !== "switch") flowOf(from.station, to.station).count++;
    [from, traveled] = [to, false];
  }
}
