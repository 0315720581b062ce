// The payload as objects, and its times as text.
"use strict";

const DAY = 86400;
const HOUR = 3600;
const plan = JSON.parse(document.getElementById("payload").textContent);

const stopsOf = (train) => train?.legs.filter((leg) => leg.resource.kind !== "track group") ?? [];

for (const train of [...plan.trains, ...plan.changed.flatMap((each) => each.before ?? [])]) {
  train.legs = train.legs.map(([place, begin, end, gateIn, gateOut, operations]) => ({
    train, resource: plan.resources[place], begin, end, gateIn, gateOut,
    operations: operations.map(([kind, begin, end, complement]) => {
      const hold = begin - (train.due[kind] ?? begin);
      return { kind, begin, end, complement, hold, note: hold > 0 ? `, held ${formatDuration(hold)}` : "" };
    }),
  }));
}
const trainsByName = new Map(plan.trains.map((train) => [train.id, train]));
plan.services = plan.services.map(([id, calls, number, arrives, due, time, place, planned, units, line, route, turn, note]) => (
  { id, calls, number, arrives, due, time, resource: plan.resources[place], planned: plan.resources[planned], units, line, route, turn, note }
));
const servicesByName = new Map(plan.services.flatMap((each) => [each.id, ...each.calls].map((name) => [name, each])));
const numberOf = (call) => servicesByName.get(call)?.number ?? call;
plan.stays = plan.trains.flatMap(stopsOf);
plan.changed = new Map(plan.changed.map((each) => [each.id, { ...each, after: trainsByName.get(each.id) }]));
plan.moves = plan.moves.map(([place, begin, travel, gateIn, gateOut, trains]) => (
  { resource: plan.resources[place], begin, end: begin + travel, gateIn, gateOut, trains }
));
plan.closures = plan.closures.map(([place, begin, end, trains]) => (
  { resource: plan.resources[place], begin, end, trains }
));
plan.violations = plan.violations.map(([place, time, rule, message, trains]) => (
  { resource: plan.resources[place], time, rule, message, trains }
));
for (const gap of plan.gaps) gap.resources = gap.resources.map((place) => plan.resources[place]);

function formatDuration(seconds) {
  const size = Math.round(Math.abs(seconds));
  const parts = [size / HOUR, (size / 60) % 60, size % 60].map((part) => String(Math.floor(part)).padStart(2, "0"));
  return (seconds < 0 ? "-" : "") + parts.join(":");
}

const formatClock = (seconds) => formatDuration(seconds % DAY).replace(/:00$/, "");

function formatTime(seconds) {
  const day = Math.floor(Math.round(seconds) / DAY);
  return `d${day + 1} ${formatDuration(Math.round(seconds) - day * DAY)}`;
}
