// What the planner had chosen and was looking at, kept in this tab for when the page is loaded again.
import { $ } from "./elements.js";
import { choose, look, state } from "./state.js";

const KEY = `gare ${location.pathname}`;

export function remember() {
  const { chosen, location, start, span } = state;
  const controls = { scope: $("scope").value, step: $("step").value, map: $("times").hidden };
  sessionStorage.setItem(KEY, JSON.stringify({ chosen, location, start, span, ...controls }));
}

// Gives whether the map was shown, and not the table.
export function recall() {
  const kept = JSON.parse(sessionStorage.getItem(KEY));
  if (!kept) return true;
  [$("scope").value, $("step").value] = [kept.scope, kept.step];
  look(kept.start, kept.span);
  choose(kept.chosen, kept.location);
  return kept.map;
}
