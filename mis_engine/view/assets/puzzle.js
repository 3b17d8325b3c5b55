// The offline puzzle: the threshold model in BigInt, and the rules of the Challenge page.
// A move is a list of node positions: one to seed, or the two ends of a link in increasing order.

const inUnits = (whole, unit) => Number((Number(whole) / Number(unit)).toPrecision(12));
const joins = ([u, v], tail, head) => (tail === u && head === v) || (tail === v && head === u);

function arcsAfter({ kind, arcs, nodes }, moves) {
  if (kind === "cut") return arcs.filter(([tail, head]) => !moves.some((move) => joins(move, tail, head)));
  return kind === "add" ? [...arcs, ...moves.flatMap(([u, v]) => [[u, v, nodes[v].unit], [v, u, nodes[u].unit]])] : arcs;
}

// The timeline that the player takes, and the value reached.
function spreadAfter(puzzle, shown, moves) {
  const { nodes } = puzzle;
  const arcs = arcsAfter(puzzle, moves);
  const received = nodes.map(() => 0n);
  const histories = nodes.map(() => ({ round: null, gauge: [] }));
  const gains = [];
  let fresh = new Set(puzzle.kind === "seed" ? moves.flat() : puzzle.seeds);
  for (let round = 0; round <= puzzle.rounds && (fresh.size || !round); round++) {
    gains.push(fresh.size);
    for (const v of fresh) histories[v].round = round;
    for (const [tail, head, weight] of arcs) if (fresh.has(tail) && histories[head].round === null) received[head] += BigInt(weight);
    fresh = new Set();
    nodes.forEach(({ threshold, unit }, v) => {
      const { round: influenced, gauge } = histories[v];
      const enough = received[v] >= BigInt(threshold);
      const text = `${inUnits(received[v], unit)}/${abbreviate(shown[v].threshold)}`;
      if (text !== gauge.at(-1)?.[1]) gauge.push([round, text, enough ? 1 : Math.min(Number(received[v]) / threshold, 0.99)]);
      if (enough && influenced === null) fresh.add(v);
    });
  }
  const value = nodes.reduce((sum, { profit }, v) => (histories[v].round === null ? sum : sum + BigInt(profit)), 0n);
  const timeline = { last: gains.length - 1, gains, nodes: Object.fromEntries(nodes.map(({ id }, v) => [id, histories[v]])) };
  return { timeline, value };
}

function startPuzzle(view, puzzle) {
  const { kind, nodes } = puzzle;
  const picture = JSON.parse(puzzle.picture);
  const position = new Map(nodes.map(({ id }, v) => [id, v]));
  const sign = kind === "cut" ? -1n : 1n;
  const cost = (moves) => moves.reduce((sum, [v]) => sum + (kind === "seed" ? BigInt(nodes[v].cost) : 1n), 0n);
  const fits = (moves) => cost(moves) <= BigInt(puzzle.budget);
  const attempts = [[]];
  const element = (id) => document.getElementById(id);
  let [firstEnd, value, best] = [null, null, null];

  function edgesAfter(moves) {
    if (kind === "cut") return picture.edges.filter(({ from, to }) => !moves.some((move) => joins(move, position.get(from), position.get(to))));
    const added = kind === "add" ? moves : [];
    return [...picture.edges, ...added.map(([u, v]) => ({ id: `${u}-${v}`, from: nodes[u].id, to: nodes[v].id, forward: "1", back: "1" }))];
  }

  function draw(problem = "") {
    const moves = attempts.at(-1);
    const spread = spreadAfter(puzzle, picture.nodes, moves);
    value = spread.value;
    if (best === null || sign * value > sign * best) best = value;
    const [spent, budget] = [cost(moves), puzzle.budget].map((amount) => inUnits(amount, puzzle.costScale));
    const [now, record] = [value, best].map((amount) => inUnits(amount, puzzle.profitScale));
    element("score").textContent = `Spent ${spent} of ${budget}. Score: ${now}. Your best: ${record}.`;
    element("result").textContent = "";
    view.show({
      picture: JSON.stringify({ ...picture, edges: edgesAfter(moves) }),
      timeline: JSON.stringify(spread.timeline),
      markedLinks: kind === "seed" ? [] : moves.map((move) => move.map((v) => nodes[v].id)),
      captions: firstEnd === null ? {} : { [nodes[firstEnd].id]: "to whom?" },
      heading: [...puzzle.heading, `Score: ${now}`],
      height: "100%", autoplay: true, explain: false, clicks: true, linkClicks: kind !== "seed", problem,
    });
  }

  // Returns a message if the move is refused.
  function toggle(move) {
    const held = attempts.at(-1);
    const others = held.filter((other) => String(other) !== String(move));
    const linked = puzzle.arcs.some(([tail, head]) => joins(move, tail, head));
    if (kind !== "seed" && linked !== (kind === "cut")) return `That is ${linked ? "already" : "not"} a link. Choose another pair.`;
    const choices = others.length < held.length ? [others] : [[...held, move], ...(held.length === 1 ? [[move]] : [])];
    const chosen = choices.find(fits);
    if (!chosen) return "That is over the budget. Take a choice back, or make a cheaper one.";
    attempts.push(chosen);
    return "";
  }

  view.send = ({ click, link }) => {
    const ends = (link ?? [click]).map((id) => position.get(id));
    if (click && kind !== "seed" && firstEnd !== null) ends.push(firstEnd);
    const incomplete = kind !== "seed" && new Set(ends).size < 2;
    firstEnd = incomplete && ends.length === 1 ? ends[0] : null;
    draw(incomplete ? "" : toggle(ends.sort((u, v) => u - v)));
  };
  element("check").onclick = () => {
    const lead = sign * (value - BigInt(puzzle.best));
    const unproved = `You ${lead ? "beat" : "matched"} the solver, which has no proof.`;
    element("result").textContent = lead < 0 ? "Not yet: that can be beaten." : puzzle.proved ? "Optimal!" : unproved;
  };
  element("undo").onclick = () => {
    if (attempts.length > 1) attempts.pop();
    draw();
  };
  element("reset").onclick = () => {
    attempts.push([]);
    draw();
  };
  draw();
}
