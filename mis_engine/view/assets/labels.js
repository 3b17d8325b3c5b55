// Text at a constant size on the screen. Each piece takes the first free spot, or waits for a zoom.

import { abbreviate } from "./frame.js";

const CELL = 64;
const MAX_WEIGHTS = 150;
const MAX_NAME_LENGTH = 24;

// The boxes already taken, in a grid so that a thousand nodes stay quick.
class OccupiedBoxes {
  constructor(width, height) {
    Object.assign(this, { width, height, cells: new Map() });
  }

  *keys({ x, y, w, h }) {
    for (let i = Math.floor((x - w / 2) / CELL); i * CELL <= x + w / 2; i++) {
      for (let j = Math.floor((y - h / 2) / CELL); j * CELL <= y + h / 2; j++) yield i * 4096 + j;
    }
  }

  take(box) {
    for (const key of this.keys(box)) this.cells.get(key)?.push(box) ?? this.cells.set(key, [box]);
  }

  isFree(box) {
    const { x, y, w, h } = box;
    if (x < w / 2 || y < h / 2 || x + w / 2 > this.width || y + h / 2 > this.height) return false;
    const meets = (other) => 2 * Math.abs(other.x - x) < other.w + w && 2 * Math.abs(other.y - y) < other.h + h;
    for (const key of this.keys(box)) if (this.cells.get(key)?.some(meets)) return false;
    return true;
  }

  // A name that stood nearer to another node would be read as that node's.
  belongsTo({ x, y }, owner) {
    const own = Math.hypot(owner.x - x, owner.y - y);
    const nearer = (other) => other.node && other.node !== owner && Math.hypot(other.x - x, other.y - y) < own * 1.1;
    for (const key of this.keys({ x, y, w: 2.2 * own, h: 2.2 * own })) if (this.cells.get(key)?.some(nearer)) return false;
    return true;
  }

  claim(boxes, owner) {
    const box = boxes.find((candidate) => this.isFree(candidate) && (!owner || this.belongsTo(candidate, owner)));
    if (box) this.take(box);
    return box;
  }
}

function write(ctx, text, x, y, colour, halo) {
  if (halo) {
    ctx.strokeStyle = halo;
    ctx.lineWidth = 4;
    ctx.strokeText(text, x, y);
  }
  ctx.fillStyle = colour;
  ctx.fillText(text, x, y);
}

// Writes the gauge in its node, as a stacked fraction if that is larger. Returns whether it fitted.
export function writeInside(ctx, { x, y, inside, state }, radius, theme) {
  const parts = inside.split("/");
  const flat = Math.min(Math.max(radius * 0.8, Math.min(radius * 1.4, 11)), (radius * 3) / inside.length);
  const stacked = parts.length === 2 ? Math.min(radius * 0.64, ...parts.map((part) => (radius * 2.2) / part.length)) : 0;
  const size = Math.floor(stacked > flat + 1 ? stacked : flat);
  if (size < 8) return false;
  const colour = { new: "#1b2433", untouched: theme.ink }[state] ?? "#ffffff";
  ctx.font = theme.font(size, 600);
  if (stacked > flat + 1) {
    parts.forEach((part, i) => write(ctx, part, x, y + (i - 0.5) * size * 1.1 + 0.5, colour));
    ctx.fillRect(x - radius / 2, y - 0.5, radius, 1);
  } else write(ctx, inside, x, y + 0.5, colour);
  return true;
}

function shortened(text) {
  const letters = [...text];
  return letters.length > MAX_NAME_LENGTH ? `${letters.slice(0, MAX_NAME_LENGTH - 1).join("")}…` : text;
}

function halves(text) {
  const gaps = [...text.matchAll(/ /g)].map((gap) => gap.index);
  const cut = gaps.sort((a, b) => Math.abs(2 * a - text.length) - Math.abs(2 * b - text.length))[0];
  return cut ? [text.slice(0, cut), text.slice(cut + 1)] : [text];
}

// Ways to write a node's label, from the fullest to the barest.
function labelVariants(node, theme, size) {
  const name = (text) => ({ text, size, weight: node.state === "seed" ? 700 : 500, colour: theme.ink });
  const aside = (text, colour, weight) => (text ? [{ text, size: size - 1, weight, colour }] : []);
  const gauge = aside(node.outside, theme.ink, 600);
  const caption = aside(node.caption, theme.accent, 700);
  const below = [...gauge, ...caption, ...node.costs.split(" · ").flatMap((part) => aside(part, theme.muted, 400))];
  const text = shortened(node.text);
  const compact = [name(text), ...gauge, ...caption, ...aside(node.costs, theme.muted, 400)];
  return [compact, [...halves(text).map(name), ...below], [name(text), ...caption], [name(text)]];
}

// The sides of a node, those that its links cross least first.
function sides(node) {
  const all = [[0, 1], [0, -1], [1, 0], [-1, 0], [0.75, 0.75], [-0.75, 0.75], [0.75, -0.75], [-0.75, -0.75]];
  const crossed = ([x, y]) => node.directions.filter(([dx, dy]) => (dx * x + dy * y) / Math.hypot(x, y) > 0.8).length;
  return all.map((side, i) => [Math.min(crossed(side), 3) + i * 0.13, side]).sort((a, b) => a[0] - b[0]).map(([, side]) => side);
}

function writeName(ctx, node, radius, theme, size, space) {
  const order = sides(node);
  for (const lines of labelVariants(node, theme, size)) {
    const widths = lines.map((line) => {
      ctx.font = theme.font(line.size, line.weight);
      return ctx.measureText(line.text).width;
    });
    const [w, h, gap] = [Math.max(...widths) + 4, lines.length * (size + 1), radius * (node.selected ? 1.3 : 1.12) + 2 + 2 * node.selected];
    const spot = ([dx, dy]) => ({ x: node.x + dx * gap + (Math.sign(dx) * w) / 2, y: node.y + dy * gap + (Math.sign(dy) * h) / 2, w, h });
    const box = space.claim(order.map(spot), node);
    if (!box) continue;
    node.labelBelow = box.y > node.y;
    lines.forEach((line, i) => {
      ctx.font = theme.font(line.size, line.weight);
      write(ctx, line.text, box.x, box.y - h / 2 + (i + 0.5) * (size + 1), line.colour, theme.paper);
    });
    return lines.map((line) => line.text).join("\n");
  }
  return null;
}

// A cost that found no room beside its node goes on the node's rim, away from its name.
function writeCostTag(ctx, { x, y, costs, labelBelow }, radius, theme) {
  ctx.font = theme.font(10, 600);
  write(ctx, costs.split(" · ")[0], x, y + (labelBelow ? -1 : 1) * (radius + 3), theme.ink, theme.paper);
}

// One weight in the middle if both arcs agree; else each arc's weight near its head.
function writeWeights(ctx, { a, b, forward, back }, radius, theme, space) {
  const length = Math.hypot(b.x - a.x, b.y - a.y);
  if (length < 2 * radius + 14) return;
  const near = Math.min((radius + 22) / length, 0.4);
  const middle = [0.5, 0.4, 0.6, 0.3, 0.7];
  const both = forward && back && forward !== back;
  const pieces = both ? [[forward, [1 - near, 0.92 - near]], [back, [near, near + 0.08]]] : [[forward ?? back, middle]];
  for (const [weight, stops] of pieces) {
    const text = abbreviate(weight ?? "");
    const [w, h] = [ctx.measureText(text).width + 6, theme.size];
    const box = space.claim(stops.map((t) => ({ x: a.x + (b.x - a.x) * t, y: a.y + (b.y - a.y) * t, w, h })));
    if (!box) continue;
    ctx.globalAlpha = a.dimmed || b.dimmed ? 0.3 : 1;
    ctx.beginPath();
    ctx.roundRect(box.x - w / 2, box.y - h / 2, w, h, h / 2);
    ctx.fillStyle = theme.paper;
    ctx.fill();
    write(ctx, text, box.x, box.y + 0.5, theme.muted);
  }
}

export function writeLabels(ctx, frame, { radius, width, height, theme, weights, title }) {
  const space = new OccupiedBoxes(width, height);
  if (title) space.take({ x: 0, y: 0, w: 2 * (title.offsetLeft + title.offsetWidth), h: 2 * (title.offsetTop + title.offsetHeight) });
  const inView = (node) => node.x > 0 && node.y > 0 && node.x < width && node.y < height;
  const nodes = frame.nodes.filter(inView);
  for (const node of frame.nodes) node.directions = [];
  for (const node of nodes) space.take({ node, x: node.x, y: node.y, w: radius * 1.7, h: radius * 1.7 });
  const edges = frame.edges.filter(({ a, b }) => inView(a) || inView(b));
  for (const { a, b } of radius < 7 ? [] : edges) {
    const length = Math.hypot(b.x - a.x, b.y - a.y) || 1;
    a.directions.push([(b.x - a.x) / length, (b.y - a.y) / length]);
    b.directions.push([(a.x - b.x) / length, (a.y - b.y) / length]);
  }
  if (weights && edges.length <= MAX_WEIGHTS) {
    ctx.font = theme.font(theme.size - 1, 600);
    for (const edge of edges) writeWeights(ctx, edge, radius, theme, space);
  }
  // Among tiny nodes names would only be clutter, so just the chosen one and a few seeds get theirs.
  const crowded = radius < 7 && nodes.length > 150;
  const rank = (node) => 8 * node.selected + 4 * !node.dimmed + (node.state === "seed");
  const named = nodes.filter((node) => !crowded || node.selected || node.state === "seed");
  const size = theme.size + (radius >= 19 ? 1 : radius >= 13 ? -1 : -2);
  for (const node of named.sort((a, b) => rank(b) - rank(a)).slice(0, crowded ? 12 : 300)) {
    ctx.globalAlpha = node.dimmed ? 0.35 : 1;
    node.label = writeName(ctx, node, radius, theme, size, space);
    if (node.costs && radius >= 9 && !node.label?.includes(node.costs.split(" · ")[0])) writeCostTag(ctx, node, radius, theme);
  }
  ctx.globalAlpha = 1;
}
