// The verdict in words: conflicts, warnings and journey times.
import { $, html, once } from "./elements.js";
import { screenFrame } from "./map.js";
import { ask } from "./server.js";
import { spot } from "./spots.js";
import { choose, reveal, state } from "./state.js";
import { clock, counted } from "./words.js";

const MOST_LISTED = 100;

function goTo(conflict, at) {
  if (!at) return;
  reveal(at.time);
  choose(conflict.trains.includes(state.chosen) ? state.chosen : conflict.trains[0]);
  $("map").focus({ preventScroll: true });
  $("map").scrollTop = screenFrame().y(at.place) - $("map").clientHeight / 2;
}

function conflictItem({ conflict, at }) {
  const { rule, message, service } = conflict;
  const words = html("button", { onclick: () => goTo(conflict, at) }, html("b", {}, rule), " ", message);
  if (service === null) return html("li", {}, words);
  const accept = { className: "accept", onclick: once(() => ask("accept", { service })) };
  return html("li", {}, words, html("button", accept, `Accept: change the request of service ${service}`));
}

// In order of time, from the hours in view on.
export function listConflicts() {
  const all = state.draft.conflicts.map((conflict) => ({ conflict, at: spot(conflict) }));
  const time = ({ at }) => at?.time ?? state.start;
  all.sort((one, other) => (time(one) < state.start) - (time(other) < state.start) || time(one) - time(other));
  const items = all.slice(0, MOST_LISTED).map(conflictItem);
  const more = all.length - items.length;
  if (more)
    items.push(html("li", { className: "plain" }, `and ${more.toLocaleString("en")} more: move the map to list them`));
  const reading = state.draft.repeats ? "as a day that repeats" : "as written: it is longer than a day";
  if (!all.length) items.push(html("li", { className: "plain" }, `None. The checker accepts it ${reading}.`));
  $("conflicts").replaceChildren(...items);
  $("warnings").replaceChildren(...state.draft.warnings.map((warning) => html("li", {}, `Warning: ${warning}.`)));
}

export function listJourneys() {
  const series = new Map();
  for (const { service, direction, journey } of state.draft.trains) {
    const name = `${service ? `Service ${service}` : "No service"}, ${direction}`;
    if (!series.has(name)) series.set(name, []);
    series.get(name).push(journey);
  }
  const rows = [...series].map(([name, journeys]) => {
    journeys.sort((one, other) => one - other);
    const range = [...new Set([journeys[0], journeys.at(-1)])].map(clock).join("–");
    return html(
      "tr",
      {},
      html("th", {}, name),
      html("td", { className: "soft" }, counted(journeys.length, "train")),
      html("td", {}, range),
    );
  });
  $("journeys").replaceChildren(...rows);
  $("total").textContent = `in all ${clock(state.draft.journey)}`;
}
