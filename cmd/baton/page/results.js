// What a run ends with: the report and its downloads, or a failure.

import { byId, element } from "./dom.js";
import { Failure } from "./program.js";

export const reportPath = "/report.html";

export function showResults(model, { written, stdout, stderr }) {
  if (!written[reportPath]) throw new Failure(stderr + stdout || "The program ended without results.");
  const downloads = {
    html: [written[reportPath], "text/html"],
    csv: [written["/summary.csv"], "text/csv"],
    json: [written["/summary.json"], "application/json"],
    txt: [stdout + stderr, "text/plain"],
  };
  for (const [extension, [contents, type]] of Object.entries(downloads)) {
    const link = byId(`download-${extension}`);
    URL.revokeObjectURL(link.href);
    Object.assign(link, { download: `${model.name}.${extension}`, href: URL.createObjectURL(new Blob([contents], { type })) });
  }

  // Without the base, a link to a section of the report would load this page into the frame.
  // The title and the description are on this page already.
  const additions = '<base href="about:srcdoc"><style>body > header :is(h1, p:not(:last-child)) { display: none }</style>';
  const frame = element("iframe", { title: "The report", sandbox: "allow-scripts allow-downloads" });
  frame.srcdoc = new TextDecoder().decode(written[reportPath]).replace("<head>", `<head>${additions}`);
  byId("report").replaceChildren(frame);
  byId("results").hidden = false;
}

// showFailure gives the program's message, and folds away its advice for the command line and any stack.
export function showFailure(title, error, modelName) {
  const [message] = error.message.split(/\n+(?:Run with -h |To run it alone:|goroutine \d+ |runtime stack:)/);
  const lines = message.split("\n").map((line) => (line.startsWith(`${modelName}: `) ? line.slice(modelName.length + 2) : line));
  const outOfMemory = /out of memory/i.test(message);
  byId("failure-title").textContent = title;
  byId("failure-text").textContent = outOfMemory
    ? "The model needs more memory than the browser gives it. A shorter run, or a lighter load, may fit."
    : lines.join("\n").replace(" for flag -", " for ");
  const advice = /no such file/i.test(message) ? "\n\nA published model has only the files of baton publish -include, and those that the reader chooses." : "";
  byId("failure-details").textContent = error.message + advice;
  byId("failure-more").hidden = message === error.message && !outOfMemory && !advice;
  byId("failure").hidden = false;
  byId("failure").scrollIntoView({ block: "nearest" });
}
