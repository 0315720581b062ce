// Old beside new. Under a resource's row, a strip holds the stays that the plan before had there and this one has not.
"use strict";

const MOST_STRIP_ROWS = 6;
const LULL = 4 * HOUR;

const sameStay = (a, b) => a.resource === b.resource && a.begin === b.begin && a.end === b.end;
const isChanged = (train) => plan.changed.has(train.id);

// The stays of one version of a train that the other version lacks.
function staysOnlyIn(train, other) {
  return stopsOf(train).filter((stay) => !stopsOf(other).some((each) => sameStay(stay, each)));
}

// A yard's own row shows only how full it is, so it gets a strip for the new stays too.
function revisionStrips(resource) {
  const changed = [...plan.changed.values()];
  const strip = (label, stays) => {
    const row = { label };
    row.items = stays.filter((stay) => stay.resource === resource).map((stay) => ({ ...stay, row }));
    const most = fillOf(row.items, []).reduce((most, step) => Math.max(most, step.own), 1);
    row.rows = resource.kind === "yard" ? Math.min(most, MOST_STRIP_ROWS) : 1;
    return row;
  };
  return [
    strip("new", resource.kind === "yard" ? changed.flatMap((each) => each.newStays) : []),
    strip("was", changed.flatMap((each) => each.oldStays)),
  ].filter((row) => row.items.length);
}

function revisionLayers(timeline) {
  const inStrips = (label) => timeline.inView(timeline.strips.filter((row) => row.label === label).flatMap((row) => row.items));
  const onTracks = timeline.inView(plan.stays).filter((stay) => stay.resource.kind !== "yard" && isChanged(stay.train));
  const isChosen = (stay) => stay.train.id === timeline.changed?.id;
  const dashed = { ...traced("revised", 1), "stroke-dasharray": "3 2" };
  const tellOld = (stay) => ["In the plan before", ...stayTooltip(stay)];
  return [
    layer("changed", [...onTracks, ...inStrips("new")], box, { ...traced("revised", 1), ...filled("changed") }, stayTooltip),
    layer("old", inStrips("was"), box, { ...dashed, fill: "white" }, tellOld),
    layer("chosen old", inStrips("was").filter(isChosen), box, { ...dashed, ...filled("chosen"), "fill-opacity": 0.45 }),
  ];
}

// What had already happened is greyed, up to a line.
function pastShade({ begin, end, rows }, x, y) {
  if (plan.now === null || plan.now < begin) return [];
  const shade = svg("path", { "data-layer": "past", d: `M${x(begin)} ${y(0)}H${x(plan.now)}V${y(rows)}H${x(begin)}z`, ...filled("soft"), opacity: 0.1 });
  if (plan.now > end) return [shade];
  const label = text(x(plan.now) + 4, y(0.7), "start", "now", { "font-weight": "bold" });
  return [shade, stroke(`M${x(plan.now)} ${y(0)}V${y(rows)}`, "ink", { "stroke-width": 1.5 }), label];
}

// From the first arrival or departure that changed, until a long lull or for half a day. If none did, by the units.
function revisedPeriod() {
  const times = plan.changedTimes.length ? plan.changedTimes : [...plan.changed.values()].map((each) => each.time);
  if (!times.length) return [0, plan.horizon];
  const last = times.find((time, at) => !(times[at + 1] - time <= LULL && times[at + 1] - times[0] <= DAY / 2));
  const margin = (last - times[0]) / 25 + HOUR / 2;
  return [times[0] - margin, last + margin].map((time) => Math.max(0, Math.min(Math.round(time), plan.horizon)));
}

for (const each of plan.changed.values()) {
  each.oldStays = staysOnlyIn(each.before, each.after);
  each.newStays = staysOnlyIn(each.after, each.before);
}
