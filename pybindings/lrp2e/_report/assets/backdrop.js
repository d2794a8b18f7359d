// The routes and customers, moved to a layer of their own so that hovering never repaints them.
"use strict";

class Backdrop {
  static MOST_CUSTOMERS_REPAINTED = 1000;

  constructor(svg, customers) {
    this.layer = svg.cloneNode(false);
    this.layer.setAttribute("class", "backdrop");
    this.layer.setAttribute("aria-hidden", "true");
    this.layer.append(...svg.querySelectorAll(".second, .first, .customers"));
    svg.before(this.layer);
    this.crowded = customers > Backdrop.MOST_CUSTOMERS_REPAINTED;
  }

  // A crowded map is moved as a picture during a gesture, and painted afresh once that pauses.
  follow(camera, markSize) {
    clearTimeout(this.pause);
    if (!this.crowded || this.painted?.size !== camera.size) return this.paint(camera, markSize);
    const { x, y } = camera.toPixel(this.painted.corner);
    this.layer.style.transform = `translate(${x}px, ${y}px) scale(${this.painted.scale / camera.scale})`;
    this.pause = setTimeout(() => this.paint(camera, markSize), 150);
  }

  paint(camera, markSize) {
    this.painted = { corner: camera.toMap({ x: 0, y: 0 }), scale: camera.scale, size: camera.size };
    this.layer.style.transform = "";
    this.layer.setAttribute("viewBox", camera.viewBox);
    // Dots and lines are thin on a crowded or small map, and grow back on zooming in.
    const growth = markSize ** 2 * Math.sqrt(Math.max(1, camera.zoom));
    for (const [name, widest] of [["customers", 7], ["second", 1.7]]) {
      const marks = this.layer.querySelector(`.${name}`);
      marks.style.strokeWidth = Math.min(widest, growth * marks.getAttribute("stroke-width"));
    }
    // Browsers work out every dash of a line, also the many thousands that are out of view.
    this.layer.querySelector(".first").style.strokeDasharray = camera.zoom > 20 ? "none" : "";
  }
}
