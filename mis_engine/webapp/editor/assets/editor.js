// The editor: a plug-in for the canvas. It holds the tool and the selection, and joins the parts.

import { freeSpot, placeOf } from "./geometry.js";
import { Inspector } from "./inspector.js";
import { listenToKeys } from "./keyboard.js";
import { tabIntoMenus } from "./menus.js";
import { Messages } from "./messages.js";
import { paintOverlay } from "./overlay.js";
import { listenToPaste } from "./paste.js";
import { Pointer } from "./pointer.js";
import { LocalNetwork } from "./local_network.js";
import { Tables } from "./tables.js";

class Editor {
  tool = "draw";
  both = true;
  pair = null; // the ends of the chosen edge; a chosen node is view.selected
  arcTail = null; // the tail of an arc being drawn by keyboard
  cycleEdge = null;
  can = { undo: false, redo: false };

  constructor(view) {
    const part = (name) => view.root.querySelector(`.ed-${name}`);
    Object.assign(this, { view, part, local: new LocalNetwork(view, (event) => this.send(event)) });
    this.messages = new Messages(part);
    this.inspector = new Inspector(this, part("inspector"));
    this.tables = new Tables(this, part("side"));
    this.pointer = new Pointer(this);
    listenToKeys(this);
    listenToPaste(this);
    tabIntoMenus();
    this.listen();
  }

  listen() {
    const { view } = this;
    for (const set of [view.nodes, view.edges]) set.on("*", () => this.refresh());
    view.root.addEventListener("choose", ({ detail }) => detail && this.choose(detail));
    view.root.addEventListener("click", ({ target }) => {
      const { tool, way, act } = target.closest("button")?.dataset ?? {};
      if (tool) this.choose(null);
      if (tool || way) this.tool = tool ?? "draw";
      if (way) this.both = way === "both";
      if (act === "add") this.addNode();
      else if (act) this.send({ op: act });
      this.refresh();
    });
    this.part("part").addEventListener("submit", (event) => {
      event.preventDefault();
      this.send({ op: "find", name: event.target.querySelector("input").value.trim() });
    });
  }

  send(event) {
    if (event.op === "undo") this.can.redo ||= this.can.undo;
    else if (event.op === "redo") this.can.undo ||= this.can.redo;
    else if (event.op !== "find") this.can = { undo: true, redo: false };
    this.messages.expire();
    this.view.send(event);
    this.refresh();
  }

  // A node's id, the two ends of an edge, or null.
  choose(subject) {
    this.pair = Array.isArray(subject) ? subject : null;
    this.view.select(this.pair ? null : subject);
    this.tables.seek();
    this.refresh();
  }

  addNode(point = freeSpot(this.view, placeOf(this.view, this.view.selected)), tail = null) {
    this.choose(this.local.add(this.view.network.DOMtoCanvas(point), tail, this.both));
  }

  join(tail, head) {
    this.local.link(tail, head, this.both);
    this.choose([tail, head]);
  }

  deleteChosen() {
    if (this.pair) this.local.unlink(...this.pair, true);
    else this.local.remove(this.view.selected);
    this.choose(null);
  }

  // Leaving a text box commits it, so this also comes before any gesture.
  focusPicture(pointed = false) {
    this.view.overlay.focus({ preventScroll: true });
    this.view.overlay.classList.toggle("mis-pointed", pointed);
  }

  // Called once Python has caught up with every edit, and the DataSets hold its picture.
  update(data) {
    const { local } = this;
    if (data.cameraResets !== this.cameraResets) {
      this.cameraResets = data.cameraResets;
      local.used.clear();
      this.view.fit();
      this.tables.reset();
      this.messages.dismiss();
      this.choose(local.idOf(data.found));
      if (!this.view.nodes.length) this.tool = "draw";
    }
    local.reserve(data.taken);
    this.isPart = Boolean(data.part);
    this.can = { undo: data.undo, redo: data.redo };
    this.cycleEdge = data.edge?.map((name) => local.idOf(name)) ?? null;
    this.messages.update(data);
    this.refresh();
  }

  // One edit touches the DataSets several times; the controls follow when it is complete.
  refresh() {
    if (this.due) return;
    this.due = true;
    queueMicrotask(() => {
      this.due = false;
      this.render();
    });
  }

  render() {
    const { view, local } = this;
    if (this.pair && !local.edge(...this.pair)) this.pair = null;
    if (!local.node(this.arcTail)) this.arcTail = null;
    if (!local.node(view.selected)) view.select(null);
    for (const button of view.toolbar.querySelectorAll("button")) {
      const { tool, way, act } = button.dataset;
      if (tool || way) button.ariaPressed = tool ? tool === this.tool : (way === "both") === this.both;
      if (act in this.can) button.ariaDisabled = !this.can[act];
    }
    this.part("empty-hint").hidden = view.nodes.length > 0;
    this.inspector.render();
    this.tables.render();
    view.repaint();
  }

  paint(ctx) {
    paintOverlay(ctx, this);
  }
}

export default async function attach(view) {
  const html = await (await fetch(new URL("./editor.html", import.meta.url))).text();
  const markup = document.createRange().createContextualFragment(html);
  const take = (...names) => names.map((name) => markup.querySelector(`.ed-${name}`));
  view.toolbar.append(...take("tools", "directions", "history", "extras", "part"));
  view.stage.append(...take("empty-hint"));
  view.root.append(...take("error"));
  view.stage.after(...take("inspector"));
  view.root.append(markup);
  view.root.classList.add("ed-root");
  view.overlay.setAttribute("aria-describedby", "ed-keys");
  view.network.setOptions({ interaction: { dragNodes: false, selectable: false } });
  view.camera.measure();
  return new Editor(view);
}
