// Shows the HTML that Python renders, and reports clicks and keys. Every event names its target
// outright, so of several quick ones only the last has to arrive.

const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const STATES = { used: "read and used", read: "read", empty: "empty" };

const positionOf = (cell) => cell.className.match(/\bcell-(\d+)/)[1];

function create(parent) {
  const root = Object.assign(document.createElement("div"), { className: "dp-tables" });
  const announcer = Object.assign(document.createElement("p"), { className: "announcer", role: "status" });
  parent.append(root, announcer);
  const component = { root, announcer, html: "", pending: null };
  component.send = (action, value = "") => {
    component.pending = Math.random().toString(36).slice(2);
    root.ariaBusy = "true";
    component.setStateValue("event", { id: component.pending, action, value });
  };
  root.addEventListener("click", (event) => click(component, event.target));
  root.addEventListener("keydown", (event) => press(component, event));
  root.addEventListener("change", ({ target }) => {
    if (target.dataset.action) component.send(target.dataset.action, target.value);
  });
  root.addEventListener("input", ({ target }) => {
    if (!target.matches(".bars input")) return;
    showSlide(component, "reversed" in target.dataset ? target.max - target.value : target.valueAsNumber);
  });
  root.addEventListener("submit", (event) => {
    event.preventDefault();
    component.send("guess", event.target.elements.guess.value);
  });
  return component;
}

function click(component, target) {
  const cell = target.closest("td.data");
  const button = target.closest("button");
  if (cell) choose(component, cell);
  else if (button?.dataset.step) step(component, button.dataset.step);
  else if (button?.dataset.action) component.send(button.dataset.action, button.dataset.value);
}

function press(component, event) {
  // Streamlit has single-letter shortcuts, and cannot see that a field in here has the focus.
  event.stopPropagation();
  const cell = event.target.closest("td.data");
  if (!cell || event.altKey || event.ctrlKey || event.metaKey) return;
  const lines = [...cell.closest("tbody").rows].filter((line) => !line.hidden);
  const rows = lines.map((line) => [...line.querySelectorAll("td")]);
  const row = rows.findIndex((cells) => cells.includes(cell));
  const [down, right] = MOVES[event.key] ?? [];
  const target =
    down === undefined
      ? { Home: rows[row][0], End: rows[row].at(-1), Enter: cell, " ": cell }[event.key]
      : (rows[row + down]?.[rows[row].indexOf(cell) + right] ?? cell);
  if (!target) return;
  event.preventDefault();
  choose(component, target);
}

// The mark moves at once; the explanation follows when the server answers.
function choose(component, cell) {
  cell.focus();
  if (component.root.querySelector(".locked")) return;
  component.root.querySelector("td.chosen")?.classList.remove("chosen");
  cell.classList.add("chosen");
  component.send("choose", positionOf(cell));
}

function step(component, by) {
  const range = component.root.querySelector("input[type=range]");
  const stops = range.parentElement.dataset.stops.split(" ").filter(Boolean).map(Number);
  const place = range.valueAsNumber;
  if (by === "stop") range.value = stops.find((stop) => stop > place) ?? range.max;
  else if (by === "-stop") range.value = stops.findLast((stop) => stop < place) ?? 0;
  else range.value = place + Number(by);
  component.send("seek", range.value);
}

// pandas writes a plain table. Make it a grid with one tab stop.
function makeGrid(section) {
  const table = section.querySelector("table");
  Object.assign(table, { role: "grid", ariaLabel: section.dataset.title });
  for (const heading of table.querySelectorAll("th")) {
    if (heading.textContent.trim()) heading.scope = heading.closest("thead") ? "col" : "row";
    else heading.role = "gridcell";
  }
  // Every row names its group, since the group's first row may be scrolled out of sight.
  let group = null;
  for (const row of table.tBodies[0].rows) {
    row.classList.toggle("first", row.cells[0].textContent !== group);
    group = row.cells[0].textContent;
  }
  for (const cell of table.querySelectorAll("td")) {
    cell.tabIndex = -1;
    cell.ariaSelected = cell.classList.contains("chosen");
    const state = Object.keys(STATES).find((name) => cell.classList.contains(name));
    if (state && !(state === "read" && cell.closest(".hiding"))) cell.setAttribute("aria-description", STATES[state]);
  }
  const tabStop = ["td.chosen", "td.used", "td.read", "td"].map((s) => table.querySelector(s)).find(Boolean);
  tabStop.tabIndex = 0;
}

// Row headings stay in sight while the columns scroll.
function pinHeadings(table) {
  const widths = [...table.tBodies[0].rows[0].querySelectorAll("th")].map((th) => th.offsetWidth);
  for (const row of table.rows) {
    widths.forEach((_, at) => (row.cells[at].style.left = `${at ? widths[0] : 0}px`));
  }
  return widths.reduce((sum, width) => sum + width);
}

// If the rows that were read lie too far apart to be seen together, drop those between them.
function fold(box) {
  const rows = [...box.querySelectorAll("tbody tr")];
  const isRead = (row) => row.querySelector(".read");
  const span = rows.slice(rows.findIndex(isRead), rows.findLastIndex(isRead) + 1);
  if ((span.length + 1.2) * rows[0].offsetHeight <= box.clientHeight) return;
  if (box.scrollHeight > box.clientHeight) for (const row of span) row.hidden = !isRead(row);
}

// Unlike scrollIntoView, this never moves the page. `top` and `left` are covered by headings.
function reveal(box, element, top = 0, left = 0) {
  const outer = box.getBoundingClientRect();
  const inner = () => element.getBoundingClientRect();
  box.scrollTop += Math.max(inner().bottom + 4 - outer.top - box.clientHeight, 0);
  box.scrollTop += Math.min(inner().top - top - outer.top, 0);
  box.scrollLeft += Math.max(inner().right - outer.left - box.clientWidth, 0);
  box.scrollLeft += Math.min(inner().left - left - outer.left, 0);
}

function arrange(box) {
  const table = box.querySelector("table");
  if (!box.querySelector(".chosen") && !box.closest(".hiding")) fold(box);
  const left = pinHeadings(table);
  const read = [...box.querySelectorAll(".read")];
  for (const cell of [...read.slice(-1), ...read.slice(0, 1), box.querySelector("[tabindex='0']")]) {
    reveal(box, cell, table.tHead.offsetHeight, left);
  }
}

// Every split of a budget, or place of a bag, is already in the HTML. The sliders choose one.
function showSlide(component, slide) {
  const all = (selector) => component.root.querySelectorAll(selector);
  component.slide = slide;
  for (const part of all("[data-slide]")) part.hidden = Number(part.dataset.slide) !== slide;
  for (const cell of all("[data-read-in]")) cell.classList.toggle("read", Number(cell.dataset.readIn) === slide);
  for (const slider of all(".bars input")) {
    slider.value = "reversed" in slider.dataset ? slider.max - slide : slide;
    slider.style.setProperty("--share", `${(100 * slider.value) / slider.max}%`);
  }
}

function draw(component, html) {
  const { root } = component;
  const active = root.getRootNode().activeElement;
  const focus = root.contains(active) && (active.dataset.focus ?? active.tagName);
  const sections = () => [...root.querySelectorAll("[data-title]")];
  const scroller = (section) => section.querySelector(".scroll");
  const scrolled = new Map(
    sections().map((s) => [s.dataset.title, [scroller(s).scrollLeft, scroller(s).scrollTop]]),
  );
  root.innerHTML = component.html = html;
  const { slides, first } = root.querySelector("[data-slides]")?.dataset ?? {};
  if (slides) showSlide(component, slides === component.slides ? component.slide : Number(first));
  component.slides = slides;
  sections().forEach(makeGrid);
  for (const section of sections()) {
    scroller(section).scrollTo(...(scrolled.get(section.dataset.title) ?? [0, 0]));
    arrange(scroller(section));
  }
  const best = root.querySelector(".best");
  if (best) reveal(best.parentElement, best);
  const tab = root.querySelector(".tab[aria-current=true]");
  if (tab) reveal(tab.parentElement, tab);
  if (focus) {
    const again = [`[data-focus="${focus}"]`, ".walk .reply button", "td.chosen"].map((s) => root.querySelector(s)).find(Boolean);
    again?.focus({ preventScroll: true });
  }
  const announced = root.querySelectorAll(".verdict:not([hidden]) p, .explanation h2, .meaning");
  component.announcer.textContent = [...announced].map((part) => part.textContent.trim().replace(/[^.?!]$/, "$&.")).join(" ");
}

const components = new WeakMap();

export default function ({ parentElement, data, setStateValue }) {
  if (!components.get(parentElement)?.root.isConnected) components.set(parentElement, create(parentElement));
  const component = components.get(parentElement);
  component.setStateValue = setStateValue;
  // An answer to an older event would pull the mark back.
  if (component.pending && component.pending !== data.lastEvent) return;
  if (component.pending || component.html !== data.html) draw(component, data.html);
  component.pending = null;
  component.root.ariaBusy = "false";
}
