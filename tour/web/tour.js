// Shows the lesson that the address names. All lessons are one page, so that the tools stay loaded.
import { byId, element } from "./dom.js";
import { Workbench } from "./workbench.js";

function start({ lessons, toolchain }) {
  const workbench = new Workbench(toolchain);
  byId("lessons").append(...lessons.map(({ title, anchor }) => element("option", { value: anchor, textContent: title })));
  byId("lessons").onchange = (event) => (location.hash = event.target.value);

  const show = () => {
    const index = Math.max(0, lessons.findIndex(({ anchor }) => "#" + encodeURIComponent(anchor) === location.hash));
    const lesson = lessons[index];
    document.title = `${lesson.title} · A tour of Baton`;
    byId("lessons").value = lesson.anchor;
    byId("title").textContent = lesson.title;
    byId("welcome").hidden = index > 0;
    byId("before").innerHTML = lesson.before;
    byId("after").innerHTML = lesson.after;
    for (const [id, other] of [["previous", lessons[index - 1]], ["next", lessons[index + 1]]]) {
      Object.assign(byId(id), { hidden: !other, href: "#" + other?.anchor, textContent: other?.title });
    }
    for (const link of document.querySelectorAll(".prose a[href^='./manual/']")) link.target = "_blank";
    for (const button of document.querySelectorAll("[data-run]")) button.onclick = () => workbench.runExample(lesson.runs[button.dataset.run]);
    byId("workbench").hidden = !lesson.source;
    byId("lesson").hidden = false;
    workbench.open(lesson);
    scrollTo(0, 0);
  };
  addEventListener("hashchange", show);
  show();
  byId("loading").remove();
}

fetch("course.json", { cache: "no-cache" }).then((response) => response.json()).then(start).catch((error) => {
  byId("loading").textContent = location.protocol === "file:"
    ? "The tour needs a web server, since browsers run no workers from a file. Build it with -serve, or put this folder on any static host."
    : `The lessons could not be loaded: ${error.message}`;
});
