// The page of a published model.

import { byId, element } from "./dom.js";
import { Form } from "./form.js";
import { describe, run } from "./program.js";
import { reportPath, showFailure, showResults } from "./results.js";
import { Settings } from "./settings.js";
import { loadSite } from "./site.js";

const maxWorkers = 8; // each has its own copy of the model's data
const patience = 8000; // milliseconds without progress, before a run with no end is remarked on

let site, model, files, settings, form;
let shown; // the inputs of the results on the page
let running; // its AbortController
let linkTimer;

const say = (text) => (byId("status").textContent = text);

async function load() {
  site = await loadSite((done, total) => {
    Object.assign(byId("loading-bar"), { max: total, value: done });
    byId("loading-text").textContent = `Loading the model (${(total / 1e6).toFixed(1)} MB)…`;
  });
  model = await describe(site);
  files = new Map(site.included);
  document.title = `${model.name} · simulation`;
  byId("title").textContent = model.name;
  byId("about").append(...model.doc.split("\n\n").map((paragraph) => element("p", {}, paragraph)));
  adopt(location.hash.slice(1));
  addEventListener("hashchange", () => adopt(location.hash.slice(1)));
  byId("form").hidden = false;
}

function adopt(link) {
  settings = new Settings(model, link);
  form = new Form(settings, site.included, files, changed);
}

function changed() {
  clearTimeout(linkTimer);
  linkTimer = setTimeout(saveLink, 200); // browsers limit how often the address may change
  markStale();
  if (!running) say("");
}

function saveLink() {
  history.replaceState(null, "", Object.assign(new URL(location), { hash: settings.link() }));
}

function inputs() {
  const paths = settings.scenarios.flatMap(({ values }) => [...values.values()]).filter((value) => files.has(value));
  return { request: settings.request(), files: new Map([...site.included, ...paths.map((path) => [path, files.get(path)])]) };
}

function markStale() {
  if (!shown) return;
  const now = inputs();
  const same = JSON.stringify(now.request) === JSON.stringify(shown.request) && [...now.files].every(([path, bytes]) => shown.files.get(path) === bytes);
  byId("stale").hidden = same;
  byId("single").hidden = !same || Number(settings.option("replications").trim() || model.options.replications) !== 1;
}

function setRunning(controller) {
  running = controller;
  byId("run").disabled = !!running;
  byId("stop").hidden = byId("progress").hidden = !running;
  byId("progress").removeAttribute("value");
}

async function submit() {
  const fault = await form.firstFault();
  if (running) return;
  byId("failure").hidden = true;
  if (fault) {
    say("Correct the marked setting first.");
    fault.focus();
    return fault.scrollIntoView({ block: "center" });
  }
  saveLink();
  setRunning(new AbortController());
  say("Starting…");
  const given = inputs(), began = performance.now(), endless = !(Number(settings.option("until")) > 0);
  const workers = Math.min(navigator.hardwareConcurrency || 1, maxWorkers);
  const args = [...given.request.args, `-workers=${workers}`, `-report=${reportPath}`];
  let watchdog;
  try {
    showResults(model, await run(site, { ...given.request, args, files: given.files }, running.signal, (done, total) => {
      if (done > 0) Object.assign(byId("progress"), { max: total, value: done }); // until then it shows only activity
      say(done < total ? `${done.toLocaleString("en")} of ${total.toLocaleString("en")} replications` : "Drawing the report…");
      clearTimeout(watchdog);
      if (endless && done < total) watchdog = setTimeout(say, patience, "Still running. If this model never ends, stop it and set “Run until” under More options.");
    }));
    shown = given;
    markStale();
    say(`Done in ${((performance.now() - began) / 1000).toFixed(1)} s.`);
    byId("results").scrollIntoView();
  } catch (error) {
    say(running.signal.aborted ? "Stopped." : "");
    if (!running.signal.aborted) showFailure("The model could not run with these settings", error, model.name);
  }
  clearTimeout(watchdog);
  setRunning(undefined);
}

byId("form").onsubmit = (event) => {
  event.preventDefault();
  submit();
};
byId("stop").onclick = () => running.abort();
byId("reset").onclick = () => {
  saveLink();
  history.pushState(null, "", location.pathname + location.search); // Back undoes it
  adopt("");
};
byId("repeat").onclick = () => {
  settings.setOption("replications", "30");
  byId("run").scrollIntoView({ block: "center" });
  submit();
};
byId("back").onclick = (event) => {
  event.preventDefault();
  scrollTo(0, 0);
};
byId("copy").onclick = async () => {
  saveLink();
  try {
    await navigator.clipboard.writeText(location.href);
    say("Copied. The link holds these settings.");
  } catch {
    say("Copy the address of this page: it holds these settings.");
  }
};

await load().catch((error) => showFailure("The model could not be loaded", error));
byId("loading").hidden = true;
