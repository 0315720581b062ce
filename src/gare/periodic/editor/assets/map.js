// The running map: trains and conflicts on the paper, for the screen or for print.
import { $, drawing, palette, shape } from "./elements.js";
import { AXIS, Frame, locationNames, paper, timeAxis } from "./frame.js";
import { across, involved, spot } from "./spots.js";
import { chosenTrain, daysInView, inScope, onDay, path, state, stations } from "./state.js";
import { clock, minutes } from "./words.js";

const MOST_NAMES = 60; // of trains in view; more would overlap
const MOST_MARKS = 600;

const colour = (train) => palette[train.direction];
const inView = (from, to) => to >= state.start && from <= state.start + state.span;
export const outline = { stroke: "white", "stroke-width": 3, "paint-order": "stroke" };

export const screenFrame = () => new Frame($("map").clientWidth, $("map").clientHeight);

// The train as it would run if the drag ended here.
function dragged(train) {
  if (!state.drag || !inScope(train)) return train;
  const { location, seconds } = state.drag;
  const order = path(train);
  const moved = { ...train, arrivals: [...train.arrivals], departures: [...train.departures] };
  for (const k of order.slice(order.indexOf(location))) {
    moved.departures[k] += seconds;
    if (k !== location || k === order[0]) moved.arrivals[k] += seconds;
  }
  return moved;
}

function course(frame, train, style) {
  const points = path(train).map(
    (k) => `${frame.x(train.arrivals[k])},${frame.y(k)} ${frame.x(train.departures[k])},${frame.y(k)}`,
  );
  return shape("polyline", { points: points.join(" "), fill: "none", "stroke-linejoin": "round", ...style });
}

function trainName(frame, train) {
  const origin = path(train)[0];
  const [x, y] = [frame.x(train.departures[origin]), frame.y(origin) + (origin ? 14 : -6)];
  const name = shape(
    "text",
    { x, y, "text-anchor": "middle", "font-weight": "bold", fill: colour(train), ...outline },
    train.name,
  );
  if (!train.locked) return [name];
  const padlock = "M0 0h7v5h-7zM1 0v-2a2.5 2.5 0 0 1 5 0v2h-1v-2a1.5 1.5 0 0 0-3 0v2z";
  return [name, shape("path", { d: padlock, transform: `translate(${x - 12 - 3.8 * train.name.length} ${y - 5})` })];
}

function conflictMarks(frame) {
  const seen = state.draft.conflicts
    .map((conflict) => [conflict, spot(conflict)])
    .filter(([, at]) => at && inView(at.time, at.time));
  return seen.slice(0, MOST_MARKS).map(([conflict, { time, place }]) => {
    const { message, section } = conflict;
    const stretches = (section === undefined ? [] : involved(conflict)).map((train) => {
      const [near, far] = across(train, section);
      return shape("path", {
        d: `M${frame.x(near)} ${frame.y(section)}L${frame.x(far)} ${frame.y(section + 1)}`,
        "stroke-width": 3,
      });
    });
    const ring = shape("circle", {
      cx: frame.x(time),
      cy: frame.y(place),
      r: 9,
      "fill-opacity": 0.15,
      "stroke-width": 2,
    });
    return shape(
      "g",
      { class: "conflict", stroke: palette.bad, fill: palette.bad },
      shape("title", {}, message),
      stretches,
      ring,
    );
  });
}

// What the pointer can take hold of: each train's line, and the chosen train's departures.
function grips(frame, trains) {
  const lines = trains.map((train) => {
    const line = course(frame, train, {
      class: "grip",
      "data-train": train.name,
      stroke: "transparent",
      "stroke-width": 11,
    });
    line.append(shape("title", {}, `${train.name}: leaves ${clock(train.start)}, journey ${clock(train.journey)}`));
    return line;
  });
  if (!chosenTrain()) return lines;
  const train = dragged(chosenTrain());
  const dots = stations(train).map((k) => {
    const style = {
      r: k === state.location ? 5 : 3.5,
      fill: k === state.location ? palette.ink : "white",
      stroke: palette.ink,
    };
    const grip = { class: "grip", "data-train": train.name, "data-location": k };
    const tip = shape(
      "title",
      {},
      `${train.name} leaves ${state.draft.line.locations[k].name} at ${clock(train.departures[k])}`,
    );
    return shape("circle", { cx: frame.x(train.departures[k]), cy: frame.y(k), ...grip, ...style }, tip);
  });
  return [...lines, ...dots];
}

function dragLabel(frame) {
  const { location, seconds, y } = state.drag;
  const time = dragged(chosenTrain()).departures[location];
  const { name } = state.draft.line.locations[location];
  const words = `${seconds < 0 ? "" : "+"}${minutes(seconds)}, leaves ${name} at ${clock(time)}`;
  const leftwards = state.drag.x > frame.width / 2;
  const place = {
    x: state.drag.x + (leftwards ? -14 : 14),
    y: Math.max(y - 10, 14),
    "text-anchor": leftwards ? "end" : "start",
  };
  return shape("text", { ...place, "font-size": 13, "font-weight": "bold", ...outline, "stroke-width": 5 }, words);
}

const hours = ({ arrivals, departures }) => [
  Math.min(departures[0], departures.at(-1)),
  Math.max(arrivals[0], arrivals.at(-1)),
];

// If the day repeats, its trains as they run on the other days in view. They follow a drag, but cannot be held.
function otherDays(frame) {
  return (state.draft.repeats ? state.draft.trains : []).map(dragged).flatMap((train) => {
    const style = { class: "other-day", stroke: colour(train), "stroke-dasharray": "6 3", opacity: 0.55 };
    const days = daysInView(...hours(train)).filter(Boolean);
    return days.map((day) => course(frame, onDay(train, day), style));
  });
}

export const trainsInView = () => state.draft.trains.filter((train) => inView(...hours(dragged(train))));

export function layers(frame, onScreen) {
  const shown = trainsInView();
  const glow = (train) => ({
    stroke: palette.chosen,
    "stroke-width": 7,
    opacity: train === chosenTrain() ? 0.9 : 0.35,
  });
  const pen = (train) => ({ stroke: colour(train), "stroke-width": train.locked ? 2.6 : 1.4 });
  const before = { stroke: palette.soft, "stroke-dasharray": "3 3" };
  const affected = onScreen ? shown.filter(inScope) : [];
  const plot = [
    paper(frame, onScreen),
    otherDays(frame),
    affected.map((train) => course(frame, dragged(train), glow(train))),
    state.drag ? affected.map((train) => course(frame, train, before)) : [],
    shown.map((train) => course(frame, dragged(train), pen(train))),
    state.drag ? [] : conflictMarks(frame),
    onScreen && shown.length <= MOST_NAMES ? shown.flatMap((train) => trainName(frame, dragged(train))) : [],
    onScreen ? grips(frame, shown) : [],
  ];
  // An inner svg cuts off what lies outside the hours in view.
  const box = { x: frame.left, width: Math.max(frame.right - frame.left, 0), height: frame.height };
  const inner = shape("svg", { ...box, viewBox: `${box.x} 0 ${box.width} ${box.height}` }, ...plot);
  return [inner, ...locationNames(frame), ...(state.drag ? [dragLabel(frame)] : [])];
}

export function drawMap() {
  if ($("chart").hidden) return;
  const frame = screenFrame();
  $("map").replaceChildren(drawing(frame.width, frame.height, layers(frame, true)));
  $("axis").replaceChildren(drawing(frame.width, AXIS, timeAxis(frame)));
}
