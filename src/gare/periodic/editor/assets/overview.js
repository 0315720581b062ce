// The strip under the map: the whole timetable, its conflicts, and the hours in view.
import { $, drawing, palette, shape } from "./elements.js";
import { screenFrame } from "./map.js";
import { spot } from "./spots.js";
import { extent, look, state } from "./state.js";

const HEIGHT = 24;
const [TOP, FOOT] = [2, 18];

export function drawOverview() {
  if ($("chart").hidden) return;
  const { left, right, width } = screenFrame();
  const [first, last] = extent();
  const x = (time) => Math.round(left + (right - left) * Math.max(0, Math.min((time - first) / (last - first), 1)));
  const box = (from, to, style) =>
    shape("rect", { x: x(from), y: TOP, width: Math.max(x(to) - x(from), 2), height: FOOT - TOP, ...style });
  const runs = state.draft.trains.map(({ start, journey, direction }) => {
    const [from, to] = direction === "down" ? [TOP, FOOT] : [FOOT, TOP];
    return `M${x(start)} ${from}L${x(start + journey)} ${to}`;
  });
  const conflicts = new Set(
    state.draft.conflicts
      .map(spot)
      .filter(Boolean)
      .map(({ time }) => `M${x(time)} ${TOP + 4}V${FOOT - 4}`),
  );
  const strip = [
    shape("text", { x: left - 22, y: 14, "text-anchor": "end", fill: palette.soft }, "all"),
    box(first, last, { fill: palette.wash }),
    shape("path", { d: runs.join(""), stroke: palette.station, "stroke-width": 0.7 }),
    shape("path", { d: [...conflicts].join(""), stroke: palette.bad, "stroke-width": 2 }),
    box(state.start, state.start + state.span, { fill: palette.down, "fill-opacity": 0.12, stroke: palette.down }),
  ];
  $("overview").replaceChildren(drawing(width, HEIGHT, strip));
}

function go(event) {
  const { left, right } = screenFrame();
  const [first, last] = extent();
  const fraction = (event.clientX - $("overview").getBoundingClientRect().left - left) / (right - left);
  look(first + fraction * (last - first) - state.span / 2);
}

$("overview").onpointerdown = (event) => {
  $("overview").setPointerCapture(event.pointerId);
  go(event);
};
$("overview").onpointermove = (event) => {
  if ($("overview").hasPointerCapture(event.pointerId)) go(event);
};
