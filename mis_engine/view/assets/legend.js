// The legend, and the PNG that carries it too.

import { chosenColouring, paintRing } from "./colouring.js";
import { writeInside } from "./labels.js";
import { MARKS } from "./marks.js";
import { prepare } from "./paint.js";

// Each entry: the mark, its name, words that a narrow legend drops, and the text in the mark.
function entriesOf(view) {
  const groups = chosenColouring(view)?.groups ?? [];
  return [...stateEntries(view), ...groups.map((name, group) => ["colour", name, "", group])];
}

function stateEntries(view) {
  const seed = ["seed", "Seeded", ", with its threshold", "2"];
  if (view.data.chances) return [...(view.data.seeds?.length ? [seed] : []), ["untouched", view.data.chancesLegend, "", "50%"]];
  if (!view.timeline) return [...(view.data.seeds?.length ? [seed] : []), ["untouched", "A node and its threshold", "", "2"]];
  return [
    seed,
    ["new", "Persuaded", " now"],
    ["earlier", "Earlier"],
    ["untouched", "Not yet", ": received / threshold", "2/3"],
    ...(view.data.groups?.length ? [["group", "Group", " that holds together"]] : []),
  ];
}

function drawEntry(ctx, [state, , , inside], x, y, theme) {
  if (state === "colour") return paintRing(ctx, { x, y }, 9, inside);
  if (state === "group") return Object.assign(ctx, { fillStyle: theme.group }).fillRect(x - 12, y - 8, 24, 16);
  const node = { x, y, state, inside, share: inside === "2/3" ? 2 / 3 : 0, chance: inside === "50%" ? 0.5 : 0 };
  MARKS[state](ctx, node, state === "untouched" ? 12 : 9, theme);
  if (inside) writeInside(ctx, node, 12.5, theme);
}

export function fillLegend(list, view) {
  const entries = entriesOf(view);
  const signature = JSON.stringify([entries, view.theme.paper]);
  if (list.signature === signature) return;
  list.signature = signature;
  list.replaceChildren(...entries.map((entry) => {
    const icon = Object.assign(document.createElement("canvas"), { width: 78, height: 78, ariaHidden: "true" });
    prepare(icon.getContext("2d"), 3);
    drawEntry(icon.getContext("2d"), entry, 13, 13, view.theme);
    const words = Object.assign(document.createElement("span"), { textContent: entry[1] });
    words.append(Object.assign(document.createElement("span"), { className: "mis-long", textContent: entry[2] ?? "" }));
    const item = document.createElement("li");
    item.append(icon, words);
    return item;
  }));
}

export function savePicture(view) {
  const { width, height } = view.camera;
  const { theme, picture, timeline } = view;
  const lines = [timeline && view.player.statusLines().join(": "), picture.note].filter(Boolean);
  const ratio = view.overlay.width / width;
  const image = document.createElement("canvas");
  Object.assign(image, { width: view.overlay.width, height: (height + 40 + 22 * lines.length) * ratio });
  const ctx = image.getContext("2d");
  prepare(ctx, ratio);
  ctx.fillStyle = theme.paper;
  ctx.fillRect(0, 0, width, image.height);
  for (const layer of view.stage.querySelectorAll(".mis-vis canvas, .mis-overlay")) ctx.drawImage(layer, 0, 0, width, height);
  const put = (text, x, y) => {
    Object.assign(ctx, { textAlign: "left", fillStyle: theme.ink, font: theme.font(width < 700 ? 11 : 14) });
    ctx.fillText(text, x, y, width - x - 4);
    ctx.textAlign = "center";
    return ctx.measureText(text).width;
  };
  let x = 4;
  for (const entry of entriesOf(view)) {
    drawEntry(ctx, entry, x + 14, height + 18, theme);
    x += 34 + put(entry[1] + (width < 800 ? "" : (entry[2] ?? "")), x + 29, height + 18);
  }
  lines.forEach((line, i) => put(line, 10, height + 46 + 22 * i));
  const download = timeline ? `spread-round-${view.player.round}.png` : "network.png";
  Object.assign(document.createElement("a"), { href: image.toDataURL("image/png"), download }).click();
}
