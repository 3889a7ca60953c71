// The buttons, the slider and the keys that move through the film.

class Controls {
  #timer = null;

  constructor(film, onMove) {
    Object.assign(this, { film, onMove });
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
    const { film } = this;
    film.seek(position);
    if (film.position === film.last) this.#pause();

    const clock = formatNumber(film.step.time);
    const total = formatCount(film.skipped + film.last) + (film.cut ? " shown" : "");
    const counter = `event ${formatCount(film.skipped + film.position)} of ${total}`;
    byId("clock").textContent = clock;
    byId("counter").textContent = counter;
    byId("position").value = film.position;
    byId("position").setAttribute("aria-valuetext", `${counter}, time ${clock}`);
    byId("play").textContent = this.playing ? "Pause" : "Play";
    // A button that was really disabled would lose the keyboard's focus.
    for (const id of ["first", "back"]) byId(id).setAttribute("aria-disabled", film.position === 0);
    for (const id of ["next", "last"]) byId(id).setAttribute("aria-disabled", film.position === film.last);
    if (!this.playing) {
      byId("spoken").textContent = `Time ${clock}. ${(film.step.lines ?? []).map((line) => line.slice(0, 3).join(" ")).join(". ")}`;
    }
    this.onMove();
  }

  // Keys work while the player is in view, unless the focus has its own use for them.
  #onKey(event) {
    const { top, bottom } = byId("player").getBoundingClientRect();
    const { target } = event;
    const taken = target === byId("speed") || (target.matches(".scroll") && target.scrollWidth > target.clientWidth);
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
