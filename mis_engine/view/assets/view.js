// One canvas: a vis-network for the links and the pointer, and an overlay for the spread.

import { Camera } from "./camera.js";
import { fillColourMenu, groupWords, paintColouring } from "./colouring.js";
import { frameOf } from "./frame.js";
import { listen } from "./input.js";
import { fillLegend } from "./legend.js";
import { readTheme } from "./marks.js";
import { paint, prepare } from "./paint.js";
import { Player } from "./player.js";

const darkSystem = matchMedia("(prefers-color-scheme: dark)");

function isDark(root) {
  const page = getComputedStyle(root).getPropertyValue("--st-background-color").trim();
  if (!page) return darkSystem.matches;
  const probe = document.createElement("canvas").getContext("2d");
  probe.fillStyle = page;
  return parseInt(probe.fillStyle.slice(3, 5), 16) < 128;
}

// Makes a DataSet hold exactly these items, in this order.
function syncDataSet(set, items) {
  const held = set.getIds();
  const firstMismatch = held.findIndex((id, i) => id !== items[i]?.id);
  if (firstMismatch >= 0) set.remove(held.slice(firstMismatch));
  set.update(items);
}

export class View {
  constructor(root, key) {
    const part = (name) => root.querySelector(`.mis-${name}`);
    Object.assign(this, { root, part, stage: part("stage"), overlay: part("overlay"), toolbar: part("toolbar") });
    Object.assign(this, { data: {}, picture: null, timeline: null, selected: null, plugin: null, paints: 0 });
    this.nodes = new vis.DataSet();
    this.edges = new vis.DataSet();
    this.network = new vis.Network(part("vis"), { nodes: this.nodes, edges: this.edges }, { autoResize: false, physics: false });
    part("vis").firstChild.tabIndex = -1;
    this.player = new Player(this);
    this.camera = new Camera(this);
    root.dataset.key = key;
    root.view = this;
    this.network.on("afterDrawing", () => this.paint());
    darkSystem.addEventListener("change", () => this.picture && this.show(this.received));
    document.fonts.ready.then(() => this.repaint());
    listen(this);
  }

  get radius() {
    return this.camera.radius;
  }

  get explains() {
    return Boolean(this.timeline) && this.data.explain !== false;
  }

  // `edited` says that a plug-in has changed the DataSets, which must now agree with `data` again.
  // A page's script may set `substitute` to show something else in place of what was received.
  show(data, edited = false) {
    this.received = data;
    data = this.substitute?.(data) ?? data;
    const old = this.data;
    const redrawn = data.picture !== old.picture;
    const newTimeline = data.timeline !== old.timeline;
    const oldBox = String(this.picture?.box);
    this.data = data;
    if (redrawn) this.picture = JSON.parse(data.picture);
    if (newTimeline) this.timeline = JSON.parse(data.timeline ?? null);
    this.describe();
    fillColourMenu(this);
    const restyled = this.restyle();
    if (!old.picture) this.network.setOptions(this.picture.options);
    if (redrawn || edited) {
      this.camera.measure();
      this.place();
    }
    if (redrawn || edited || String(data.highlight) !== String(old.highlight)) this.link();
    if (redrawn && !edited && String(this.picture.box) !== oldBox) this.fit();
    else if (restyled) this.camera.applyScale();
    if (data.selected !== old.selected) this.select(data.selected ?? null);
    else if (this.selected && !this.nodes.get(this.selected)) this.select(null);
    if (newTimeline) this.player.restart();
    this.paint();
  }

  describe() {
    const { root, part, data, picture, timeline } = this;
    const name = data.name ?? "The spread of influence";
    const keys = `${timeline ? "Space plays, and the left and right arrows step. " : ""}The up and down arrows choose a node.`;
    root.style.height = data.height;
    root.ariaLabel = name;
    root.classList.toggle("mis-editable", Boolean(data.plugin));
    this.overlay.ariaLabel = `${name}: ${picture.size} nodes. ${keys}`;
    part("title").textContent = data.titled ? name : "";
    this.fillHeading();
    part("note").textContent = picture.note;
    part("problem").textContent = data.problem ?? "";
    part("player").hidden = !timeline || data.player === false;
  }

  // The last line is the result, and those before it are limits. The buttons stay, to keep the focus.
  fillHeading() {
    const { root, data } = this;
    const lines = data.heading ?? [];
    root.classList.toggle("mis-presentable", lines.length > 0);
    root.querySelector("[data-do=full]").ariaLabel = lines.length ? "Present" : "Full screen";
    this.part("outcome").textContent = lines.at(-1) ?? "";
    root.querySelectorAll(".mis-limit").forEach((limit, at) => {
      const [text, less, more] = limit.children;
      limit.hidden = at >= lines.length - 1;
      text.textContent = limit.hidden ? "" : lines[at];
      less.hidden = more.hidden = !data.limitSteps;
      const [name] = text.textContent.split(" = ");
      [less.ariaLabel, more.ariaLabel] = [`Lower ${name}`, `Raise ${name}`];
    });
  }

  // Returns whether the theme has changed.
  restyle() {
    const before = this.root.dataset.theme;
    this.root.dataset.theme = isDark(this.root) ? "dark" : "light";
    this.theme = readTheme(this.root);
    fillLegend(this.part("legend"), this);
    return before !== this.root.dataset.theme;
  }

  place() {
    const { nodes, box } = this.picture;
    if (this.data.plugin && this.pending()) return;
    // An editor saves positions, so it must see them as they are.
    const project = this.data.plugin ? (point) => point : this.camera.projection(box);
    this.corners = [{ x: box[0], y: box[1] }, { x: box[2], y: box[3] }].map(project);
    syncDataSet(this.nodes, nodes.map(({ label, ...node }) => ({ ...node, ...project(node) })));
  }

  link() {
    const bright = this.data.highlight && new Set(this.data.highlight);
    const dimmed = (edge) => bright && !(bright.has(edge.from) && bright.has(edge.to));
    const faint = { color: { opacity: 0.3 } };
    this.edges.clear();
    this.edges.add(this.picture.edges.map((edge) => ({ ...edge, arrows: edge.arrows || undefined, ...(dimmed(edge) && faint) })));
  }

  fit() {
    this.camera.fit();
  }

  select(id) {
    if (id === this.selected) return;
    this.selected = id;
    this.root.dispatchEvent(new CustomEvent("choose", { detail: id }));
    this.repaint();
  }

  repaint() {
    this.request ??= requestAnimationFrame(() => this.paint());
  }

  paint() {
    cancelAnimationFrame(this.request);
    this.request = null;
    const { width, height, radius } = this.camera;
    if (!this.picture || !width) return;
    const { progress } = this.player;
    const ctx = this.overlay.getContext("2d");
    prepare(ctx, this.overlay.width / width);
    ctx.clearRect(0, 0, width, height);
    this.frame = frameOf(this);
    const weights = this.frame.edges.some((edge) => [edge.forward, edge.back].some((w) => w && w !== "1"));
    const title = this.data.titled ? this.part("title") : null;
    paintColouring(ctx, this);
    paint(ctx, this.frame, { title, width, height, radius, progress, weights, theme: this.theme });
    this.plugin?.paint?.(ctx);
    this.part("empty").hidden = this.nodes.length > 0;
    this.fillCard();
    this.paints++;
    if (progress < 1) this.repaint();
  }

  // The card keeps to the side away from its node. It also speaks for a screen reader.
  fillCard() {
    const card = this.part("card");
    const shown = this.frame.nodes.find((node) => node.selected);
    const node = shown && this.nodes.get(shown.id);
    const why = node && this.explains ? this.timeline.nodes[node.id]?.why : "";
    const facts = node && `Threshold ${node.threshold} · cost ${node.cost} · profit ${node.profit}${groupWords(this, node.id)}`;
    [node?.text, why, facts].forEach((text, i) => {
      if (card.children[i].textContent !== (text ?? "")) card.children[i].textContent = text ?? "";
    });
    card.classList.toggle("mis-open", Boolean(why));
    card.classList.toggle("mis-right", shown?.x < this.camera.width / 2);
  }
}
