// What the reader does: find, pick and zoom.
"use strict";

const LEGEND = [
  ["■", "platform", "at a platform"], ["■", "parked", "parked"], ["■", "maintenance", "maintenance"],
  ["▨", "closed", "closed"], ["■", "chosen", "chosen train"], ["▼", "arrival", "arrival"], ["▲", "departure", "departure"],
  ["◆", "coupling", "junction"], ["◇", "coupling", "disjunction"], ["✖", "bad", "violation"],
  ...(plan.changed.size ? [["■", "changed", "changed train"], ["⬚", "revised", "where it was"]] : []),
];
const HINT = "Drag across the chart to zoom, and double-click to see it all. Hover for details; click a train for its route.";
const AROUND = 900; // seconds shown on either side of an instant

const timeline = new Timeline(byId("timeline"), (item) => item && pick(item, false), (begin, end) => {
  byId("window").textContent = `${formatTime(begin)} to ${formatTime(end)}`;
});

const named = new Map([
  ...plan.changed,
  ...plan.gaps.flatMap((gap) => [[gap.id, gap], [gap.train, gap]]),
  ...plan.trains.flatMap((train) => [[train.arrival, train], [train.departure, train]]),
  ...trainsByName,
].filter(([name]) => name));

function routeTable(train) {
  const row = (className, ...cells) => make("tr", className, ...cells.map((cell) => make("td", "", cell)));
  return make("table", "", ...train.legs.flatMap((leg) => {
    const passing = leg.resource.kind === "track group";
    const last = passing ? `${leg.gateIn} → ${leg.gateOut}` : formatDuration(leg.end - leg.begin);
    return [
      row(passing ? "passing" : "stop", formatTime(leg.begin), leg.resource.id, last),
      ...leg.operations.map((each) => row(
        "operation", formatTime(each.begin), `${each.kind} ${each.complement}${each.note}`,
        each.end > each.begin ? formatDuration(each.end - each.begin) : "",
      )),
    ];
  }), ...train.legs.slice(-1).map((leg) => row("passing", formatTime(leg.end), train.departure ? "leaves the site" : "end", "")));
}

function routeDetails(train) {
  if (!train) return [make("p", "note", "Not in the plan.")];
  const summary = `${train.category}, from ${train.arrival ?? "the start"} to ${train.departure ?? "the end"}`;
  return [make("p", "note", summary), routeTable(train)];
}

const trainDetails = (train) => [make("h3", "", train.id), ...routeDetails(train)];

const changeDetails = ({ id, before, after }) => [
  make("h3", "", id), make("h4", "", "Now"), ...routeDetails(after), make("h4", "", "Was"), ...routeDetails(before),
];

function periodOf(legs) {
  const times = legs.length ? legs.flatMap((leg) => [leg.begin, leg.end]) : [0, plan.horizon];
  const margin = (Math.max(...times) - Math.min(...times)) / 12 + 60;
  return [Math.min(...times) - margin, Math.max(...times) + margin];
}

function present(details, { train = null, changed = null, focus = null, resources = [] } = {}) {
  byId("details").replaceChildren(...details);
  const names = new Set([...resources, ...(train?.legs ?? []).map((leg) => leg.resource)].map((resource) => resource.id));
  for (const shape of document.querySelectorAll("#site [data-resource]")) {
    shape.classList.toggle("chosen", names.has(shape.dataset.resource));
  }
  Object.assign(timeline, { train, changed, focus });
}

// Show a train, a changed one, a gap, a violation, or the train of a stay or a move; `travel` also brings the chart to it.
function pick(item, travel) {
  let [begin, end] = [item.time - AROUND, item.time + AROUND];
  const train = item.legs ? item : item.trains ? trainsByName.get(item.trains[0]) : item.train;
  const changed = item.what ? item : plan.changed.get(train?.id);
  if (item.cause) {
    const lines = [make("p", "note", `${item.kind}, ${formatTime(item.time)}`), make("p", "strong", item.cause)];
    present([make("h3", "", item.id), ...lines, make("p", "", item.detail)], { focus: item.time, resources: item.resources });
  } else if (item.rule) {
    const details = [make("h3", "", `Rule ${item.rule}`), make("p", "strong", item.message), ...(train ? trainDetails(train) : [])];
    present(details, { train, focus: item.time });
  } else if (changed) {
    present(changeDetails(changed), { train: changed.after, changed });
    [begin, end] = periodOf([changed.before, changed.after].flatMap((each) => each?.legs ?? []));
  } else if (train) {
    present(trainDetails(train), { train });
    [begin, end] = periodOf(train.legs);
  } else return;
  if (travel) byId("occupancy").scrollIntoView();
  if (travel) timeline.show(begin, end);
  else timeline.draw();
}

function matches(query) {
  const lower = query.toLowerCase();
  const names = [...named.keys()].filter((name) => name.toLowerCase().includes(lower));
  return names.sort((a, b) => a.length - b.length).slice(0, 12);
}

function find(query) {
  const near = matches(query);
  const name = named.has(query) ? query : near.find((each) => near.length === 1 || each.length === query.length);
  if (query && name) return pick(named.get(name), true);
  const advice = near.length ? `Did you mean ${near.join(", ")}?` : `Nothing is named ${query}.`;
  present([make("p", "note", query ? advice : HINT)]);
  timeline.draw();
}

function linkRows(section, items) {
  document.querySelectorAll(`#${section} tbody tr`).forEach((row, index) => {
    row.onclick = () => pick(items[index], true);
    row.onkeydown = (event) => event.key === "Enter" && row.click();
  });
}

byId("legend").append(...LEGEND.map(([symbol, name, meaning]) => {
  const key = make("span", "", symbol);
  key.style.color = colour(name);
  return make("li", "", key, meaning);
}));
present([make("p", "note", HINT)]);
linkRows("changed", [...plan.changed.values()]);
linkRows("gaps", plan.gaps);
linkRows("deviations", plan.deviations.map((trains) => ({ trains })));
linkRows("violations", plan.violations);

byId("find").onsubmit = (event) => {
  event.preventDefault();
  find(byId("search").value.trim());
};
byId("search").oninput = ({ target, inputType }) => {
  byId("names").replaceChildren(...matches(target.value.trim()).map((name) => new Option("", name)));
  const wasChosen = !inputType || inputType === "insertReplacementText"; // from the list, not typed
  if (wasChosen || !target.value) find(target.value.trim());
};
byId("zoom").onclick = ({ target: { dataset } }) => {
  if (dataset.pan) timeline.zoom(timeline.span, Number(dataset.pan));
  if (dataset.span) timeline.zoom(Number(dataset.span) || plan.horizon);
};
byId("cause")?.addEventListener("change", ({ target }) => {
  for (const row of document.querySelectorAll("#gaps tbody tr")) row.hidden = target.value && row.dataset.cause !== target.value;
});
byId("revised")?.addEventListener("click", () => timeline.show(...revisedPeriod()));
byId("revised")?.click();
byId("save").onclick = () => save(timeline.element.firstChild, "occupancy.svg");

keepDrawn(byId("coverage"), () => drawCoverage(byId("coverage"), (day) => timeline.show(day * DAY, (day + 1) * DAY)));
if (plan.history.length) keepDrawn(byId("history"), () => drawHistory(byId("history")));
document.body.classList.add("ready");
