// Puts simulated time into words: as a number with its unit or, if the model
// has a calendar, as a time of day with its date.

const second = 1000, minute = 60 * second, hour = 60 * minute, day = 24 * hour;

const roundDurations = [
  ...[1, 2, 5, 10, 15, 30].map((n) => n * second), ...[1, 2, 5, 10, 15, 30].map((n) => n * minute),
  ...[1, 2, 3, 6, 12].map((n) => n * hour), ...[1, 2, 7, 14, 28, 91, 182, 364].map((n) => n * day),
];

// roundUp returns the next of 1, 2, 5, 10, 20 and so on.
function roundUp(x) {
  const unit = 10 ** Math.floor(Math.log10(x));
  return Number((unit * ([1, 2, 5].find((factor) => factor * unit >= x) ?? 10)).toPrecision(1));
}

class Clock {
  constructor({ unit, calendar }) {
    this.suffix = unit ? ` ${unit}` : "";
    this.calendar = calendar;
  }

  // time is exact enough to tell times apart that differ by resolution.
  time(time, resolution) {
    if (this.calendar) return `${this.#date(time, true)} ${this.#timeOfDay(time, resolution)}`;
    const decimals = Math.min(Math.max(Math.ceil(-Math.log10(resolution)), 0), 20);
    return time.toLocaleString("en-US", { minimumFractionDigits: decimals, maximumFractionDigits: decimals }) + this.suffix;
  }

  // caption is a time that stands alone, where a bare number would not say what it is.
  caption(time, resolution) { return (this.calendar || this.suffix ? "" : "time ") + this.time(time, resolution); }

  duration(length) {
    if (!this.calendar) return formatAmount(length) + this.suffix;
    const ms = length * this.calendar.unit;
    const [size, name] = [[day, "d"], [hour, "h"], [minute, "min"], [second, "s"]].find(([size]) => ms >= size * 0.9999) ?? [1, "ms"];
    return `${formatAmount(ms / size)} ${name}`;
  }

  // round returns the next length of time that is easy to think in.
  round(length) {
    if (!this.calendar) return roundUp(length);
    const ms = length * this.calendar.unit;
    return ((ms >= second / 2 && roundDurations.find((d) => d >= ms)) || roundUp(ms)) / this.calendar.unit;
  }

  // ticks returns at most so many round times, with their labels.
  ticks(from, to, most) {
    const step = this.round((to - from) / most);
    const shift = this.calendar ? (((this.#wall(from) % day) + day) % day) / this.calendar.unit - from : 0;
    return Array.from({ length: most + 1 }, (_, i) => (Math.ceil((from + shift) / step - 1e-9) + i) * step - shift)
      .filter((time) => time < to)
      .map((time) => ({ time, label: this.#tick(time, step) }));
  }

  #tick(time, step) {
    if (!this.calendar) return String(Number(time.toPrecision(12)));
    const timeOfDay = this.#timeOfDay(time, step);
    return step * this.calendar.unit >= day || /^[0:.]+$/.test(timeOfDay) ? this.#date(time, false) : timeOfDay;
  }

  // wall returns what the clock on the wall shows, as if that were UTC.
  #wall(time) {
    const { start, unit, zones } = this.calendar;
    const [, offset] = zones.findLast(([from]) => from <= time) ?? zones[0];
    return Math.min(Math.round(start + time * unit + offset), 8.64e15);
  }

  #date(time, withYear) {
    if (!this.calendar.dated) return `day ${Math.floor(this.#wall(time) / day) - Math.floor(this.#wall(0) / day) + 1}`;
    const [weekday, date, month, year] = new Date(this.#wall(time)).toUTCString().split(/,? /);
    return `${weekday} ${Number(date)} ${month}${withYear ? ` ${year}` : ""}`;
  }

  #timeOfDay(time, resolution) {
    const ms = resolution * this.calendar.unit;
    return new Date(this.#wall(time)).toISOString().split("T")[1].slice(0, ms >= 20 * second ? 5 : ms >= second / 10 ? 8 : 12);
  }
}
