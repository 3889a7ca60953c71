// A line on each chart over time, at the time of the page. A click on a chart goes there.

class Cursors {
  #section = watchVisibility(byId("over-time"));

  constructor(onSeek) {
    this.charts = [...document.querySelectorAll("[data-times]")].map((chart) => {
      const [from, to, left, right] = chart.dataset.times.split(" ").map(Number);
      chart.addEventListener("click", ({ clientX }) => {
        const box = chart.getBoundingClientRect();
        onSeek(from + (to - from) * clamp(((clientX - box.left) / box.width - left) / (right - left), 0, 1));
      });
      return { from, to, left, right, line: chart.appendChild(element("div", "cursor")) };
    });
  }

  draw(time, atRest) {
    if (!atRest && !this.#section.visible) return;
    for (const { from, to, left, right, line } of this.charts) line.style.left = percent(left + (right - left) * clamp((time - from) / (to - from), 0, 1));
  }
}
