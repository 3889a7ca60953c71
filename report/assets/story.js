// The animation in words: the story of the entity that is followed, and a table
// of who is where.

const maxStoryLines = 60, maxNames = 30;

function tellStory(entity, run, clock) {
  let joined = new Map();
  const lines = [{ time: entity.born, text: run.late && entity.born === run.start ? "is there when the recording begins" : "starts" }];
  for (const { time, what, part, amount, text } of entity.story) {
    const waited = time > joined.get(part) ? `, after waiting ${clock.duration(time - joined.get(part))}` : "";
    const some = amount === 1 && part.kind !== "container" ? "" : `${formatAmount(amount ?? 0)} of `;
    const goods = part?.kind === "container" ? formatAmount(amount ?? 0) : "an item";
    if (what === "join" && joined.has(part) && part.kind === "resource") continue; // it only changed its place
    if (what === "join") joined.set(part, time);
    else if (what === "switch") joined = new Map([[part, Math.min(...joined.values(), time)]]);
    else if (part) joined.delete(part);
    lines.push({
      time,
      text: {
        join: `waits for ${part?.name}`,
        hold: `gets ${some}${part?.name}${waited}`,
        release: `releases ${some}${part?.name}`,
        put: `puts ${goods} into ${part?.name}${waited}`,
        get: `takes ${goods} from ${part?.name}${waited}`,
        giveUp: `gives up on ${part?.name}${waited}`,
        reject: `is turned away from ${part?.name}`,
        preempt: `is put out of ${part?.name}`,
        switch: `changes to the line for ${part?.name}`,
        server: `is served by ${text}`,
        passive: "goes to sleep",
        interrupted: "is interrupted",
        mode: text ? `is now: ${text}` : "has no mode any more",
        ride: `boards ${text}`,
        note: text,
        end: `leaves after ${clock.duration(time - entity.born)}${text ? ` (${text})` : ""}`,
      }[what],
    });
  }
  return lines;
}

class Story {
  #told = [];
  #shown = "";

  constructor(runs, clock) { Object.assign(this, { runs, clock }); }

  // follow looks for the name in every run. With the same random numbers it is the same person in each.
  follow(name) {
    this.name = name;
    this.#told = this.runs.map((run) =>
      run.entities.filter((entity) => entity.name === name && entity.born < Infinity).flatMap((entity) => tellStory(entity, run, this.clock)));
  }

  draw(time, resolution) {
    const counts = this.#told.map((lines) => countUntil(lines, time));
    const shown = JSON.stringify([this.name, counts]);
    if (shown === this.#shown) return;
    this.#shown = shown;
    byId("story").replaceChildren(...(this.name === undefined ? [] : this.runs.map((run, n) => {
      const first = clamp(counts[n] - maxStoryLines / 2, 0, Math.max(this.#told[n].length - maxStoryLines, 0));
      const items = this.#told[n].slice(first, first + maxStoryLines).map((line, i) =>
        element("li", first + i >= counts[n] ? "later" : first + i === counts[n] - 1 ? "latest" : "",
          element("span", "when", this.clock.time(line.time, resolution)), element("span", "", line.text)));
      const list = element("ol", "scroll", ...(items.length ? items : [element("li", "later", "is not in this run")]));
      return element("div", "", element("h3", "", this.name, this.runs.length > 1 && element("small", "", run.name)), list);
    })));
    for (const line of byId("story").querySelectorAll(".latest")) line.parentNode.scrollTop = line.offsetTop - line.parentNode.clientHeight / 2;
  }
}

function drawWhereabouts(panes) {
  const names = (members) => members.slice(0, maxNames).map(({ entity }) => entity.name).join(", ") +
    (members.length > maxNames ? ` and ${formatCount(members.length - maxNames)} more` : "");
  const row = (...cells) => element("tr", "", ...cells.map((text) => element("td", "", text)));
  byId("whereabouts").replaceChildren(...panes.flatMap(({ run, scene }) => {
    const underWay = scene.present.filter(({ state }) => !state.claim);
    return [
      ...(panes.length > 1 ? [element("tr", "", Object.assign(element("th", "", run.name), { colSpan: 4 }))] : []),
      ...[...scene.stations].map(([station, { reading, line, inside }]) =>
        row(station.name, [describeReading(station, reading, inside.length), ...describeLosses(reading)].join(", "), names(inside), names(line))),
      ...(underWay.length ? [row("between stations", `${formatCount(underWay.length)} here`, names(underWay), "")] : []),
    ];
  }));
}
