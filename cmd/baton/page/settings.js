// What the reader has chosen, and its form in a link. docs/publishing.md describes that form.

export const maxScenarios = 12;

// runOptions are flags of the command line.
export const runOptions = [
  { name: "replications", label: "Replications", doc: "How often each scenario is simulated. More give surer averages." },
  { name: "until", label: "Run until", doc: "The simulated time at which each replication ends", timed: true, empty: "nothing is left to do" },
  { name: "warmup", label: "Warm-up", doc: "Leave the start out of the figures: write auto, or the time at which they begin", timed: true, empty: "none" },
  { name: "drain", label: "Drain", doc: "At the end, close the doors and go on until those inside have left.", kind: "bool" },
  { name: "seed", label: "Seed", doc: "The same seed gives the same results. Another gives other luck." },
];

const blankScenario = () => ({ name: "", values: new Map() });

export class Settings {
  // The first scenario holds what differs from the defaults, and each other one what differs from the first.
  scenarios = [blankScenario()];
  options = new Map(); // those that differ from the model's
  unused = []; // parts of the link

  constructor(model, link) {
    this.model = model;
    for (const [key, value] of new URLSearchParams(link)) {
      if (!this.#read(key, value)) this.unused.push(`${key}=${value}`);
    }
  }

  #read(key, value) {
    if (key === "v") return value === "1";
    if (runOptions.some(({ name }) => name === key)) return this.options.set(key, value);
    const [, number, name] = key.match(/^([1-9]\d*)(?:\.(.+))?$/s) ?? [];
    if (!(number <= maxScenarios) || (name && !this.model.params.some((param) => param.name === name))) return false;
    while (this.scenarios.length < number) this.add();
    if (name) this.scenarios[number - 1].values.set(name, value);
    else this.scenarios[number - 1].name = value;
    return true;
  }

  link() {
    const pairs = this.scenarios.flatMap(({ name, values }, i) => [
      ...(name || (i > 0 && values.size === 0) ? [[i + 1, name]] : []),
      ...[...values].map(([param, value]) => [`${i + 1}.${param}`, value]),
    ]);
    pairs.push(...this.options);
    return pairs.length > 0 ? String(new URLSearchParams([["v", 1], ...pairs])) : "";
  }

  add() {
    this.scenarios.push(blankScenario());
  }

  inherited(i, param) {
    return i === 0 ? param.default : this.value(0, param);
  }

  value(i, param) {
    return this.scenarios[i].values.get(param.name) ?? this.inherited(i, param);
  }

  set(i, param, value) {
    if (value === this.inherited(i, param)) this.scenarios[i].values.delete(param.name);
    else this.scenarios[i].values.set(param.name, value);
  }

  option(name) {
    return this.options.get(name) ?? this.model.options[name] ?? "";
  }

  setOption(name, value) {
    if (value === (this.model.options[name] ?? "")) this.options.delete(name);
    else this.options.set(name, value);
  }

  // names calls a scenario that has no name after what it changes.
  names() {
    const taken = new Set(this.scenarios.map(({ name }) => name.trim()));
    return this.scenarios.map(({ name, values }, i) => {
      if (name.trim()) return name.trim();
      const changes = i === 0 ? "Base" : [...values].map((pair) => pair.join(" ")).join(", ");
      let fallback = changes && changes.length <= 30 && !taken.has(changes) ? changes : `Scenario ${i + 1}`;
      while (taken.has(fallback)) fallback += "′";
      taken.add(fallback);
      return fallback;
    });
  }

  // request is what the program needs to run them.
  request() {
    const [first] = this.scenarios, names = this.names(), several = this.scenarios.length > 1;
    const flags = [...this.options].map(([name, value]) => [name, value.trim() || (name === "until" ? "inf" : "")]);
    return {
      args: [...flags.filter(([, value]) => value).map(([name, value]) => `-${name}=${value}`), ...(several ? ["-compare"] : [])],
      values: Object.fromEntries(first.values),
      scenarios: several || first.name.trim() ? this.scenarios.map(({ values }, i) => ({ name: names[i], values: Object.fromEntries(values) })) : [],
    };
  }
}
