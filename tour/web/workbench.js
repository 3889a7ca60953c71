// The editor, its buttons and the output.
import { byId, element } from "./dom.js";
import { Editor } from "./editor.js";
import { Edits } from "./edits.js";
import { Output, errorsIn } from "./output.js";
import { BuildError, Toolchain } from "./toolchain.js";

// words splits arguments as a shell does, as far as quotes go.
function words(text) {
  const quoted = /'([^']*)'|"([^"]*)"/g;
  const plain = text.replace(/[‘’]/g, "'").replace(/[“”]/g, '"').replace(/^\s*(\$ )?go run \./, "");
  if (/['"]/.test(plain.replace(quoted, ""))) throw new Error("The arguments have a quote that is never closed.");
  return (plain.match(/(?:'[^']*'|"[^"]*"|\S)+/g) ?? []).map((word) => word.replace(quoted, "$1$2"));
}

function firstDifference(a, b) {
  let i = 0;
  while (i < a.length && a[i] === b[i]) i++;
  return i;
}

function showReport(bytes, section) {
  const address = URL.createObjectURL(new Blob([bytes], { type: "text/html" }));
  const frame = element("iframe", { title: "Report of your program", src: address });
  frame.onload = () => {
    frame.contentDocument.getElementById(section)?.scrollIntoView();
    byId("report-notes").textContent = section ? frame.contentDocument.getElementById("notes")?.textContent ?? "" : ""; // they are scrolled out of view
    frame.focus();
    frame.contentDocument.addEventListener("keydown", (event) => event.key === "Escape" && !event.defaultPrevented && byId("report").close());
  };
  byId("report").onclose = () => {
    frame.remove();
    byId("report-notes").textContent = "";
    URL.revokeObjectURL(address);
  };
  byId("report").append(frame);
  byId("report").showModal();
}

export class Workbench {
  #lesson;
  #showsSolution = false;
  #running; // stops the job, if there is one

  constructor(toolchain) {
    const folder = new URL(".", location).pathname;
    this.toolchain = new Toolchain(toolchain, folder);
    this.edits = new Edits(folder);
    this.editor = new Editor(byId("editor"), () => this.#save());
    this.output = new Output(byId("output"), (place) => this.editor.goTo(place));

    byId("run").onclick = () => this.run();
    byId("stop").onclick = () => this.#running?.abort();
    byId("animate").onclick = () => this.#playBack("animation");
    byId("step").onclick = () => this.#playBack("player");
    byId("reset").onclick = () => this.#reset();
    byId("mine").onclick = () => this.open(this.#lesson);
    byId("args").oninput = () => this.#save();
    byId("args").onkeydown = (event) => void (event.key === "Enter" && !event.ctrlKey && !event.metaKey && this.run());
    addEventListener("keydown", (event) => {
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey) && this.#lesson.source) {
        event.preventDefault();
        this.run();
      }
    });
    // Otherwise a key pressed here would overwrite what was written in another tab.
    addEventListener("storage", ({ key }) => key === this.edits.key(this.#lesson) && !this.#showsSolution && this.open(this.#lesson));
  }

  // open shows the student's program for the lesson, or else a solution, whose changes are not kept.
  open(lesson, solution) {
    this.#running?.abort();
    this.#running = undefined;
    this.#lesson = lesson;
    this.#showsSolution = Boolean(solution);
    const { source, args } = this.edits.get(lesson);
    this.editor.open(solution || source, solution ? firstDifference(solution, lesson.source) : Math.max(0, source.search(/^(func|type|var) /m)));
    byId("args").value = args;
    byId("solution").hidden = !solution;
    byId("reset").disabled = Boolean(solution);
    this.output.clear();
    this.#show("idle", "");
    this.#fitToProgram();
  }

  // runExample runs a command of the lesson's text.
  runExample({ solution, args }) {
    if (solution || this.#showsSolution) this.open(this.#lesson, solution);
    byId("args").value = args;
    this.#save();
    this.run();
  }

  run() {
    this.output.clear();
    byId("output").scrollIntoView({ block: "end" }); // on a narrow screen, with the buttons above it
    return this.#job(async (program, args, job) => {
      const { status, written } = await this.toolchain.run(program, args, job, (kind, text) => this.output.print(kind, text));
      for (const [path, bytes] of Object.entries(written)) {
        this.output.offer(path.replace("/lesson/", ""), bytes, path.endsWith(".html") && (() => showReport(bytes)));
      }
      const seconds = ((performance.now() - job.started) / 1000).toFixed(1);
      return status === 0 ? ["done", `Done in ${seconds} s.`] : ["failed", `The program failed, with exit status ${status}.`];
    });
  }

  #playBack(section) {
    return this.#job(async (program, args, job) => {
      const page = await this.toolchain.report(program, args, job);
      job.signal.throwIfAborted();
      showReport(page, section);
      return ["done", ""];
    });
  }

  // #job builds the program and passes it to use, which returns the state and the text to end with. It replaces a job that is under way.
  async #job(use) {
    this.#running?.abort();
    const running = (this.#running = new AbortController()), { signal } = running, source = this.editor.text;
    const isCurrent = () => this.#running === running;
    const job = { signal, started: performance.now(), show: (text, share) => isCurrent() && !signal.aborted && this.#show("busy", text, share) };
    let outcome;
    this.editor.mark([]);
    try {
      const args = words(byId("args").value);
      outcome = await use(await this.toolchain.build(source, job), args, job);
    } catch (error) {
      outcome = signal.aborted ? ["stopped", "Stopped."] : this.#explain(error, source);
    }
    if (!isCurrent()) return;
    this.#running = undefined;
    this.output.flush();
    this.#show(...outcome);
  }

  #explain(error, source) {
    this.output.clear();
    this.output.print("stderr", error.message.replaceAll("/lesson/", ""));
    if (!(error instanceof BuildError)) return ["failed", "That did not work."];
    if (source === this.editor.text) this.editor.mark(errorsIn(error.message));
    return ["failed", "The program does not compile."];
  }

  #show(state, text, share) {
    byId("workbench").dataset.state = state;
    byId("status").textContent = text;
    byId("stop").disabled = state !== "busy";
    byId("progress").hidden = state !== "busy";
    if (share === undefined) byId("progress").removeAttribute("value");
    else byId("progress").value = share;
  }

  #save() {
    this.#fitToProgram();
    if (!this.#showsSolution) byId("unsaved").hidden = this.edits.set(this.#lesson, { source: this.editor.text, args: byId("args").value });
  }

  // Controls that the program has no use for would only puzzle.
  #fitToProgram() {
    const source = this.editor.text;
    byId("command").hidden = !/baton\/cli"|"flag"|os\.Args/.test(source) && byId("args").value === "";
    byId("animate").hidden = byId("step").hidden = !source.includes("batonsim/baton");
  }

  #reset() {
    if (this.editor.text !== this.#lesson.source && !confirm("Replace your program with the lesson's own?")) return;
    byId("args").value = this.#lesson.args;
    this.editor.replace(this.#lesson.source);
    this.editor.mark([]);
  }
}
