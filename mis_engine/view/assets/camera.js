// Framing and zoom. Nodes grow with the zoom only up to a point, so zooming in uncrowds them.

const USUAL_SPACING = 100;

// The distance to the nearest other node that three nodes in four exceed.
function spacingOf(nodes) {
  const nearest = nodes.map((a) => {
    let least = Infinity;
    for (const b of nodes) if (b !== a) least = Math.min(least, (a.x - b.x) ** 2 + (a.y - b.y) ** 2);
    return Math.sqrt(least);
  });
  return Math.min(nearest.sort((a, b) => a - b)[nodes.length >> 2] || USUAL_SPACING, 4 * USUAL_SPACING);
}

export class Camera {
  constructor(view) {
    Object.assign(this, { view, width: 0, height: 0, radius: 20, spacing: USUAL_SPACING, userMoved: false });
    view.network.on("zoom", () => this.applyScale());
    view.network.on("dragEnd", () => (this.userMoved = true));
    new ResizeObserver(() => this.resize()).observe(view.stage);
  }

  // Suits a layout to the stage: on its side for an upright screen, and stretched a little to fill.
  projection([left, top, right, bottom]) {
    const [wide, tall] = [right - left, bottom - top];
    const turned = this.height > this.width * 1.05 && wide > tall * 1.2;
    const slack = (Math.max(this.width - 130, 1) / Math.max(this.height - 110, 1)) * (turned ? wide / tall : tall / wide) || 1;
    const [across, down] = [slack, 1 / slack].map((room) => Math.min(Math.max(Math.floor(room * 10) / 10, 1), 1.6));
    return ({ x, y }) => ({ x: (turned ? y : x) * across, y: (turned ? x : y) * down });
  }

  measure() {
    const { stage, overlay, network } = this.view;
    const [width, height] = [stage.clientWidth, stage.clientHeight];
    const pixels = Math.round(width * devicePixelRatio);
    if (!width || !height || (pixels === overlay.width && height === this.height)) return false;
    Object.assign(this, { width, height });
    Object.assign(overlay, { width: pixels, height: Math.round(height * devicePixelRatio) });
    network.setSize(`${width}px`, `${height}px`);
    return true;
  }

  resize() {
    const before = this.width;
    if (!this.measure() || !this.view.picture) return;
    this.view.restyle();
    if (this.userMoved && before === this.width) return this.applyScale();
    this.view.place();
    this.fit();
  }

  fit() {
    const { view, width, height } = this;
    const nodes = Object.values(view.network.getPositions());
    // A reduced picture shows other nodes after each answer, yet must stay where it is.
    const corners = view.picture.note ? view.corners : nodes;
    const [xs, ys] = ["x", "y"].map((axis) => (corners.length ? corners.map((point) => point[axis]) : [0]));
    const [x0, x1, y0, y1] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
    this.spacing = spacingOf(nodes);
    const { size } = view.theme;
    const lines = 1 + Boolean((view.data.costs ?? view.picture.costs) || view.picture.profits) + Boolean(view.data.captions);
    const text = nodes.length > 150 ? 0 : size;
    // On a small stage, labels go beside their nodes rather than shrink the picture.
    const above = height < 320 ? Math.min(lines - 1, 1) * text : lines * text;
    const heading = view.data.titled ? size * 1.5 : 0;
    let scale = 1;
    for (let pass = 0; pass < 3; pass++) {
      const margin = this.radiusAt(scale) * 1.15 + 12;
      const across = (width - 2 * (margin + text * (width < 440 ? 0.4 : 1.8))) / (x1 - x0 || 1);
      const down = (height - heading - 2 * (margin + above)) / (y1 - y0 || 1);
      scale = Math.max(Math.min(across, down, size / 8), 1e-4);
    }
    view.network.moveTo({ position: { x: (x0 + x1) / 2, y: (y0 + y1) / 2 - heading / 2 / scale }, scale });
    this.applyScale();
    this.userMoved = false;
  }

  zoom(factor) {
    const { network, selected } = this.view;
    const position = (selected && network.getPositions([selected])[selected]) || network.getViewPosition();
    network.moveTo({ position, scale: Math.min(Math.max(network.getScale() * factor, 1e-3), 10) });
    this.applyScale();
  }

  radiusAt(scale) {
    return Math.min(Math.max(0.33 * this.spacing * scale, 3), this.view.theme.size * 1.7);
  }

  applyScale() {
    const { network, theme, edges } = this.view;
    const scale = network.getScale();
    this.userMoved = true;
    this.radius = this.radiusAt(scale);
    const head = { scaleFactor: Math.min(this.radius / 34, 0.6) / scale };
    const dense = edges.length > 400;
    network.setOptions({
      nodes: { size: (this.radius + 1) / scale },
      edges: {
        width: (dense || this.radius < 9 ? 1 : 1.5) / scale,
        color: { color: theme.link, inherit: false, opacity: dense ? 0.45 : edges.length > 120 ? 0.7 : 1 },
        arrows: { to: head, from: head },
      },
    });
    this.view.repaint();
  }
}
