// A lane for each process, colored by its status. It shows one window of
// time, which turns like a page when the clock leaves it.

const comfortableLanes = 24;
const comfortableSpans = 400;
const maxZoom = 2 ** 20;

class Timeline {
  #window = null;
  #rows = new Map();

  constructor(film, onSeek) {
    this.film = film;
    this.start = film.steps[0].time;
    this.length = film.steps[film.last].time - this.start || 1;
    this.lanes = buildLanes(film.steps, this.start + this.length);
    this.zoom = this.#comfortableZoom();

    const used = new Set(this.lanes.flatMap((lane) => lane.spans.map((span) => span.status)));
    byId("legend").replaceChildren(...statuses.filter((s) => used.has(s)).map((s) => element("li", "", swatch(s), s)));
    byId("lanes").addEventListener("click", (event) => {
      const { left, width } = byId("overlay").getBoundingClientRect();
      const { from, to } = this.#window;
      if (event.clientX >= left) onSeek(film.positionAt(from + ((to - from) * (event.clientX - left)) / width));
    });
  }

  #comfortableZoom() {
    const spans = this.lanes.reduce((sum, lane) => sum + lane.spans.length, 0);
    const busiest = this.lanes.reduce((most, lane) => Math.max(most, lane.spans.length), 0);
    const brief = this.lanes.filter(({ spans }) => spans.at(-1).to - spans[0].from < this.length / 4).length;
    const crowding = Math.max(1, brief / comfortableLanes, spans / comfortableSpans, busiest / 60);
    return 2 ** Math.ceil(Math.log2(crowding));
  }

  setZoom(zoom) {
    this.zoom = Math.min(Math.max(zoom, 1), maxZoom);
    this.draw();
  }

  draw() {
    const { time, lines } = this.film.step;
    const width = this.length / this.zoom;
    const page = Math.min(Math.floor((time - this.start) / width), this.zoom - 1);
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
    byId("axis").replaceChildren(element("div", "", ...roundTimes(from, to).map((time) => {
      const tick = element("span", "", String(Number(time.toPrecision(12))));
      tick.style.left = percent(share(time));
      return tick;
    })));
  }
}

// buildLanes returns, for each process, the spans between changes of its tile.
function buildLanes(steps, end) {
  const lanes = new Map();
  const open = new Map();
  for (const { time, changes = [] } of steps) {
    for (const { id, role, name = "", status } of changes) {
      if (open.has(id)) open.get(id).to = time;
      open.delete(id);
      if (role !== "process") continue;
      if (!lanes.has(name)) lanes.set(name, { name, spans: [] });
      open.set(id, { from: time, to: end, status });
      lanes.get(name).spans.push(open.get(id));
    }
  }
  for (const lane of lanes.values()) {
    const lasting = lane.spans.filter((span) => span.to > span.from);
    lane.spans = lasting.length ? lasting : lane.spans.slice(-1);
  }
  return [...lanes.values()];
}

function spanBar({ from, to, status }, share) {
  const width = Math.min(share(to), 1) - Math.max(share(from), 0);
  const bar = element("div", statusClass(status) + (width > 0.005 ? " parted" : ""));
  bar.style.left = percent(share(from));
  bar.style.width = percent(width);
  bar.title = `${status} from ${formatNumber(from)} to ${formatNumber(to)}`;
  return bar;
}

function roundTimes(from, to) {
  const most = Math.max(4, Math.floor(byId("axis").clientWidth / 110));
  const rough = (to - from) / most;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * ([1, 2, 5].find((factor) => factor * unit >= rough) ?? 10);
  return Array.from({ length: most + 1 }, (_, i) => (Math.ceil(from / step) + i) * step).filter((time) => time < to);
}

// reveal scrolls the view alone; scrollIntoView would move the page as well.
function reveal(row, view) {
  const room = view.clientHeight - byId("axis").offsetHeight;
  if (row.offsetTop < view.scrollTop || row.offsetTop + row.offsetHeight > view.scrollTop + room) {
    view.scrollTop = row.offsetTop - room / 2;
  }
}
