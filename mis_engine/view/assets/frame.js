// What one round looks like, in the stage's pixels. Nothing here draws.

function stateOf(history, round) {
  if (history.round === null || history.round > round) return "untouched";
  if (history.round === 0) return "seed";
  return history.round === round ? "new" : "earlier";
}

function costLine(node, picture, data) {
  const parts = [];
  if (data.costs ?? picture.costs) parts.push(`cost ${abbreviate(node.cost)}`);
  if (picture.profits) parts.push(`profit ${abbreviate(node.profit)}`);
  return parts.join(" · ");
}

// Long decimals are cut for the picture; the card and the tables give them in full.
export function abbreviate(amount) {
  return amount.length > 6 && /^\d+\.\d+$/.test(amount) ? `≈${Number(Number(amount).toPrecision(3))}` : amount;
}

// Only certainty is written as 0% or 100%.
function percent(chance) {
  return `${chance % 1 ? Math.min(Math.max(Math.round(chance * 100), 1), 99) : chance * 100}%`;
}

// A node shows the weight that counted in this round, so only a persuaded node reads "3/3".
// Once the spread is over, a node that fell short shows all that it received.
function gaugeOf(history, threshold, { data, player }) {
  const [, ...final] = history.gauge.at(-1);
  const round = (data.pausedAt ?? player.round) - (player.progress < 1);
  const over = round >= player.last && !Number.isInteger(data.pausedAt);
  if (over && final[1] < 1) return final;
  return history.gauge.findLast(([since]) => since < round)?.slice(1) ?? [`0/${threshold}`, 0];
}

function nodesOf(view) {
  const { timeline, data, picture } = view;
  const round = view.player.round;
  const places = view.network.getPositions();
  const seeds = new Set(data.seeds);
  const highlight = data.highlight && new Set(data.highlight);
  const nodes = new Map();
  view.nodes.forEach((node) => {
    const history = timeline?.nodes[node.id];
    const threshold = abbreviate(node.threshold ?? "");
    const [gauge, share] = history ? gaugeOf(history, threshold, view) : [threshold, 0];
    const state = history ? stateOf(history, round) : seeds.has(node.id) ? "seed" : "untouched";
    const late = history?.round === null && history.gauge.at(-1)[2] === 1 && round >= timeline.last && !Number.isInteger(data.pausedAt);
    const chance = data.chances?.[node.id];
    nodes.set(node.id, {
      ...view.network.canvasToDOM(places[node.id] ?? node),
      id: node.id,
      name: node.name,
      text: node.text ?? "",
      state,
      share,
      chance,
      round: history?.round ?? null,
      inside: state === "seed" ? threshold : chance === undefined ? gauge : percent(chance),
      costs: node.cost ? costLine(node, picture, data) : "",
      caption: data.captions?.[node.id] ?? (late ? "too late" : ""),
      dimmed: Boolean(highlight) && !highlight.has(node.id),
      selected: node.id === view.selected,
      label: null,
    });
  });
  return nodes;
}

export function frameOf(view) {
  const round = view.player.round;
  const nodes = nodesOf(view);
  const edges = [];
  const carrying = [];
  view.edges.forEach(({ from, to, forward, back }) => {
    const [a, b] = [nodes.get(from), nodes.get(to)];
    if (!a || !b) return;
    edges.push({ a, b, forward, back });
    for (const [tail, head, weight] of [[a, b, forward], [b, a, back]]) {
      const carries = weight && weight !== "0" && tail.round !== null && tail.round < head.round;
      if (carries && head.round <= round) carrying.push({ tail, head, lit: head.round === round });
    }
  });
  const find = (ids) => ids.map((id) => nodes.get(id)).filter(Boolean);
  const groups = round >= view.player.last ? (view.data.groups ?? []).map(find) : [];
  const marked = (view.data.markedLinks ?? []).map(find).filter((ends) => ends.length === 2);
  return { round, nodes: [...nodes.values()], edges, carrying, groups, marked };
}
