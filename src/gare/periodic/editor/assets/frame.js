// Where times and locations lie on a map of a given size, and the paper that the trains are drawn on.
import { palette, shape } from "./elements.js";
import { DAY, daysInView, state } from "./state.js";
import { hoursAndMinutes } from "./words.js";

export const AXIS = 20;

const ROW = 11; // the least height of a location's name
const ROOMY_ROW = 18; // of a map that must scroll anyway
const EDGE = 18; // above the first location and below the last, for the trains' names
const LONGEST_NAME = 24;
const TICK_WIDTH = 70;
const TICKS = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720].map((minutes) => 60 * minutes);

const ruler = Object.assign(document.createElement("canvas").getContext("2d"), {
  font: "11px Helvetica, Arial, sans-serif",
});
const shortened = (name) =>
  [...name].length > LONGEST_NAME ? `${[...name].slice(0, LONGEST_NAME - 1).join("")}…` : name;

export class Frame {
  constructor(width, height) {
    const { locations } = state.draft.line;
    this.width = width;
    const needed = (row) => row * (locations.length - 1) + 2 * EDGE;
    this.height = needed(ROW) <= height ? height : needed(ROOMY_ROW);
    this.left = 22 + Math.ceil(Math.max(...locations.map(({ name }) => ruler.measureText(shortened(name)).width)));
    this.right = width - 12;
    this.pixelsASecond = (this.right - this.left) / state.span;
    this.ys = locations.map(({ distance }) => EDGE + (distance / locations.at(-1).distance) * (this.height - 2 * EDGE));
  }

  x(time) {
    return Math.round(10 * (this.left + (time - state.start) * this.pixelsASecond)) / 10;
  }

  // Of a location's number, or of a fraction between two.
  y(place) {
    const k = Math.min(Math.floor(place), this.ys.length - 2);
    return Math.round(10 * (this.ys[k] + (place - k) * (this.ys[k + 1] - this.ys[k]))) / 10;
  }

  ticks() {
    const least = TICK_WIDTH / this.pixelsASecond;
    const gap = TICKS.find((seconds) => seconds >= least) ?? DAY * Math.ceil(least / DAY);
    const first = Math.ceil(state.start / gap);
    return Array.from(
      { length: Math.floor((state.start + state.span) / gap) - first + 1 },
      (_, n) => (first + n) * gap,
    );
  }

  band(from, to, first, last, style) {
    const [x, y] = [this.x(from), this.y(first)];
    return shape("rect", { x, y, width: this.x(to) - x, height: this.y(last) - y, ...style });
  }
}

// Stations are solid lines, halts dotted ones, double track is shaded and closures are red.
export function paper(frame) {
  const { line, closures, repeats } = state.draft;
  const end = state.start + state.span;
  const closed = { class: "closure", fill: palette.bad, opacity: 0.16 };
  const rule = (d, stroke, style) => shape("path", { d, stroke, "shape-rendering": "crispEdges", ...style });
  return [
    line.single.flatMap((single, k) => (single ? [] : frame.band(state.start, end, k, k + 1, { fill: palette.wash }))),
    frame
      .ticks()
      .map((time) =>
        rule(`M${frame.x(time)} ${EDGE}V${frame.height - EDGE}`, time % DAY ? palette.rule : palette.soft),
      ),
    line.locations.map(({ halt }, k) =>
      rule(`M${frame.left} ${frame.y(k)}H${frame.right}`, palette.station, halt ? { "stroke-dasharray": "1 4" } : {}),
    ),
    closures.flatMap((one) =>
      (one.once && !repeats ? [0] : daysInView(one.start, one.end)).map((day) =>
        frame.band(one.start + day * DAY, one.end + day * DAY, one.first, one.last, closed),
      ),
    ),
  ].flat();
}

// Distances stay true, so names that would overlap are pushed apart and joined to their lines.
export function locationNames(frame) {
  const ys = [...frame.ys];
  for (let k = 1; k < ys.length; k++) ys[k] = Math.max(ys[k], ys[k - 1] + ROW);
  const upwards = [...frame.ys];
  for (let k = ys.length - 2; k >= 0; k--) upwards[k] = Math.min(upwards[k], upwards[k + 1] - ROW);
  return state.draft.line.locations.flatMap(({ name, halt }, k) => {
    const y = Math.max(
      EDGE + k * ROW,
      Math.min((ys[k] + upwards[k]) / 2, frame.height - EDGE - (ys.length - 1 - k) * ROW),
    );
    const style = halt ? { fill: palette.soft, "font-size": 10, "font-style": "italic" } : {};
    return [
      shape("text", { x: frame.left - 14, y, dy: "0.35em", "text-anchor": "end", ...style }, shortened(name)),
      shape("path", { d: `M${frame.left - 11} ${y}L${frame.left} ${frame.y(k)}`, stroke: palette.station }),
    ];
  });
}

export function timeAxis(frame) {
  const day = shape(
    "text",
    { x: frame.left - 22, y: 11, "text-anchor": "end", fill: palette.soft },
    `day ${1 + Math.floor(state.start / DAY)}`,
  );
  const label = (time) => shape("text", { x: frame.x(time), y: 11, "text-anchor": "middle" }, hoursAndMinutes(time));
  return [
    day,
    ...frame
      .ticks()
      .filter((time) => frame.x(time) < frame.width - 16)
      .map(label),
  ];
}
