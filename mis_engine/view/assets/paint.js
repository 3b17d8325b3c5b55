// Paints a frame: the arcs that carry influence, the nodes' marks, and the text.

import { writeInside, writeLabels } from "./labels.js";
import { MARKS, arrow, circle, stroke } from "./marks.js";

const MAX_BOLD_ARCS = 250;

export function prepare(ctx, ratio) {
  ctx.setTransform(ratio, 0, 0, ratio, 0, 0);
  Object.assign(ctx, { textAlign: "center", textBaseline: "middle", lineCap: "round", lineJoin: "round" });
}

function paintArcs(ctx, arcs, { radius, theme, progress }) {
  const width = Math.min(Math.max(radius * 0.17, 1.5), 4);
  const lit = arcs.filter((arc) => arc.lit);
  if (arcs.length <= MAX_BOLD_ARCS) {
    ctx.globalAlpha = 0.55;
    for (const { tail, head } of arcs.filter((arc) => !arc.lit)) {
      arrow(ctx, tail, head, radius + 1, Math.max(width * 0.65, 1), theme.earlier);
    }
  }
  const bold = lit.length <= MAX_BOLD_ARCS;
  ctx.globalAlpha = bold ? 1 : 0.6;
  for (const { tail, head } of lit) arrow(ctx, tail, head, radius * 1.15, bold ? width : 1, theme.lit, progress);
  ctx.globalAlpha = 1;
}

function paintNode(ctx, node, { radius, theme, progress }) {
  // While influence travels along the arcs, their heads have yet to change.
  const state = node.state === "new" && progress < 1 ? "untouched" : node.state;
  if (node.dimmed) {
    circle(ctx, node.x, node.y, radius);
    ctx.fillStyle = theme.paper;
    ctx.fill();
  }
  ctx.globalAlpha = node.dimmed ? 0.3 : 1;
  MARKS[state](ctx, node, radius, theme);
  const fitted = !node.inside || writeInside(ctx, { ...node, state }, radius, theme);
  node.outside = fitted || radius < 11 ? "" : node.inside;
  ctx.globalAlpha = 1;
  if (node.selected) {
    circle(ctx, node.x, node.y, radius * (state === "seed" ? 1.35 : 1.15) + 3);
    stroke(ctx, theme.ink, 2.5);
  }
}

// Shades the members of a group and the links among them. One path, so that overlaps stay even.
function paintGroup(ctx, group, edges, { radius, theme }) {
  const members = new Set(group);
  const inner = edges.filter(({ a, b }) => members.has(a) && members.has(b));
  ctx.beginPath();
  for (const { a, b } of [...group.map((node) => ({ a: node, b: node })), ...inner]) {
    ctx.moveTo(a.x, a.y);
    ctx.lineTo(b.x + 0.01, b.y);
  }
  stroke(ctx, theme.group, radius * 2.9);
}

// A link that the player added is bold; one that was cut is dashed and crossed out.
function paintMarkedLink(ctx, [a, b], edges, { theme }) {
  const present = edges.some((edge) => [edge.a, edge.b].every((end) => end === a || end === b));
  const [x, y] = [(a.x + b.x) / 2, (a.y + b.y) / 2];
  ctx.setLineDash(present ? [] : [3, 8]);
  ctx.beginPath();
  ctx.moveTo(a.x, a.y);
  ctx.lineTo(b.x, b.y);
  stroke(ctx, theme.seed, present ? 7 : 2);
  ctx.setLineDash([]);
  ctx.beginPath();
  for (const side of present ? [] : [-7, 7]) {
    ctx.moveTo(x - 7, y - side);
    ctx.lineTo(x + 7, y + side);
  }
  stroke(ctx, theme.seed, 3);
}

export function paint(ctx, frame, setting) {
  for (const group of frame.groups) paintGroup(ctx, group, frame.edges, setting);
  for (const ends of frame.marked) paintMarkedLink(ctx, ends, frame.edges, setting);
  paintArcs(ctx, frame.carrying, setting);
  const layer = (node) => 4 * node.selected + ["untouched", "earlier", "new", "seed"].indexOf(node.state);
  for (const node of [...frame.nodes].sort((a, b) => layer(a) - layer(b))) paintNode(ctx, node, setting);
  writeLabels(ctx, frame, setting);
}
