import { element } from "./dom.js";

// Only the student's file: the libraries have no main.go.
const PLACE = /(?:\/?lesson\/)?\bmain\.go:(\d+)(?::(\d+))?/g;

// errorsIn returns the places and messages in the compiler's output.
export const errorsIn = (text) =>
  [...text.matchAll(/^\S*main\.go:(\d+)(?::(\d+))?: (.*(?:\n\t.*)*)/gm)].map(([, line, column, message]) => ({ line: +line, column: +(column ?? 1), message }));

// Output shows what a program prints. A place in the program becomes a button, which calls goTo.
export class Output {
  #pending = [];
  #addresses = [];

  constructor(node, goTo) {
    Object.assign(this, { node, goTo });
  }

  clear() {
    this.#pending = [];
    this.#addresses.splice(0).forEach(URL.revokeObjectURL);
    this.node.replaceChildren();
  }

  // Pieces are gathered, because Go prints a panic word by word.
  print(kind, text) {
    const last = this.#pending.at(-1);
    if (last?.kind === kind) last.text += text;
    else if (this.#pending.push({ kind, text }) === 1) setTimeout(() => this.flush(), 100);
  }

  flush() {
    for (const { kind, text } of this.#pending.splice(0)) {
      const span = element("span", { className: kind });
      let from = 0;
      for (const { 0: place, 1: line, 2: column, index } of text.matchAll(PLACE)) {
        const onclick = () => this.goTo({ line: +line, column: +(column ?? 1) });
        span.append(text.slice(from, index), element("button", { type: "button", className: "place", textContent: place, onclick }));
        from = index + place.length;
      }
      span.append(text.slice(from));
      this.node.append(span);
    }
  }

  // offer adds a link to a file that the program wrote. If there is a function open, it calls that.
  offer(name, bytes, open) {
    this.flush();
    const href = URL.createObjectURL(new Blob([bytes]));
    this.#addresses.push(href);
    const line = element("span", { className: "notice file", textContent: `It wrote ${name}. ` });
    if (open) line.append(element("button", { type: "button", className: "place", textContent: "Open", onclick: open }), " ");
    line.append(element("a", { href, download: name.split("/").pop(), textContent: "Save" }));
    this.node.append(line);
  }
}
