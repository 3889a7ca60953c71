// The animation's clock and its controls.

const secondsPerStay = 2.5; // on the wall, for a typical stay at the speed that is chosen at first

class Animation {
  playing = false;

  #frame = null;
  #lastFrame = 0;
  #owed = 0; // seconds on the wall that the clock has yet to follow
  #stopVideo = null;
  #calm = matchMedia("(prefers-reduced-motion: reduce)");

  constructor(runs, pictures, clock, onTime) {
    Object.assign(this, { runs, clock, onTime });
    this.start = this.time = Math.min(...runs.map((run) => run.start));
    this.end = Math.max(...runs.map((run) => run.end));
    this.story = new Story(runs, clock);
    this.screen = new Screen(byId("animation-canvas"), runs, pictures.map((url) => url && this.#loadPicture(url)));
    this.#offerSpeeds();
    byId("animation-color").value = ["mode", "name", "priority"].find((by) => new Coloring(runs, by).keys.length > 1) ?? "name";
    this.#recolor();
    this.#listen();
    this.#fit();
    for (const name of new Set(runs.flatMap(unknownNames))) this.#warn(`The floor plan names “${name}”, but nothing in this run is called that.`);
  }

  get speed() { return Number(byId("animation-speed").value); }

  #listen() {
    const canvas = byId("animation-canvas"), slider = byId("animation-time");
    Object.assign(slider, { min: this.start, max: this.end });
    slider.addEventListener("input", () => this.go(slider.valueAsNumber));
    byId("animation-play").addEventListener("click", () => this.toggle());
    byId("animation-video").addEventListener("click", () => (this.#stopVideo ? this.pause() : this.#record()));
    byId("animation-color").addEventListener("change", () => (this.#recolor(), this.#paint(0)));
    byId("animation-table").addEventListener("toggle", () => drawWhereabouts(this.screen.panes));
    byId("animation").addEventListener("keydown", (event) => this.#onKey(event));
    // A click would come too late for one who is moving.
    canvas.addEventListener("pointerdown", (event) => this.#follow(this.screen.entityAt(event)?.name));
    canvas.addEventListener("pointermove", (event) => (canvas.title = this.screen.entityAt(event)?.name ?? ""));
    addEventListener("resize", () => !this.#stopVideo && this.#width !== canvas.parentNode.clientWidth && this.#fit());
  }

  #width = 0;

  #fit(withFooter) {
    this.#width = byId("animation-canvas").parentNode.clientWidth;
    this.screen.fit(Math.max(this.#width, 200), withFooter);
    this.#paint();
  }

  #loadPicture(src) {
    const picture = Object.assign(new Image(), { src });
    picture.addEventListener("load", () => (this.screen.paintBackdrop(), this.#paint(0)));
    picture.addEventListener("error", () => this.#warn("The floor plan's picture is damaged, and is left out."));
    return picture;
  }

  #warn(text) { byId("animation-warnings").append(element("li", "", text)); }

  #offerSpeeds() {
    const { clock } = this, length = this.end - this.start || 1;
    const stays = this.runs[0].stations.flatMap((station) => station.stays.map(({ from, to }) => to - from));
    const trips = this.runs[0].entities.flatMap(({ states }) => states.map(({ move, journey }) => (move ?? journey)?.duration));
    const lengths = [...stays, ...trips].filter((d) => d > 0 && d < Infinity).sort((a, b) => a - b);
    const typical = lengths[lengths.length >> 1] ?? length / 20;
    const usual = clock.round(Math.min(Math.max(typical / secondsPerStay, length / 3600), length / 5));
    const speeds = [clock.round(usual / 30)];
    while (speeds.length < 30 && speeds.at(-1) < Math.max(length / 10, 4 * usual)) speeds.push(clock.round(speeds.at(-1) * 1.01));
    byId("animation-speed").append(...speeds.map((speed) => new Option(`${clock.duration(speed)} / s`, speed, false, speed === usual)));
    this.resolution = usual / 2;
  }

  #recolor() {
    this.coloring = new Coloring(this.runs, byId("animation-color").value);
    const occurs = (test) => this.runs.some((run) => run.entities.some((entity) => entity.states.some((state) => state.time < entity.died && test(state))));
    byId("animation-legend").replaceChildren(...[
      ...this.coloring.keys.map(colorKey),
      occurs(isHeldUp) && element("li", "", element("span", "badge", "!"), "blocked or interrupted"),
      occurs(({ claim, lines, holds }) => claim && lines.length + holds.length > 1) && element("li", "", element("span", "swatch ghost"), "faint: keeps a place while elsewhere"),
    ].filter(Boolean));
  }

  // show is for a time that comes from elsewhere on the page.
  show(time, glide) {
    this.#setPlaying(false);
    const onward = glide && time >= this.time;
    this.time = clamp(time, this.start, this.end);
    this.#paint(onward ? 0 : undefined);
  }

  // go is a move by hand, which the rest of the page follows.
  go(time) {
    this.show(time);
    this.onTime(this.time, true);
  }

  pause() {
    this.#setPlaying(false);
    this.#paint(0);
    this.onTime(this.time, true);
  }

  toggle() {
    if (this.playing) return this.pause();
    if (this.time === this.end) this.go(this.start);
    this.#setPlaying(true);
    this.#paint(0);
  }

  #setPlaying(playing) {
    this.playing = playing;
    this.#owed = 0;
    byId("animation-play").textContent = playing ? "Pause" : "Play";
    if (playing || !this.#stopVideo) return;
    this.#stopVideo();
    this.#stopVideo = null;
    byId("animation-video").textContent = "Save video";
    this.#fit();
  }

  #tick(now) {
    // After a hidden tab or a slow frame the clock goes on from where it was.
    const seconds = clamp((now - this.#lastFrame) / 1000, 0, 0.25);
    this.#lastFrame = now;
    this.#owed += seconds;
    if (this.playing && (!this.#calm.matches || this.#owed >= 1)) {
      this.time = Math.min(this.time + this.#owed * this.speed, this.end);
      this.#owed = 0;
      if (this.time === this.end) this.#setPlaying(false);
      this.onTime(this.time, !this.playing);
    }
    this.#paint(seconds);
    this.#frame = this.playing || this.screen.moving ? requestAnimationFrame((next) => this.#tick(next)) : null;
  }

  // paint has the tokens glide for so many seconds or, with none, be in their places.
  #paint(seconds) {
    const { time, screen } = this, text = this.clock.caption(time, Math.min(this.resolution, this.speed));
    screen.paint(time, this.#calm.matches ? undefined : seconds, this.coloring, this.story.name);
    if (this.#stopVideo) screen.paintFooter(text, this.coloring.keys);
    this.story.draw(time, this.resolution);
    byId("animation-clock").textContent = text;
    byId("animation-time").value = time;
    if (!this.playing) byId("animation-time").setAttribute("aria-valuetext", text);
    if (byId("animation-table").open) drawWhereabouts(screen.panes);
    if (this.#frame === null && (this.playing || screen.moving)) {
      this.#lastFrame = performance.now();
      this.#frame = requestAnimationFrame((now) => this.#tick(now));
    }
  }

  #follow(name) {
    this.story.follow(name);
    byId("animation-spoken").textContent = name === undefined ? "" : `Following ${name}`;
    this.#paint(0);
  }

  #followNext(direction) {
    const names = [...new Set(this.screen.panes.flatMap(({ scene }) => scene.present.map(({ entity }) => entity.name)))];
    const at = names.indexOf(this.story.name);
    this.#follow(names.at(at < 0 ? Math.min(direction, 0) : (at + direction) % names.length));
  }

  #record() {
    this.#fit(true);
    try {
      const stop = startVideo(this.screen.canvas, document.querySelector("h1").textContent, (error) => this.#videoFailed(error));
      if (!this.playing) this.toggle();
      this.#stopVideo = stop;
      byId("animation-video").textContent = "Stop and save";
      this.#paint(0);
    } catch (error) {
      this.#videoFailed(error);
      this.#fit();
    }
  }

  #videoFailed(error) { this.#warn(`No video was saved: ${error.message}.`); }

  #onKey(event) {
    const { target, key, shiftKey } = event, onCanvas = target === this.screen.canvas;
    if (event.ctrlKey || event.metaKey || event.altKey || target.matches("select, .scroll")) return;
    const step = (direction) => this.go(this.time + direction * this.speed * (shiftKey ? 10 : 1));
    const action = {
      ArrowLeft: () => step(-1),
      ArrowRight: () => step(1),
      p: () => this.toggle(),
      P: () => this.toggle(),
      Escape: () => this.#follow(undefined),
      ...(onCanvas && { " ": () => this.toggle(), ArrowDown: () => this.#followNext(1), ArrowUp: () => this.#followNext(-1) }),
    }[key];
    if (action) {
      event.preventDefault();
      action();
    }
  }
}

// unknownNames returns the names in a floor plan that match nothing, which are likely to be misspelled.
function unknownNames({ plan, stations, entities, late, cut }) {
  const known = new Set([outside.name, ...stations.map(({ name }) => name), ...entities.flatMap(({ name, family }) => [name, family])]);
  // A process may be unknown only because it lived outside the recording.
  const icons = late || cut ? [] : plan.icons.keys();
  return [...plan.places.keys(), ...icons, ...plan.routes.flatMap(({ from, to }) => [from, to])].filter((name) => !known.has(name)).slice(0, 5);
}
