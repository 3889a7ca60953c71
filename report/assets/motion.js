// The model moves in no time, which no eye can follow. So each entity has a
// token that glides to where the entity is, by way of the arrow if there is
// one. After a jump in time, and with reduced motion, tokens are simply there.

const glideTime = 0.11, routeTime = 0.45, farewellTime = 0.9; // seconds
const maxFarewells = 150;

class Motion {
  tokens = new Map(); // by entity
  farewells = []; // entities that have ended, and goods on their way
  moving = false;

  constructor(run, layout) {
    Object.assign(this, { run, layout });
    this.routes = new Map();
    for (const [{ from, to }, { path }] of layout.arrows) entry(this.routes, from, () => new Map()).set(to, path);
  }

  // update takes the spots of those present, after seconds on the wall have passed since the time before.
  update(spots, before, time, seconds) {
    const old = this.tokens;
    this.tokens = new Map();
    if (seconds === undefined) {
      this.farewells = [];
      for (const [entity, spot] of spots) this.tokens.set(entity, { x: spot.x, y: spot.y, station: spot.station });
      this.moving = false;
      return;
    }
    this.farewells = this.farewells.filter((farewell) => (farewell.age += seconds / farewellTime) < 1);
    this.moving = false;
    for (const [entity, spot] of spots) this.tokens.set(entity, this.#glide(old.get(entity), spot, seconds));
    for (const { entity } of between(this.run.endings, before, time)) this.#seeOff(entity, old.get(entity));
    for (const { entity, station, put } of between(this.run.transfers, before, time)) {
      const card = this.layout.cards.get(station), token = old.get(entity);
      if (token && token.station !== station) this.#add({ points: put ? [token, card.middle] : [card.middle, token] });
    }
    this.moving ||= this.farewells.length > 0;
  }

  #glide(token, spot, seconds) {
    if (!token) {
      const { x, y } = this.routes.get(outside)?.get(spot.station)?.at(0) ?? spot;
      token = { x, y, station: outside };
    }
    if (token.station !== spot.station) {
      if (spot.state.visits.some(({ how }) => isLoss(how))) token.upset = farewellTime;
      Object.assign(token, { route: this.routes.get(token.station)?.get(spot.station), progress: 0, station: spot.station });
    }
    if (token.route && (token.progress += seconds / routeTime) >= 1) token.route = null;
    const goal = token.route?.at(token.progress) ?? spot;
    // One that the model itself moves is followed more closely.
    const share = 1 - Math.exp(-seconds / (spot.station && !token.route ? glideTime : glideTime / 2));
    const near = Math.abs(goal.x - token.x) + Math.abs(goal.y - token.y) < 0.5;
    token.x = near ? goal.x : token.x + (goal.x - token.x) * share;
    token.y = near ? goal.y : token.y + (goal.y - token.y) * share;
    token.upset = Math.max((token.upset ?? 0) - seconds, 0);
    this.moving ||= !near || Boolean(token.route) || token.upset > 0;
    return token;
  }

  #seeOff(entity, token) {
    const state = entity.states.at(-1), { station, lastHow } = entity.lastStop ?? {}, card = this.layout.cards.get(station);
    const from = token ?? card?.inlet, upset = isLoss(lastHow);
    if (!from) return;
    let points = [];
    if (state.move) points = [this.layout.toScreen(state.move.path.at(-1))];
    else if (upset) points = [{ x: card.caption.x - (card.caption.align === "right" ? 40 : 0), y: card.caption.y + 2.5 * textHeight }];
    else if (token?.station !== null) points = [...(card && token?.station !== station ? [card.middle] : []), ...(this.routes.get(station)?.get(outside)?.points ?? [])];
    this.#add({ entity, state, upset, points: [from, ...points] });
  }

  #add({ points, ...farewell }) {
    if (this.farewells.length < maxFarewells) this.farewells.push({ ...farewell, age: 0, path: new Path(points.map(({ x, y }) => ({ x, y }))) });
  }
}
