// The mark of each state. They differ in outline and fill, so that colour is never the only signal.

const TURN = 2 * Math.PI;

function star(ctx, x, y, points, outer, inner) {
  ctx.beginPath();
  for (let i = 0; i < 2 * points; i++) {
    const reach = i % 2 ? inner : outer;
    const angle = (i * Math.PI) / points;
    ctx.lineTo(x + reach * Math.sin(angle), y - reach * Math.cos(angle));
  }
  ctx.closePath();
}

function fill(ctx, colour) {
  ctx.fillStyle = colour;
  ctx.fill();
}

export function stroke(ctx, colour, width) {
  ctx.strokeStyle = colour;
  ctx.lineWidth = width;
  ctx.stroke();
}

export function circle(ctx, x, y, radius, share = 1) {
  ctx.beginPath();
  ctx.arc(x, y, radius, -TURN / 4, TURN * (share - 0.25));
}

export const MARKS = {
  seed(ctx, { x, y }, r, theme) {
    ctx.beginPath();
    ctx.roundRect(x - r, y - r, 2 * r, 2 * r, r * 0.3);
    fill(ctx, theme.seed);
  },
  new(ctx, { x, y }, r, theme) {
    star(ctx, x, y, r < 7 ? 5 : 12, r * 1.2, r * (r < 7 ? 0.75 : 0.96));
    fill(ctx, theme.new);
  },
  earlier(ctx, { x, y }, r, theme) {
    circle(ctx, x, y, r);
    fill(ctx, theme.earlier);
  },
  untouched(ctx, { x, y, share, chance }, r, theme) {
    circle(ctx, x, y, r - 1);
    fill(ctx, theme.paper);
    if (chance) {
      ctx.save();
      ctx.globalAlpha *= 0.7 * chance;
      fill(ctx, theme.earlier);
      ctx.restore();
    }
    stroke(ctx, theme.untouched, r < 7 ? 1 : 1.6);
    if (!share) return;
    circle(ctx, x, y, r - 1, share);
    stroke(ctx, theme.earlier, Math.max(1.6, r * 0.19));
  },
};

export function arrow(ctx, from, to, gap, width, colour, progress = 1) {
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  const [dx, dy] = [(to.x - from.x) / length, (to.y - from.y) / length];
  const reach = gap + Math.max(length - 2 * gap, 0) * progress;
  const head = Math.min(width * 3.4, length / 3);
  const at = (along, aside = 0) => [from.x + dx * along - dy * aside, from.y + dy * along + dx * aside];
  ctx.beginPath();
  ctx.moveTo(from.x, from.y);
  ctx.lineTo(...at(reach - head * 0.8));
  stroke(ctx, colour, width);
  if (width < 1.5) return;
  ctx.beginPath();
  ctx.moveTo(...at(reach));
  ctx.lineTo(...at(reach - head, head / 2));
  ctx.lineTo(...at(reach - head, -head / 2));
  fill(ctx, colour);
}

// The colours and type of the theme in force.
export function readTheme(root) {
  const style = getComputedStyle(root);
  const names = ["seed", "new", "earlier", "untouched", "ink", "muted", "paper", "panel", "link", "lit", "accent", "group"];
  const theme = Object.fromEntries(names.map((name) => [name, style.getPropertyValue(`--${name}`).trim()]));
  const size = parseFloat(style.fontSize) || 14;
  const family = style.fontFamily;
  return { ...theme, size, font: (px, weight = 400) => `${weight} ${px}px ${family}` };
}
