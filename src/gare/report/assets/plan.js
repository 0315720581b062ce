// The payload as objects, and the helpers that the other scripts share.
"use strict";

const DAY = 86400;
const HOUR = 3600;
const plan = JSON.parse(document.getElementById("payload").textContent);

plan.stays = plan.trains.flatMap((train) => {
  train.legs = train.legs.map(([place, begin, end, gateIn, gateOut, operations]) => ({
    train, resource: plan.resources[place], begin, end, gateIn, gateOut,
    operations: operations.map(([kind, begin, end, complement]) => ({ kind, begin, end, complement })),
  }));
  return train.legs.filter((leg) => leg.resource.kind !== "track group");
});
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

const rootStyle = getComputedStyle(document.documentElement);
const colour = (name) => rootStyle.getPropertyValue(`--${name}`).trim();
const FONT = { family: getComputedStyle(document.body).fontFamily, size: 11, color: colour("ink") };

function formatDuration(seconds) {
  const size = Math.round(Math.abs(seconds));
  const parts = [size / HOUR, (size / 60) % 60, size % 60].map((part) => String(Math.floor(part)).padStart(2, "0"));
  return (seconds < 0 ? "-" : "") + parts.join(":");
}

function formatTime(seconds) {
  const day = Math.floor(Math.round(seconds) / DAY);
  return `d${day + 1} ${formatDuration(Math.round(seconds) - day * DAY)}`;
}

// Plotly reads tags and entities in every label, so each name passes through here.
const asText = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

const byId = (id) => document.getElementById(id);

function make(tag, className, ...children) {
  const element = Object.assign(document.createElement(tag), { className });
  element.append(...children);
  return element;
}

// With no lines, it is hidden.
function showTooltip({ clientX, clientY }, lines) {
  const tip = byId("tooltip");
  tip.hidden = !lines;
  if (!lines) return;
  tip.replaceChildren(...lines.filter(Boolean).map((line) => make("div", "", line)));
  tip.style.left = `${Math.min(clientX + 14, innerWidth - tip.offsetWidth - 20)}px`;
  tip.style.top = `${clientY + 30 + tip.offsetHeight < innerHeight ? clientY + 16 : clientY - tip.offsetHeight - 10}px`;
}
