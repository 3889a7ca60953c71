// A lane for each process, colored by its status, station or mode. It shows one
// window of time, which turns like a page when the clock leaves it.

const comfortableLanes = 24;
const comfortableSpans = 400;
const maxZoom = 2 ** 20;

class Timeline {
  #window = null;
  #rows = new Map();

  constructor(film, clock, run, onSeek) {
    Object.assign(this, { film, clock, run });
    this.start = film.steps[0].time;
    this.length = film.steps[film.last].time - this.start || 1;
    this.#colorBy("status");
    this.zoom = this.#comfortableZoom();

    byId("lane-color").disabled = !run;
    byId("lane-color").addEventListener("change", ({ target }) => {
      this.#colorBy(target.value);
      this.draw(this.time);
    });
    byId("zoom-in").addEventListener("click", () => this.#setZoom(this.zoom * 2));
    byId("zoom-out").addEventListener("click", () => this.#setZoom(this.zoom / 2));
    byId("zoom-all").addEventListener("click", () => this.#setZoom(1));
    byId("lanes").addEventListener("click", (event) => {
      const { left, width } = byId("overlay").getBoundingClientRect();
      const { from, to } = this.#window;
      if (event.clientX >= left) onSeek(film.positionAt(from + ((to - from) * (event.clientX - left)) / width));
    });
  }

  #colorBy(by) {
    const end = this.start + this.length;
    const { lanes, keys } = by === "status" ? statusLanes(this.film.steps, end) : entityLanes(this.run, by, end);
    this.lanes = lanes;
    this.#window = null;
    byId("legend").replaceChildren(...keys);
  }

  #comfortableZoom() {
    const spans = this.lanes.reduce((sum, lane) => sum + lane.spans.length, 0);
    const busiest = this.lanes.reduce((most, lane) => Math.max(most, lane.spans.length), 0);
    const brief = this.lanes.filter(({ spans }) => spans.at(-1).to - spans[0].from < this.length / 4).length;
    const crowding = Math.max(1, brief / comfortableLanes, spans / comfortableSpans, busiest / 60);
    return 2 ** Math.ceil(Math.log2(crowding));
  }

  #setZoom(zoom) {
    this.zoom = clamp(zoom, 1, maxZoom);
    this.draw(this.time);
  }

  draw(time) {
    this.time = time;
    const { lines } = this.film.step;
    const width = this.length / this.zoom;
    const page = clamp(Math.floor((time - this.start) / width), 0, this.zoom - 1);
    const from = this.start + page * width;
    if (this.#window?.from !== from || this.#window.to !== from + width) this.#drawWindow(from, from + width);

    byId("now").style.left = `min(${percent((time - from) / width)}, 100% - 2px)`;
    byId("lanes").querySelector(".fresh")?.classList.remove("fresh");
    const row = this.film.position > 0 && this.#rows.get(lines?.[0][0]);
    if (row) {
      row.classList.add("fresh");
      reveal(row, byId("lanes-view"));
    }
    for (const id of ["zoom-out", "zoom-all"]) byId(id).setAttribute("aria-disabled", this.zoom === 1);
  }

  #drawWindow(from, to) {
    this.#window = { from, to };
    this.#rows.clear();
    const share = (time) => (time - from) / (to - from);
    const rows = document.createDocumentFragment();
    for (const { name, spans } of this.lanes) {
      const visible = spans.filter((span) => span.from <= to && (span.to > from || span.from === from));
      if (visible.length === 0) continue;
      const label = element("span", "name", name);
      label.title = name;
      const row = element("div", "lane", label, element("div", "track", ...visible.map((span) => spanBar(span, share))));
      this.#rows.set(name, rows.appendChild(row));
    }
    const now = Object.assign(element("div"), { id: "now" });
    byId("lanes").replaceChildren(rows, Object.assign(element("div", "", now), { id: "overlay" }));
    const most = Math.max(4, Math.floor(byId("axis").clientWidth / 110));
    byId("axis").replaceChildren(element("div", "", ...this.clock.ticks(from, to, most).map(({ time, label }) => {
      const tick = element("span", "", label);
      tick.style.left = percent(share(time));
      return tick;
    })));
  }
}

// statusLanes returns, for each process, the spans between changes of its tile.
function statusLanes(steps, end) {
  const lanes = new Map();
  const open = new Map();
  for (const { time, changes = [] } of steps) {
    for (const { id, role, name = "", status } of changes) {
      if (open.has(id)) open.get(id).to = time;
      open.delete(id);
      if (role !== "process") continue;
      if (!lanes.has(name)) lanes.set(name, { name, spans: [] });
      open.set(id, { from: time, to: end, label: status, className: statusClass(status) });
      lanes.get(name).spans.push(open.get(id));
    }
  }
  for (const lane of lanes.values()) {
    const lasting = lane.spans.filter((span) => span.to > span.from);
    lane.spans = lasting.length ? lasting : lane.spans.slice(-1);
  }
  const used = new Set([...lanes.values()].flatMap((lane) => lane.spans.map((span) => span.label)));
  return { lanes: [...lanes.values()], keys: statuses.filter((s) => used.has(s)).map((s) => element("li", "", swatch(s), s)) };
}

// entityLanes takes the spans from the animation, which knows stations and modes. Waiting is hatched.
function entityLanes(run, by, end) {
  const coloring = new Coloring([run], by), lanes = new Map();
  for (const entity of run.entities.filter(({ born }) => born <= end)) {
    const { spans } = entry(lanes, entity.name, () => ({ name: entity.name, spans: [] }));
    entity.states.forEach((state, i) => {
      if (!state.status || state.time === entity.died || state.time > end) return;
      const to = Math.min(entity.states[i + 1]?.time ?? end, end), waits = state.lines.length > 0;
      const label = (coloring.classOf(entity, state) || `no ${by}`) + (waits ? ", waiting" : "");
      if (spans.at(-1)?.label === label && spans.at(-1).to === state.time) spans.at(-1).to = to;
      else spans.push({ from: state.time, to, label, color: coloring.of(entity, state), className: waits ? "status hatched" : "status" });
    });
  }
  const hatched = element("li", "", element("span", "swatch status hatched"), "waiting");
  return { lanes: [...lanes.values()], keys: [...coloring.keys.map(colorKey), hatched] };
}

function spanBar({ from, to, label, className, color = "" }, share) {
  const width = Math.min(share(to), 1) - Math.max(share(from), 0);
  const bar = element("div", className + (width > 0.005 ? " parted" : ""));
  bar.style.backgroundColor = color;
  bar.style.marginLeft = percent(share(from));
  bar.style.width = percent(width);
  bar.title = `${label} from ${formatNumber(from)} to ${formatNumber(to)}`;
  return bar;
}

// reveal scrolls the view alone; scrollIntoView would move the page as well.
function reveal(row, view) {
  const room = view.clientHeight - byId("axis").offsetHeight;
  if (row.offsetTop < view.scrollTop || row.offsetTop + row.offsetHeight > view.scrollTop + room) {
    view.scrollTop = row.offsetTop - room / 2;
  }
}
