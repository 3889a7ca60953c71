// The control for each kind of parameter. Each has its nodes, the input among them, and show, which puts a value there.

import { button, element } from "./dom.js";

export function control(param, set, files) {
  switch (param.kind) {
    case "bool": return menu([["true", "Yes"], ["false", "No"]], set);
    case "choice": return menu(param.choices.map((choice) => [choice, choice]), set);
    case "file": return filePicker(set, files);
    case "whole": case "number": return number(param, set);
    default: return text(set);
  }
}

export function text(set) {
  const input = element("input", { type: "text", spellcheck: false, autocapitalize: "off", oninput: () => set(input.value) });
  return { input, nodes: [input], show: (value) => input.value !== value && (input.value = value) };
}

function menu(choices, set) {
  const input = element("select", { onchange: () => set(input.value) }, ...choices.map(([value, label]) => new Option(label, value)));
  function show(value) {
    input.length = choices.length;
    if (!choices.some(([choice]) => choice === value)) input.add(new Option(value, value)); // from a link
    input.value = value;
  }
  return { input, nodes: [input], show };
}

// number is a text box, since a browser's number box drops what it cannot read: 1,5 becomes 15.
function number(param, set) {
  const box = text(set), whole = param.kind === "whole", { low, high } = param;
  const step = whole || !low || !high ? 1 : 10 ** Math.floor(Math.log10((high.value - low.value) / 20));
  const tidy = (x) => (whole ? x : Number(x.toPrecision(12)));
  const inside = (limit, sign) => {
    if (!limit) return -sign * Infinity;
    const nearest = tidy(sign * Math.ceil((sign * limit.value) / step) * step);
    return limit.excluded && nearest === limit.value ? tidy(nearest + sign * step) : nearest;
  };
  const min = inside(low, 1), max = inside(high, -1);

  if (Number.isFinite(max - min) && min < max && (!whole || max - min <= 1000)) {
    const slider = element("input", { type: "range", min, max, step, tabIndex: -1, ariaHidden: true, oninput: () => set(slider.value) });
    return { ...box, nodes: [box.input, slider], show: (value) => (box.show(value), (slider.value = value)) };
  }
  if (!whole) return box;
  const move = (by) => {
    const next = Math.min(max, Math.max(min, Math.round(Number(box.input.value) || 0) + by));
    if (Number.isSafeInteger(next)) set(String(next));
  };
  const stepper = (sign, by, ariaLabel) => button(sign, { className: "step", tabIndex: -1, ariaLabel, onclick: () => move(by) });
  return { ...box, nodes: [box.input, stepper("−", -1, "One less"), stepper("+", 1, "One more")] };
}

function filePicker(set, files) {
  const input = element("input", { type: "file" }), name = element("span", { className: "file" });
  input.onchange = async () => {
    const [file] = input.files;
    if (!file) return;
    try {
      set(await files.add(file));
    } catch (error) {
      name.textContent = `${file.name} could not be read: ${error.message}`;
    }
    input.value = ""; // so that the same file, once edited, can be chosen again
  };
  const clear = button("Remove", { className: "quiet", onclick: () => set("") });
  const offers = files.included.map((path) => button(`Use ${path}`, { className: "quiet", value: path, onclick: () => set(path) }));
  function show(value) {
    name.textContent = value;
    name.hidden = clear.hidden = value === "";
    for (const offer of offers) offer.hidden = offer.value === value;
  }
  return { input, nodes: [name, element("label", { className: "picker" }, "Choose a file…", input), clear, ...offers], show };
}
