// Draws the draft, and lights a route with those that it meets. Names reach the page only as text nodes.
"use strict";

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const map = byId("map");
const routes = data.routes.map(([side, from, to, sections, seconds, tracks]) => ({ side, from, to, sections, seconds, tracks }));
const FONT = 11; // pixels
const SECTIONS_FROM = 2.2; // pixels a metre, from which on points are named

let chosen = null;

function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

const outline = (tracks) => [...new Set(tracks)].map((track) => `M${data.tracks[track][1].join("L")}`).join("");
const ofRole = (role) => Object.keys(data.tracks).filter((track) => data.tracks[track][0] === role);
const [met, lit, names] = [shape("path", { class: "meets" }), shape("path", { class: "chosen" }), shape("g", {})];

// As rule O1 has it.
function meet(one, other) {
  const shareAnEnd = [one.from, one.to].some((end) => end === other.from || end === other.to);
  return one !== other && one.side === other.side && (shareAnEnd || one.sections.some((each) => other.sections.includes(each)));
}

function choose(route) {
  const meeting = new Set(routes.filter((other) => meet(route, other)));
  chosen = route;
  lit.setAttribute("d", outline(route.tracks));
  met.setAttribute("d", outline([...meeting].flatMap((other) => other.tracks)));
  for (const each of routes) each.row.className = each === route ? "chosen" : meeting.has(each) ? "meets" : "";
  byId("told").textContent = `${route.from} to ${route.to}, ${route.seconds} s, meets ${meeting.size}: ${route.sections.join(" ")}`;
  route.row.scrollIntoView({ block: "nearest" });
}

// Each further click on a track gives the next route over it.
function chooseAt(x, y) {
  const toStep = ([ax, ay], [bx, by]) => {
    const share = Math.max(0, Math.min(1, ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2 || 1)));
    return Math.hypot(ax + share * (bx - ax) - x, ay + share * (by - ay) - y);
  };
  const distance = (points) => points.slice(1).reduce((least, point, at) => Math.min(least, toStep(points[at], point)), Infinity);
  const [metres, track] = Object.entries(data.tracks).map(([track, [, points]]) => [distance(points), Number(track)]).sort((a, b) => a[0] - b[0])[0];
  const over = routes.filter((route) => !route.row.hidden && route.tracks.includes(track));
  if (over.length && metres * scale() < 12) choose(over[(over.indexOf(chosen) + 1) % over.length]);
}

function filter() {
  const typed = byId("filter").value.trim().toLowerCase();
  const namesOf = (route) => [route.from, route.to, ...route.sections].map((name) => name.toLowerCase());
  const isWhole = routes.some((route) => namesOf(route).includes(typed));
  for (const route of routes) route.row.hidden = !namesOf(route).some((name) => (isWhole ? name === typed : name.includes(typed)));
}

const scale = () => map.getScreenCTM().a;

// A name that would cover another moves along its track's direction, or else waits for a closer view.
function label() {
  const [size, box, placed] = [FONT / scale(), map.viewBox.baseVal, []];
  const name = (words, x, y, attributes, shifts) => {
    const width = 0.56 * size * words.length + size / 2;
    const isFree = (at) => placed.every(([left, top, wide]) => Math.abs(left - at) > (wide + width) / 2 || Math.abs(top - y) > size);
    const free = shifts.map((shift) => x + shift * width).find(isFree);
    if (free === undefined) return [];
    placed.push([free, y, width]);
    return [shape("text", { x: free, y, dy: "0.35em", "text-anchor": "middle", "font-size": size, ...attributes }, words)];
  };
  const ends = [...new Map(data.ends.map((end) => [end[0], end])).values()];
  const [north, corner] = [data.north.map((part) => 3 * size * part), new DOMPoint(50, 90).matrixTransform(map.getScreenCTM().inverse())];
  names.replaceChildren(
    ...ends.flatMap(([words, role, x, y]) => name(
      role === "platform" ? words.replace("Platform ", "") : words, x, y, { "data-end": words, "font-weight": role === "platform" ? "bold" : "normal" },
      role === "line" ? [0.6, 1.6].map((shift) => shift * Math.sign(x)) : [0, 1, -1, 2, -2],
    )),
    ...data.sections.filter(([, x, , isDoubtful]) => isDoubtful || (scale() > SECTIONS_FROM && Math.abs(x - box.x) < 2 * box.width))
      .flatMap(([words, x, y, isDoubtful]) => name(words, x, y, { class: isDoubtful ? "section doubt" : "section" }, [0])),
    shape("path", { class: "used", d: `M${corner.x} ${corner.y}l${north}` }),
    shape("text", { x: corner.x + 1.3 * north[0], y: corner.y + 1.3 * north[1], dy: "0.35em", "text-anchor": "middle", "font-size": size }, "N"),
  );
}

function look(...box) {
  map.setAttribute("viewBox", box.join(" "));
  label();
}

const pointedAt = ({ clientX, clientY }) => new DOMPoint(clientX, clientY).matrixTransform(map.getScreenCTM().inverse());

for (const route of routes) {
  route.row = Object.assign(byId("routes").insertRow(), { tabIndex: 0, onclick: () => choose(route) });
  route.row.onkeydown = ({ key }) => key === "Enter" && choose(route);
  for (const words of [route.from, route.to, `${route.seconds} s`]) route.row.insertCell().textContent = words;
}
const cut = data.ends.filter(([, role]) => role === "line").map(([, , x, y]) => `M${x} ${y}h0`).join("");
const tracks = ["other", "used", "line", "siding", "platform"].map((role) => shape("path", { class: role, d: outline(ofRole(role)) }));
map.append(...tracks, met, lit, shape("path", { class: "cut", d: cut }), names);
const [[left, right], [above, below]] = [2, 3].map((axis) => {
  const all = [...data.ends.map((end) => end[axis]), ...ofRole("platform").flatMap((track) => data.tracks[track][1].map((point) => point[axis - 2]))];
  return [Math.min(...all) - data.margin, Math.max(...all) + data.margin];
});
look(left - (right - left) / 8, above, 1.25 * (right - left), below - above); // with room for the names

let grip = null;
map.onpointerdown = (event) => { grip = { at: pointedAt(event), x: event.clientX, y: event.clientY, end: event.target.dataset.end }; };
map.onpointermove = (event) => {
  if (!grip || !(grip.hasMoved ||= Math.hypot(event.clientX - grip.x, event.clientY - grip.y) > 4)) return;
  const [at, { x, y, width, height }] = [pointedAt(event), map.viewBox.baseVal];
  look(x + grip.at.x - at.x, y + grip.at.y - at.y, width, height);
};
map.onpointerup = () => {
  if (grip && !grip.hasMoved && grip.end) byId("filter").value = grip.end;
  else if (grip && !grip.hasMoved) chooseAt(grip.at.x, grip.at.y);
  filter();
  grip = null;
};
map.onpointerleave = () => { grip = null; };
map.addEventListener("wheel", (event) => {
  event.preventDefault();
  const [at, factor, { x, y, width, height }] = [pointedAt(event), Math.exp(event.deltaY / 400), map.viewBox.baseVal];
  look(at.x + (x - at.x) * factor, at.y + (y - at.y) * factor, width * factor, height * factor);
}, { passive: false });
byId("filter").oninput = filter;
addEventListener("resize", label);
document.body.classList.add("ready");
