// The buttons, the slider and the keys that move through the film.

class Controls {
  #timer = null;
  #section = watchVisibility(byId("player"));
  // Drawn out of sight, these would cost more than the whole animation.
  #stagePanels = watchVisibility(byId("objects"), byId("future-card"), byId("happened-card"));
  #timelineCard = watchVisibility(byId("timeline"));
  #drawnAt = 0;

  // run is the animation's recording of the same run, if there is one.
  constructor(film, clock, run, onMove) {
    Object.assign(this, { film, clock, onMove });
    this.stage = new Stage(film);
    this.timeline = new Timeline(film, clock, run, (position) => this.go(position));
    const slider = byId("position");
    slider.max = film.last;
    slider.addEventListener("input", () => this.go(slider.valueAsNumber));
    byId("first").addEventListener("click", () => this.go(0));
    byId("back").addEventListener("click", () => this.go(film.position - 1));
    byId("next").addEventListener("click", () => this.go(film.position + 1));
    byId("last").addEventListener("click", () => this.go(film.last));
    byId("play").addEventListener("click", () => this.toggle());
    byId("speed").addEventListener("change", () => this.playing && this.#play());
    document.addEventListener("keydown", (event) => this.#onKey(event));
  }

  get playing() { return this.#timer !== null; }

  // go is a move by hand, which ends playing.
  go(position) {
    this.#pause();
    this.#show(position);
  }

  // follow goes along with the animation. While that runs, the panels are
  // drawn only as often as one could read them.
  follow(time, atRest) {
    if (!atRest && !this.playing && !this.#section.visible) return;
    this.#pause();
    if (atRest || performance.now() - this.#drawnAt > 200) this.#draw(this.film.positionAt(time), false, atRest || this.#stagePanels.visible);
    if (atRest || this.#timelineCard.visible) this.timeline.draw(time);
    byId("outrun").hidden = !(this.film.cut && time > this.film.steps.at(-1).time);
  }

  toggle() {
    if (this.playing) return this.go(this.film.position);
    this.#play();
    this.#show(this.film.position === this.film.last ? 0 : this.film.position + 1);
  }

  #play() {
    clearInterval(this.#timer);
    this.#timer = setInterval(() => this.#show(this.film.position + 1), 1000 / Number(byId("speed").value));
  }

  #pause() {
    clearInterval(this.#timer);
    this.#timer = null;
  }

  #show(position) {
    const nearby = Math.abs(position - this.film.position) < 20;
    this.#draw(position, true);
    this.timeline.draw(this.film.step.time);
    byId("outrun").hidden = true;
    this.onMove(this.film.step.time, nearby);
  }

  #draw(position, aloud, withStage = true) {
    const { film } = this;
    film.seek(position);
    if (film.position === film.last) this.#pause();

    const clock = formatNumber(film.step.time);
    const total = formatCount(film.skipped + film.last) + (film.cut ? " shown" : "");
    const counter = `event ${formatCount(film.skipped + film.position)} of ${total}`;
    byId("clock").textContent = clock;
    if (this.clock.calendar) byId("date").textContent = this.clock.time(film.step.time, second / this.clock.calendar.unit);
    byId("counter").textContent = counter;
    byId("position").value = film.position;
    byId("position").setAttribute("aria-valuetext", `${counter}, time ${clock}`);
    byId("play").textContent = this.playing ? "Pause" : "Play";
    // A button that was really disabled would lose the keyboard's focus.
    for (const id of ["first", "back"]) byId(id).setAttribute("aria-disabled", film.position === 0);
    for (const id of ["next", "last"]) byId(id).setAttribute("aria-disabled", film.position === film.last);
    if (aloud && !this.playing) {
      byId("spoken").textContent = `Time ${clock}. ${(film.step.lines ?? []).map((line) => line.slice(0, 3).join(" ")).join(". ")}`;
    }
    if (withStage) this.stage.draw();
    this.#drawnAt = performance.now();
  }

  // Keys work while the player is in view, unless the focus has its own use for them.
  #onKey(event) {
    const { top, bottom } = byId("player").getBoundingClientRect();
    const { target } = event;
    const taken = event.defaultPrevented || target.matches("select") || (target.matches(".scroll") && target.scrollWidth > target.clientWidth);
    if (event.ctrlKey || event.metaKey || event.altKey || taken || top > innerHeight || bottom < 0) return;
    const { film } = this;
    const action = {
      ArrowLeft: () => this.go(event.shiftKey ? film.previousTime() : film.position - 1),
      ArrowRight: () => this.go(event.shiftKey ? film.nextTime() : film.position + 1),
      p: () => this.toggle(),
      P: () => this.toggle(),
      "+": () => byId("zoom-in").click(),
      "-": () => byId("zoom-out").click(),
    }[event.key];
    if (action) {
      event.preventDefault();
      action();
    }
  }
}
