// Elements, SVG and tooltips. Names reach the page only through here, as text nodes.
// There is no plotting library: plotly alone takes longer to load than all of this page.
"use strict";

const byId = (id) => document.getElementById(id);
const rootStyle = getComputedStyle(document.documentElement);
const colour = (name) => rootStyle.getPropertyValue(`--${name}`).trim();

function make(tag, className, ...children) {
  const element = Object.assign(document.createElement(tag), { className });
  element.append(...children);
  return element;
}

// Styles are attributes, so that a saved drawing needs no style sheet.
function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  for (const child of children.flat()) element.append(child);
  return element;
}

function canvas(width, height, ...children) {
  const font = { "font-family": getComputedStyle(document.body).fontFamily, "font-size": 11, fill: colour("ink") };
  return svg("svg", { width, height, viewBox: `0 0 ${width} ${height}`, ...font }, ...children);
}

const text = (x, y, anchor, content, style) => svg("text", { x, y, dy: "0.35em", "text-anchor": anchor, ...style }, content);
const stroke = (d, name, style) => svg("path", { d, fill: "none", stroke: colour(name), ...style });
const rectangle = (x, y, width, height, name) => svg("rect", { x, y, width, height, fill: colour(name) });

// With no lines, it is hidden.
function showTooltip({ clientX, clientY }, lines) {
  const tip = byId("tooltip");
  tip.hidden = !lines;
  if (!lines) return;
  tip.replaceChildren(...lines.filter(Boolean).map((line) => make("div", "", line)));
  tip.style.left = `${Math.min(clientX + 14, innerWidth - tip.offsetWidth - 20)}px`;
  tip.style.top = `${clientY + 30 + tip.offsetHeight < innerHeight ? clientY + 16 : clientY - tip.offsetHeight - 10}px`;
}

// Draw now, and again whenever the element's width changes.
function keepDrawn(element, draw) {
  let width = element.clientWidth;
  draw();
  new ResizeObserver(() => {
    if (!element.clientWidth) return; // it is hidden, as in print
    if (width !== element.clientWidth) draw();
    width = element.clientWidth;
  }).observe(element);
}

function save(drawing, download) {
  const file = new Blob([new XMLSerializer().serializeToString(drawing)], { type: "image/svg+xml" });
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download }).click();
}
