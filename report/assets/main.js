// Puts the parts together, on one clock. The page may lack the animation or the player.

const data = JSON.parse(byId("film").textContent);
const clock = new Clock(data);
const runs = data.runs.map((run) => new Run(run));

const cursors = new Cursors((time) => (animation ? animation.go(time) : player?.go(player.film.positionAt(time))));

const animation = runs.length === 0 ? null : new Animation(runs, data.runs.map((run) => data.pictures[run.picture]), clock, (time, atRest) => {
  cursors.draw(time, atRest);
  player?.follow(time, atRest);
});

const player = data.steps.length === 0 ? null : new Controls(new Film(data), clock, data.runs[0]?.played && runs[0], (time, nearby) => {
  cursors.draw(time, true);
  animation?.show(time, nearby);
});

if (player) player.go(0);
else animation.go(animation.start);
