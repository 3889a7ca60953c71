// The form: a row for each parameter, with a cell for each scenario, and then the options of the run.

import { control, text } from "./controls.js";
import { button, byId, element } from "./dom.js";
import { maxScenarios, runOptions } from "./settings.js";

export class Form {
  #updates = []; // each brings one cell up to date
  #checks = Promise.resolve();

  // files has the contents by path, and gains those that the reader chooses.
  constructor(settings, included, files, onChange) {
    Object.assign(this, { settings, included, files, onChange });
    byId("add").onclick = () => {
      settings.add();
      this.#build();
      byId(`name-${settings.scenarios.length}`).focus();
    };
    byId("link-notes").hidden = settings.unused.length === 0;
    byId("link-notes").textContent = `The link has settings that this page does not know, and leaves out: ${settings.unused.join(", ")}`;
    byId("more").open = [...settings.options.keys()].some((name) => name !== "replications");
    this.#build();
  }

  // firstFault returns the first input whose value is refused, if any.
  async firstFault() {
    this.update(true);
    await this.#checks;
    return byId("form").querySelector('[aria-invalid="true"]');
  }

  // update asks for a missing file only from the first attempt to run on.
  update(insist = false) {
    this.insist ||= insist;
    const names = this.settings.names();
    this.#checks = Promise.all(this.#updates.map((update) => update(names)));
    this.onChange();
  }

  #build() {
    const { model, scenarios } = this.settings;
    this.#updates = [];
    byId("add").hidden = model.params.length === 0;
    byId("add").disabled = scenarios.length >= maxScenarios;
    const names = row("Scenario", "name-1", "Each is compared with the first.", scenarios.map((_, i) => this.#nameCell(i)));
    names.classList.add("names");
    names.hidden = scenarios.length === 1 && !scenarios[0].name;
    byId("fields").replaceChildren(names, ...model.params.map((param) => {
      const about = param.kind === "whole" || param.kind === "number" || param.kind === "text" ? `${param.name}: ${param.valid}` : param.name;
      return row(param.doc || param.name, `1.${param.name}`, about + (param.required ? ": required" : ""), scenarios.map((_, i) => this.#cell(i, param)));
    }));
    const [usual, ...more] = runOptions.map((option) => this.#optionRow(option));
    byId("usual-options").replaceChildren(usual);
    byId("more-options").replaceChildren(...more);
    this.update();
  }

  #nameCell(i) {
    const { scenarios } = this.settings;
    const { input, show } = text((name) => {
      scenarios[i].name = name;
      this.update();
    });
    Object.assign(input, { id: `name-${i + 1}`, ariaLabel: `Name of scenario ${i + 1}` });
    const remove = i > 0 && button("×", { className: "step", title: "Remove this scenario", ariaLabel: `Remove scenario ${i + 1}` });
    if (remove) {
      remove.onclick = () => {
        scenarios.splice(i, 1);
        this.#build();
        byId("add").focus();
      };
    }
    this.#updates.push((names) => {
      show(scenarios[i].name);
      input.placeholder = names[i];
    });
    return element("div", { className: "cell" }, element("div", { className: "control" }, input, remove));
  }

  #cell(i, param) {
    const { settings } = this, id = `${i + 1}.${param.name}`, several = settings.scenarios.length > 1;
    const set = (value) => {
      settings.set(i, param, value);
      this.update();
    };
    const { input, nodes, show } = control(param, set, { included: [...this.included.keys()], add: (file) => this.#addFile(file, i, param) });
    const scenario = several && element("small", { className: "scenario" }), fault = element("p", { className: "fault", id: `fault-${id}`, ariaLive: "polite" });
    const cell = element("div", { className: "cell" }, scenario, element("div", { className: "control" }, ...nodes), fault);
    Object.assign(input, { id, name: param.name }).setAttribute("aria-describedby", fault.id);
    this.#updates.push(async (names) => {
      const value = settings.value(i, param), own = settings.scenarios[i].values.has(param.name);
      show(value);
      cell.classList.toggle("changed", i > 0 && own);
      if (several) [scenario.textContent, input.ariaLabel] = [names[i], `${param.doc || param.name}, in ${names[i]}`];
      const message = await this.#fault(param, value);
      fault.textContent = i === 0 || own ? message : "";
      input.ariaInvalid = fault.textContent !== "";
    });
    return cell;
  }

  #fault(param, value) {
    if (param.kind !== "file") return this.settings.model.fault(param.name, value);
    if (value === "") return param.required && this.insist ? "The model needs this file." : "";
    return this.files.has(value) ? "" : "A link holds only the name of a file. Choose your copy of it.";
  }

  // addFile returns the file's path. A file of the same name that is in use elsewhere keeps its contents.
  async #addFile(file, i, param) {
    const bytes = new Uint8Array(await file.arrayBuffer());
    const usedElsewhere = (path) => this.included.has(path) || this.settings.scenarios.some(({ values }, j) =>
      [...values].some(([name, value]) => value === path && (j !== i || name !== param.name)));
    const differs = (old) => old && (old.length !== bytes.length || old.some((byte, at) => byte !== bytes[at]));
    let path = file.name;
    for (let n = 2; usedElsewhere(path) && differs(this.files.get(path)); n++) path = file.name.replace(/(\.[^.]*)?$/, ` (${n})$1`);
    this.files.set(path, bytes);
    return path;
  }

  #optionRow({ name, label, doc, kind, timed, empty }) {
    const { settings } = this, { timeUnit, options } = settings.model;
    const { input, show } = control({ kind }, (value) => {
      settings.setOption(name, value);
      this.update();
    });
    Object.assign(input, { id: name, placeholder: empty ?? options[name] });
    this.#updates.push(() => show(settings.option(name)));
    const cell = element("div", { className: "cell" }, element("div", { className: "control" }, input));
    return row(label, name, timed ? `${doc}${timeUnit && ` (${timeUnit})`}.` : doc, [cell]);
  }
}

function row(label, htmlFor, about, cells) {
  return element("div", { className: "row" },
    element("div", { className: "about" }, element("label", { htmlFor }, label), element("small", {}, about)),
    element("div", { className: "cells" }, ...cells));
}
