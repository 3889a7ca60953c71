// Draws the model as it is after the film's current step.

const maxEntries = 100;
const maxChips = 24;

class Stage {
  constructor(film) {
    this.film = film;
    // A card that came and went would make the others jump.
    this.everElsewhere = film.steps.some(({ changes = [] }) => elsewhere(changes).some((tile) => tile.status !== "requesting"));
  }

  draw() {
    const { film } = this;
    this.fresh = new Set(film.position > 0 ? film.step.changes?.map((tile) => tile.id) : []);
    const tiles = film.select(() => true);
    const others = elsewhere(tiles);
    this.statusOf = new Map(tiles.filter((tile) => tile.role === "process").map((tile) => [tile.name, tile.status]));

    const ofObject = film.objects.map(() => ({ gauge: [], holder: [], waiter: [], item: [] }));
    for (const tile of tiles) ofObject[tile.object ?? 0]?.[tile.role]?.push(tile);

    this.#drawHappened();
    this.#drawFuture(tiles.filter((tile) => tile.rank && (tile.role === "process" || tile.role === "callback")));
    byId("objects").replaceChildren(
      ...film.objects.flatMap((object, i) => (ofObject[i].gauge.length ? [this.#objectCard(object, ofObject[i])] : [])),
      ...(this.everElsewhere || others.length ? [this.#elsewhereCard(others)] : []),
    );
  }

  #drawHappened() {
    const { position, skipped, step } = this.film;
    const lines = (step.lines ?? []).map(([process, action, detail, source]) =>
      element("li", "",
        element("span", "name", process), element("strong", "", action),
        element("span", "detail", detail), element("span", "source", source.split("/").at(-1))));
    if (step.more) lines.push(element("li", "empty", `and ${formatCount(step.more)} more`));
    if (position === 0 && skipped) lines.push(element("li", "empty", `${formatCount(skipped)} events have led to this state.`));
    byId("happened-title").textContent = position > 0 ? "What just happened" : skipped ? "So far" : "Set-up";
    byId("happened").replaceChildren(...lines);
  }

  #drawFuture(entries) {
    const rows = entries.slice(0, maxEntries).map((tile) =>
      element("tr", this.#freshClass(tile),
        element("td", "", formatNumber(tile.rank[0])),
        element("td", "", tile.status && swatch(tile.status), element("span", "name", tile.name)),
        element("td", "", [describeEntry(tile), describePriority(tile.rank[1])].filter(Boolean).join(", "))));
    if (entries.length > maxEntries || entries.length === 0) {
      const cell = element("td", "empty", entries.length ? `and ${formatCount(entries.length - maxEntries)} more` : "Nothing is left to run.");
      cell.colSpan = 3;
      rows.push(element("tr", "", cell));
    }
    byId("future-count").textContent = `${formatCount(entries.length)} ${entries.length === 1 ? "entry" : "entries"}`;
    byId("future").replaceChildren(...rows);
  }

  #objectCard({ kind, title, subtitle }, { gauge: [gauge], holder, waiter, item }) {
    const { level = 0, capacity, note = "" } = gauge;
    const amount = formatNumber(level) + (capacity === undefined ? "" : ` of ${formatNumber(capacity)}`);
    const reading = kind === "state" ? `= ${note}` : `${amount} ${kind === "resource" ? "in use" : "inside"}`;
    return element("div", "card object",
      element("h3", "", element("span", "name", title), element("small", "", subtitle), element("span", "reading", reading)),
      kind !== "state" && capacity !== undefined && gaugeBar(level, capacity),
      kind === "resource" && this.#row("holding", holder, "nobody"),
      (kind === "store" || kind === "queue") && this.#row("items", item, "none"),
      kind !== "queue" && this.#row("waiting", waiter, "nobody"));
  }

  #elsewhereCard(processes) {
    const card = element("div", "card",
      element("h3", "", "Elsewhere", element("small", "", "not scheduled, and in no line")),
      this.#row("processes", processes, "none"));
    card.id = "elsewhere";
    return card;
  }

  #row(label, tiles, ifEmpty) {
    const chips = tiles.slice(0, maxChips).map((tile) => this.#chip(tile));
    if (tiles.length > maxChips) chips.push(element("li", "empty", `and ${formatCount(tiles.length - maxChips)} more`));
    if (tiles.length === 0) chips.push(element("li", "empty", ifEmpty));
    const list = element("ol", `chips ${label}`, ...chips);
    list.setAttribute("aria-label", label);
    return element("div", "row", element("span", "", label), list);
  }

  #chip(tile) {
    const status = tile.role === "item" ? undefined : this.statusOf.get(tile.name);
    const notes = tile.role === "process"
      ? [status, tile.note?.startsWith("for ") && status === "waiting" && tile.note].filter(Boolean).join(" ")
      : [describeAmount(tile), status === "interrupted" && status, describePriority(tile.rank?.[1])].filter(Boolean).join(", ");
    return element("li", `chip ${tile.role} ${this.#freshClass(tile)}`,
      status && swatch(status), element("span", "name", tile.name), notes && element("small", "", notes));
  }

  #freshClass(tile) { return this.fresh.has(tile.id) ? "fresh" : ""; }
}

// elsewhere returns the processes that no other panel has a place for.
function elsewhere(tiles) {
  const inLine = new Set(tiles.filter((tile) => tile.role === "waiter").map((tile) => tile.name));
  return tiles.filter((tile) => tile.role === "process" && !tile.rank && !inLine.has(tile.name));
}

function gaugeBar(level, capacity) {
  const fill = element("div");
  fill.style.width = percent(level > 0 ? level / capacity : 0);
  return element("div", "gauge", fill);
}

function describeEntry({ role, status, note = "" }) {
  if (role === "callback") return "fires";
  return status === "scheduled" ? note : `times out ${note.replace(/^for /, "on ")}`;
}

function describeAmount({ role, level, note }) {
  const amount = level !== undefined && level !== 1 && formatNumber(level);
  if (role === "waiter" && note?.startsWith("to ")) return [note, amount].filter(Boolean).join(" ");
  return [amount && `×${amount}`, note].filter(Boolean).join(", ");
}

// The library keeps the two extreme priorities for entries of its own.
function describePriority(priority) {
  if (!priority) return "";
  if (Math.abs(priority) >= 2 ** 63) return priority < 0 ? "ahead of all others" : "after all others";
  return `priority ${priority}`;
}
