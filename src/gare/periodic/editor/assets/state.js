// What is shown: the draft as Python last sent it, and what the planner has chosen and is looking at.
import { $ } from "./elements.js";

export const DAY = 86400;

const MOST_DAYS = 100; // on which one closure or train is drawn
const FIRST_SPAN = 5 * 3600;
const LEAST_SPAN = 600;
const MARGIN = 900; // seconds shown before the first train and after the last

export const state = {
  draft: null,
  trains: new Map(), // by name
  chosen: null, // a train's name
  location: null, // the chosen train's departure that keys move
  drag: null, // { location, seconds }, from the first movement until the verdict
  start: 0,
  span: FIRST_SPAN,
};

const events = new EventTarget();
export const on = (event, listener) => events.addEventListener(event, listener);
export const announce = (event) => events.dispatchEvent(new Event(event));

export const chosenTrain = () => state.trains.get(state.chosen);
export const step = () => Number($("step").value);
export const wholeSeries = () => $("scope").value === "series";

// The locations' numbers, in the order in which the train passes them.
export function path(train) {
  const numbers = [...train.arrivals.keys()];
  return train.direction === "down" ? numbers : numbers.reverse();
}

export const stations = (train) =>
  path(train)
    .slice(0, -1)
    .filter((k) => !state.draft.line.locations[k].halt);

export const sameSeries = (one, other) =>
  one.service !== "" && one.service === other.service && one.direction === other.direction;

// Whether a change to the chosen train is one to this train too.
export function inScope(train) {
  const chosen = chosenTrain();
  return Boolean(chosen) && (train === chosen || (wholeSeries() && sameSeries(train, chosen)));
}

// The numbers of days, forwards or back, that bring these hours into view.
export function daysInView(from, to) {
  const [first, last] = [Math.ceil((state.start - to) / DAY), Math.floor((state.start + state.span - from) / DAY)];
  return Array.from({ length: Math.min(last - first + 1, MOST_DAYS) }, (_, n) => first + n);
}

// The train as it runs so many days later.
export function onDay(train, days) {
  const later = (times) => times.map((time) => time + days * DAY);
  return days ? { ...train, arrivals: later(train.arrivals), departures: later(train.departures) } : train;
}

export function extent() {
  const { trains } = state.draft;
  const first = trains.reduce((least, train) => Math.min(least, train.start), trains[0]?.start ?? 0);
  const last = trains.reduce((most, train) => Math.max(most, train.start + train.journey), first);
  return [Math.max(first - MARGIN, 0), last + MARGIN];
}

export function receive(draft) {
  const opening = !state.draft;
  Object.assign(state, { draft, drag: null, trains: new Map(draft.trains.map((train) => [train.name, train])) });
  if (!chosenTrain()) state.chosen = null;
  if (opening) {
    const [first, last] = extent();
    Object.assign(state, { start: first, span: Math.min(last - first, FIRST_SPAN) });
  }
  announce("draft");
}

export function choose(name, location) {
  const train = state.trains.get(name);
  Object.assign(state, { chosen: train ? name : null, location: train ? (location ?? path(train)[0]) : null });
  announce("choice");
}

export function look(start, span = state.span) {
  const [first, last] = extent();
  state.start = Math.max(0, first - span, Math.min(start, last));
  state.span = span;
  announce("view");
}

// The time at `fraction` of the map's width stays where it is.
export function zoom(factor, fraction = 0.5) {
  const [first, last] = extent();
  const span = Math.max(LEAST_SPAN, Math.min(state.span * factor, Math.max(last - first, 2 * FIRST_SPAN)));
  look(state.start + fraction * (state.span - span), span);
}

export function lookAtAll() {
  const [first, last] = extent();
  look(first, last - first);
}

export function reveal(time) {
  if (time < state.start || time > state.start + state.span) look(time - state.span / 3);
}
