// Does what "go run" does: finds the packages, compiles, links and runs.
import { goLanguage } from "@codemirror/lang-go";
import { Downloads } from "./downloads.js";
import { execute } from "./execute.js";

const BATON = "github.com/batonsim/baton", WATCH = BATON + "/tour/internal/watch";
const TRACE = "/tmp/trace.jsonl", REPORT = "/tmp/report.html";
// The tools end soon, so collecting their garbage is mostly wasted.
const TOOL_ENV = { GOOS: "js", GOARCH: "wasm", GOROOT: "/go", GOGC: "off", GOMEMLIMIT: "700MiB" };

const encode = (text) => new TextEncoder().encode(text);

// A BuildError has the messages of the compiler or the linker.
export class BuildError extends Error {}

function importsOf(source) {
  const imports = [];
  goLanguage.parser.parse(source).iterate({
    enter({ name, node }) {
      const path = name === "ImportSpec" && node.getChild("String");
      if (path) imports.push(source.slice(path.from + 1, path.to - 1));
    },
  });
  return imports;
}

// In each method, job has the signal that stops it, and show(text, share) to say what is going on.
export class Toolchain {
  #modules = new Map();
  #latest; // the program that was built last

  constructor({ programs, packages, language }, folder) {
    Object.assign(this, { programs, packages: new Map(Object.entries(packages)), language });
    this.downloads = new Downloads(folder, new Set([programs, packages].flatMap(Object.values).map(({ file }) => file)));
  }

  async #load(programs, packages, job) {
    const wanted = [...programs.map((name) => this.programs[name]), ...packages.map((path) => this.packages.get(path))];
    const megabytes = (bytes) => (bytes / 1e6).toFixed(0);
    job.show("Loading the tools…");
    const contents = await this.downloads.get(wanted, job.signal, (done, total) =>
      job.show(`Downloading the tools, only this once: ${megabytes(done)} of ${megabytes(total)} MB`, done / total));
    for (const name of programs) {
      const bytes = contents.shift();
      // Keeping a module keeps the fast code that the browser makes for it as it runs.
      if (!this.#modules.has(name)) this.#modules.set(name, await WebAssembly.compile(bytes));
    }
    return new Map(packages.map((path, i) => [path, contents[i]]));
  }

  async #tool(name, args, files, job) {
    let messages = "";
    const program = { module: this.#modules.get(name), args: [name, ...args], env: TOOL_ENV, files };
    const { status, written } = await execute(program, job.signal, (_, text) => (messages += text));
    if (status !== 0) {
      throw new BuildError(messages.replace(/could not import (\S+) \(.*/g, "package $1 is not in the tour, which has Baton and the common parts of the standard library"));
    }
    return written;
  }

  async build(source, job) {
    if (this.#latest?.source === source) return this.#latest;
    const imports = importsOf(source).filter((path) => this.packages.has(path) && !/(^|\/)internal(\/|$)/.test(path));
    const needed = new Set(["runtime", ...imports]);
    const addImports = () => needed.forEach((path) => this.packages.get(path).imports.forEach((other) => needed.add(other)));
    addImports();
    const hasFlags = needed.has(BATON + "/cli"), simulates = needed.has(BATON + "/env");
    const sources = { "/lesson/main.go": encode(source) };
    if (simulates && !hasFlags) {
      sources["/lesson/tour.go"] = encode(`package main; import _ "${WATCH}"`);
      imports.push(WATCH);
      needed.add(WATCH);
      addImports();
    }
    const archives = await this.#load(["compile", "link"], [...needed], job);
    const filesFor = (paths) => ({
      ...Object.fromEntries(paths.map((path) => [`/pkg/${path}.a`, archives.get(path)])),
      "/importcfg": encode(paths.map((path) => `packagefile ${path}=/pkg/${path}.a\n`).join("")),
    });

    job.show("Compiling…");
    const flags = ["-p", "main", "-lang", this.language, "-complete", "-pack", "-importcfg", "/importcfg", "-o", "/main.a"];
    const compiled = await this.#tool("compile", [...flags, ...Object.keys(sources)], { ...sources, ...filesFor(imports) }, job);
    job.show("Linking…");
    const linked = await this.#tool("link", ["-s", "-w", "-importcfg", "/importcfg", "-o", "/main.wasm", "/main.a"], { ...compiled, ...filesFor([...needed]) }, job);
    return (this.#latest = { source, hasFlags, simulates, module: await WebAssembly.compile(linked["/main.wasm"]) });
  }

  run({ module }, args, job, print, env) {
    job.show("Running…");
    return execute({ module, args: ["lesson", ...args], env }, job.signal, print);
  }

  // report runs the program again, this time watched, and returns the page. The same seed gives the same run.
  async report(program, args, job) {
    if (!program.simulates) throw new Error("Only a program that uses Baton can be played back, and this one does not import it.");
    let complaints = "";
    const print = (kind, text) => (complaints += kind === "stderr" ? text : "");
    const nothing = () => new Error(complaints || "The program made no simulation, so there is nothing to play back.");
    if (program.hasFlags) {
      const { written } = await this.run(program, [...args, "-report", REPORT], job, print);
      if (!written[REPORT]) throw nothing();
      return written[REPORT];
    }
    const { written } = await this.run(program, args, job, print, { BATON_TOUR_TRACE: TRACE });
    if (!written[TRACE]) throw nothing();
    await this.#load(["viewer"], [], job);
    job.show("Drawing…");
    return (await this.#tool("viewer", [TRACE, REPORT], { [TRACE]: written[TRACE] }, job))[REPORT];
  }
}
