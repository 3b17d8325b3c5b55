// The pointer, the keyboard and the buttons.

import { savePicture } from "./legend.js";

const KEYS = {
  " ": "play", k: "play", ArrowLeft: "back", ArrowRight: "next", PageUp: "back", PageDown: "next", Home: "first", End: "last",
  ArrowUp: "previousNode", ArrowDown: "nextNode", Enter: "press", Escape: "release",
  f: "full", "+": "in", "=": "in", "-": "out", 0: "fit",
};

function actionsOf(view) {
  const walk = (by) => {
    const ids = view.nodes.getIds();
    const at = ids.indexOf(view.selected);
    if (ids.length) view.select(ids.at(at < 0 ? Math.min(by, 0) : (at + by) % ids.length));
  };
  const stepLimit = (by) => ({ target }) => view.send({ limit: Number(target.dataset.line), by });
  return {
    less: stepLimit(-1),
    more: stepLimit(1),
    leave: () => document.exitFullscreen(),
    play: () => view.player.toggle(),
    back: () => view.player.step(-1),
    next: () => view.player.step(1),
    first: () => view.player.seek(0),
    last: () => view.player.seek(Infinity),
    previousNode: () => walk(-1),
    nextNode: () => walk(1),
    press: () => view.selected && view.data.clicks && view.send({ click: view.selected }),
    release: () => view.select(null),
    in: () => view.camera.zoom(1.5),
    out: () => view.camera.zoom(1 / 1.5),
    fit: () => view.fit(),
    save: () => savePicture(view),
    full: () => (document.fullscreenElement ? document.exitFullscreen() : view.root.requestFullscreen?.()),
  };
}

function listenToKeys(view, actions) {
  view.root.addEventListener("keydown", (event) => {
    const { target, key } = event;
    const action = KEYS[key.length === 1 ? key.toLowerCase() : key];
    const onButton = target.matches("button[data-do]") && key !== " " && key !== "Enter";
    const onScrubber = target === view.player.scrubber && ["play", "full"].includes(action);
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    if (target !== view.overlay && !onButton && !onScrubber) return;
    event.preventDefault();
    actions[action]();
  });
}

function nodeNear(view, { x, y }) {
  let [found, least] = [null, Math.max(view.radius * 1.2, 16)];
  for (const node of view.frame?.nodes ?? []) {
    const distance = Math.hypot(node.x - x, node.y - y);
    if (distance <= least) [found, least] = [node, distance];
  }
  return found;
}

// The ends of the nearest link within a finger's reach, cut links included.
function linkNear({ frame }, { x, y }) {
  let [found, least] = [null, 16];
  for (const [a, b] of [...frame.edges.map((edge) => [edge.a, edge.b]), ...frame.marked]) {
    const [dx, dy] = [b.x - a.x, b.y - a.y];
    const along = Math.min(Math.max(((x - a.x) * dx + (y - a.y) * dy) / (dx * dx + dy * dy), 0), 1);
    const distance = Math.hypot(a.x + along * dx - x, a.y + along * dy - y);
    if (distance < least) [found, least] = [[a.id, b.id], distance];
  }
  return found;
}

function listenToPointer(view) {
  const surface = view.root.querySelector(".mis-vis");
  const tip = view.root.querySelector(".mis-tip");
  const pointOf = (event) => {
    const { left, top } = surface.getBoundingClientRect();
    return { x: event.clientX - left, y: event.clientY - top };
  };
  let start = null;
  surface.addEventListener("pointerdown", (event) => (start = pointOf(event)), true);
  // Not vis-network's own click, which drops a slow press and merges two quick ones.
  surface.addEventListener("pointerup", (event) => {
    const [from, point] = [start, pointOf(event)];
    start = null;
    if (!from || event.button || view.data.plugin || Math.hypot(point.x - from.x, point.y - from.y) > 6) return;
    const id = nodeNear(view, point)?.id ?? null;
    if (view.explains) view.select(id);
    if (id && view.data.clicks) view.send({ click: id });
    const link = !id && view.data.linkClicks && linkNear(view, point);
    if (link) view.send({ link });
  }, true);
  // vis-network's frame takes the focus on a press; the keys belong to the overlay.
  const takeFocus = () => {
    view.overlay.classList.add("mis-pointed");
    view.overlay.focus({ preventScroll: true });
  };
  surface.addEventListener("focusin", takeFocus);
  surface.addEventListener("pointerdown", takeFocus, true);
  view.overlay.addEventListener("blur", () => view.overlay.classList.remove("mis-pointed"));
  surface.addEventListener("pointermove", (event) => {
    const node = event.buttons ? null : nodeNear(view, pointOf(event));
    if (!view.data.plugin) surface.style.cursor = node && (view.explains || view.data.clicks) ? "pointer" : "";
    tip.hidden = !node || Boolean(node.label?.replace("\n", " ").startsWith(node.text));
    if (tip.hidden) return;
    tip.textContent = node.text;
    tip.style.left = `${Math.max(Math.min(node.x + view.radius + 4, view.camera.width - tip.offsetWidth), 0)}px`;
    tip.style.top = `${Math.max(node.y - view.radius - tip.offsetHeight, 0)}px`;
  });
  surface.addEventListener("pointerleave", () => (tip.hidden = true));
  // The wheel scrolls the page, which a picture that fills the screen would otherwise prevent.
  surface.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey && !document.fullscreenElement) event.stopPropagation();
  }, { capture: true, passive: true });
}

export function listen(view) {
  const actions = actionsOf(view);
  for (const button of view.root.querySelectorAll("button[data-do]")) {
    button.addEventListener("click", actions[button.dataset.do]);
  }
  view.root.querySelector("[data-do=full]").hidden = !document.fullscreenEnabled;
  view.root.addEventListener("fullscreenchange", () => {
    if (document.fullscreenElement !== view.root || !view.data.heading) return;
    view.overlay.classList.add("mis-pointed");
    view.overlay.focus();
    view.player.seek(0);
  });
  listenToKeys(view, actions);
  listenToPointer(view);
}
