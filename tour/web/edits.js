// Keeps each lesson's edits in the browser, by its title without the number, so that they survive a new order.
export class Edits {
  #unsaved = new Map(); // for as long as the page is open, if the browser refuses to store them

  constructor(folder) {
    this.prefix = `baton-tour-1 ${folder} `;
  }

  key(lesson) {
    return this.prefix + lesson.title.replace(/^\d+\. /, "");
  }

  get(lesson) {
    let edit = this.#unsaved.get(lesson);
    try {
      edit ??= JSON.parse(localStorage.getItem(this.key(lesson)));
    } catch {}
    return { source: edit?.source ?? lesson.source, args: edit?.args ?? lesson.args };
  }

  // set reports whether the edit will survive a reload. What is unchanged is not kept, and so follows the tutorial.
  set(lesson, { source, args }) {
    const edit = { ...(source !== lesson.source && { source }), ...(args !== lesson.args && { args }) };
    try {
      localStorage.setItem(this.key(lesson), JSON.stringify(edit));
      this.#unsaved.delete(lesson);
      return true;
    } catch {
      this.#unsaved.set(lesson, edit);
      return false;
    }
  }
}
