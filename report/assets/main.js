// Puts the parts together.

const film = new Film(JSON.parse(byId("film").textContent));
const stage = new Stage(film);
const timeline = new Timeline(film, (position) => controls.go(position));
const controls = new Controls(film, () => {
  stage.draw();
  timeline.draw();
});

byId("zoom-in").addEventListener("click", () => timeline.setZoom(timeline.zoom * 2));
byId("zoom-out").addEventListener("click", () => timeline.setZoom(timeline.zoom / 2));
byId("zoom-all").addEventListener("click", () => timeline.setZoom(1));
controls.go(0);
