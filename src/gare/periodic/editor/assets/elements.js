// Making elements. Names reach the page only through here or as `textContent`, so they are always text.

export const $ = (id) => document.getElementById(id);

export function html(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.flat());
  return element;
}

// A handler that takes a double click for one, and lets a click pass while it is still at work.
export function once(action) {
  let isBusy = false;
  return async (event) => {
    event.preventDefault();
    if (isBusy || event.detail > 1) return;
    isBusy = true;
    try {
      await action(event);
    } finally {
      isBusy = false;
    }
  };
}

// A drawing is styled by attributes, so that it needs no style sheet once it is saved.
export function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
  children.flat().forEach((child) => element.append(child));
  return element;
}

export const palette = Object.fromEntries(
  ["ink", "soft", "rule", "station", "wash", "down", "up", "bad", "chosen"].map((name) => [
    name,
    getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim(),
  ]),
);

export function drawing(width, height, ...children) {
  const font = { "font-family": "Helvetica, Arial, sans-serif", "font-size": 11, fill: palette.ink };
  return shape("svg", { width, height, viewBox: `0 0 ${width} ${height}`, ...font }, ...children);
}
