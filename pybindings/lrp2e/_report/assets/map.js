// What the map shows: labels, the scale bar, details on hover, and the route chosen here or in the table.
"use strict";

const data = JSON.parse(document.getElementById("map-data").textContent);
const viewport = document.getElementById("viewport");
const svg = viewport.querySelector(".map");
const backdrop = new Backdrop(svg, data.customers.length);
const tooltip = document.getElementById("tooltip");
const highlight = svg.querySelector(".highlight");
const markers = [...svg.querySelectorAll(".sites > g")].reverse();

const sites = data.sites.map(([x, y, open, details], index) => {
  const label = markers[index].querySelector("text");
  return { x, y, open, details, marker: markers[index], label, labelWidth: label.getComputedTextLength() };
});
const customers = data.customers.map(([x, y, id, demand, key, place]) => ({ x, y, id, demand, key, place }));
const nodes = [...sites, ...customers];
const routes = new Map(data.routes.map(([key, path, details]) => {
  const points = path.includes(null) ? [] : path.map((index) => nodes[index]);
  return [key, { key, level: key.split("-")[0], points, details, row: document.getElementById(key) }];
}));
let selected = null;
let hovered = null;
document.body.classList.add("interactive");

const shown = (layer) => !viewport.classList.contains(`hide-${layer}`);
const shownSites = () => sites.filter((site) => site.open || shown("unused"));

function add(parent, tag, attributes) {
  const element = parent.appendChild(document.createElementNS(svg.namespaceURI, tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

// Places an element on the map while keeping its size in pixels.
const pinned = (point, scale) => `translate(${point.x} ${point.y}) scale(${scale})`;

function draw(camera) {
  const { scale, size } = camera;
  const small = size.width < 480 ? 0.8 : 1;
  svg.setAttribute("viewBox", camera.viewBox);
  for (const site of sites) site.marker.setAttribute("transform", pinned(site, small * scale));
  tooltip.hidden = true;
  backdrop.follow(camera, small);
  placeLabels(camera);
  drawScaleBar(camera);
  drawHighlight(camera);
}

// Open sites choose first among the places around their marker; a label with no free place is left out.
function placeLabels(camera) {
  const { width, height } = camera.size;
  const inView = ({ x, y }) => x >= 0 && y >= 0 && x <= width && y <= height;
  const visible = shownSites().map((site) => ({ site, ...camera.toPixel(site) })).filter(inView);
  const taken = visible.map(({ x, y }) => ({ x, y, half: 8 }));
  taken.push(...[25, 45, 65, 85, 105].map((y) => ({ x: width - 25, y, half: 18 }))); // The buttons.
  const free = (box) => inView({ x: box.x - box.half, y: box.y - 7 }) && inView({ x: box.x + box.half, y: box.y + 7 })
    && taken.every((other) => Math.abs(other.x - box.x) >= other.half + box.half || Math.abs(other.y - box.y) >= 15);
  const labelled = new Set();
  const room = (width * height) / 9000;
  for (const { site, x, y } of visible) {
    if (visible.length > room && (!site.open || labelled.size > 2 * room)) break;
    const half = site.labelWidth / 2 + 2;
    const offset = [[0, -20], [0, 18], [half + 11, 0], [-half - 11, 0], [half - 9, -20], [9 - half, -20]]
      .find(([right, down]) => free({ x: x + right, y: y + down, half }));
    if (!offset) continue;
    taken.push({ x: x + offset[0], y: y + offset[1], half });
    site.label.setAttribute("x", offset[0]);
    site.label.setAttribute("y", offset[1] + 4);
    labelled.add(site);
  }
  for (const site of sites) site.label.setAttribute("visibility", labelled.has(site) ? "visible" : "hidden");
}

function drawScaleBar(camera) {
  const perPixel = camera.scale * data.unit;
  const power = 10 ** Math.floor(Math.log10(120 * perPixel));
  const length = power * [5, 2, 1].find((factor) => factor * power <= 120.001 * perPixel);
  const bar = svg.querySelector(".scale");
  bar.setAttribute("transform", pinned(camera.toMap({ x: 14, y: camera.size.height - 12 }), camera.scale));
  bar.firstChild.setAttribute("d", `M0-5V0H${length / perPixel}V-5`);
  bar.lastChild.textContent = length.toLocaleString("en", { maximumSignificantDigits: 1 }) + data.unitName;
}

function drawHighlight(camera) {
  highlight.replaceChildren();
  viewport.classList.toggle("focused", Boolean(selected?.points.length));
  for (const route of new Set([hovered, selected])) {
    if (!route?.points.length) continue;
    const stroke = route.row.querySelector(".meter i").style.backgroundColor;
    add(highlight, "path", { d: "M" + route.points.map(({ x, y }) => `${x} ${y}`).join("L"), stroke });
    if (route !== selected || route.points.length > 200) continue;
    const beside = route.level === "first" ? " translate(15 12)" : ""; // Clear of the satellite's marker.
    route.points.slice(1, -1).forEach((stop, index) => {
      const badge = add(highlight, "g", { transform: pinned(stop, camera.scale) + beside, stroke });
      add(badge, "circle", { r: 8 });
      add(badge, "text", { y: 3.5 }).textContent = index + 1;
    });
  }
}

function distanceToLeg(point, from, to) {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const along = ((point.x - from.x) * dx + (point.y - from.y) * dy) / (dx * dx + dy * dy || 1);
  const share = Math.max(0, Math.min(1, along));
  return Math.hypot(point.x - from.x - share * dx, point.y - from.y - share * dy);
}

// The details and route of what lies within `reach` pixels: a stop of the selected route, else a site,
// else a customer, else a route's line.
function find(pixel, reach) {
  const point = camera.toMap(pixel);
  const nearest = (things, distance) => {
    let [best, least] = [null, reach * camera.scale];
    for (const thing of things) {
      const away = distance(thing);
      if (away < least) [best, least] = [thing, away];
    }
    return best;
  };
  const toNode = (node) => Math.hypot(node.x - point.x, node.y - point.y);
  const toRoute = ({ points }) => points.reduce(
    (least, to, index) => (index ? Math.min(least, distanceToLeg(point, points[index - 1], to)) : least), Infinity);

  const node = nearest(selected?.points ?? [], toNode) ?? nearest(shownSites(), toNode)
    ?? nearest(shown("customers") ? customers : [], toNode);
  if (node?.marker) return { details: node.details, route: null };
  if (node) {
    const route = routes.get(node.key) ?? null;
    const served = route ? [`${route.details[0]}, stop ${node.place}`, route.details[1]] : ["Not served"];
    return { details: [node.id, `Demand ${node.demand}`, ...served], route };
  }
  const route = nearest([...routes.values()].filter(({ level }) => shown(level)), toRoute);
  return route && { details: route.details, route };
}

function describe(found, pixel) {
  tooltip.hidden = !found;
  svg.classList.toggle("pointing", Boolean(found?.route));
  if (!found) return;
  tooltip.replaceChildren(
    ...found.details.map((textContent) => Object.assign(document.createElement("div"), { textContent })));
  const place = (at, length, room) => `${Math.max(2, at + 14 + length < room ? at + 14 : at - 14 - length)}px`;
  tooltip.style.left = place(pixel.x, tooltip.offsetWidth, camera.size.width);
  tooltip.style.top = place(pixel.y, tooltip.offsetHeight, camera.size.height);
}

function hover(route) {
  if (route === hovered) return;
  hovered = route;
  drawHighlight(camera);
}

function select(route) {
  selected?.row.classList.remove("selected");
  selected = route;
  selected?.row.classList.add("selected");
  drawHighlight(camera);
}

// Scrolls the table alone: the map must stay under the pointer.
function revealRow(row) {
  if (row.hidden) {
    search.value = "";
    filterRoutes();
  }
  const list = row.closest(".scroll");
  list.scrollTop += row.getBoundingClientRect().top - list.getBoundingClientRect().top - list.clientHeight / 3;
}

const camera = new Camera(viewport, data, {
  onChange: draw,
  onHover(pixel) {
    const found = pixel && find(pixel, 9);
    describe(found, pixel);
    hover(found?.route ?? null);
  },
  onTap(pixel, pointerType) {
    const found = find(pixel, pointerType === "touch" ? 16 : 9);
    select(found?.route ?? null);
    describe(found, pixel);
    if (selected) revealRow(selected.row);
  },
});

for (const route of routes.values()) {
  const toggle = () => {
    select(route === selected ? null : route);
    if (!selected?.points.length) return;
    camera.show(route.points);
    viewport.scrollIntoView({ block: "nearest" });
  };
  route.row.addEventListener("click", toggle);
  route.row.addEventListener("keydown", (event) => event.key === "Enter" && toggle());
  route.row.addEventListener("pointerenter", () => hover(route));
  route.row.addEventListener("pointerleave", () => hover(null));
}
addEventListener("keydown", (event) => event.key === "Escape" && select(null));

for (const box of document.querySelectorAll(".legend input")) {
  box.checked = true; // A browser may restore the boxes on reload, but not the layers.
  box.addEventListener("change", () => {
    viewport.classList.toggle(`hide-${box.value}`, !box.checked);
    draw(camera);
  });
}
