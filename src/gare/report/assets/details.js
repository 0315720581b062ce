// What is told of a thing in the side panel, and what is marked for it on the chart.
"use strict";

const AROUND = 900; // seconds shown on either side of an instant
const MOST_LISTED = 500;

const heading = (words) => make("h3", "", words);
const note = (...words) => make("p", "note", ...words);
const sentence = (words, className = "") => make("p", className, ...linked(words));
const tableRow = (className, ...cells) => make("tr", className, ...cells.map((cell) => make("td", "", cell)));

function routeTable(train) {
  return make("table", "", ...train.legs.flatMap((leg) => {
    const passing = leg.resource.kind === "track group";
    const last = passing ? `${leg.gateIn} → ${leg.gateOut}` : formatDuration(leg.end - leg.begin);
    return [
      tableRow(passing ? "passing" : "stop", formatTime(leg.begin), passing ? leg.resource.id : link(leg.resource.id), last),
      ...leg.operations.map((each) => tableRow(
        "operation", formatTime(each.begin), `${each.kind} ${each.complement}${each.note}`,
        each.end > each.begin ? formatDuration(each.end - each.begin) : "",
      )),
    ];
  }), ...train.legs.slice(-1).map((leg) => tableRow("passing", formatTime(leg.end), train.departure ? "leaves the site" : "end", "")));
}

function routeDetails(train) {
  if (!train) return [note("Not in the plan.")];
  return [note(`${train.category}, from ${train.arrival ?? "the start"} to ${train.departure ?? "the end"}`), routeTable(train)];
}

function periodOf(legs) {
  const times = legs.length ? legs.flatMap((leg) => [leg.begin, leg.end]) : [0, plan.horizon];
  const margin = (Math.max(...times) - Math.min(...times)) / 12 + 60;
  return [Math.min(...times) - margin, Math.max(...times) + margin];
}

// The moves that an explanation names by their times, and the stays about then of the trains that it names.
function obstaclesIn(detail, time, others, own = []) {
  const names = piecesOf(detail).map((piece) => piece.name);
  const trains = new Set([...others, ...names].filter((name) => trainsByName.has(name) && !own.includes(name)));
  const isNear = ({ begin, end }) => begin <= time + AROUND && time - AROUND <= end;
  const moves = plan.moves.filter((move) => (
    isNear(move) && (move.trains.length ? move.trains.some((name) => trains.has(name)) : detail.includes("imposed move"))
    && detail.includes(formatTime(move.begin))
  ));
  const closures = plan.closures.filter((use) => isNear(use) && names.includes(use.resource.id));
  return [...moves, ...closures, ...[...trains].flatMap((name) => stopsOf(trainsByName.get(name)).filter(isNear))];
}

// Each of these gives a thing's details, its marks, the period that shows it, and the rows to scroll to.

function ofTrain(id) {
  const [train, changed] = [trainsByName.get(id), plan.changed.get(id)];
  const legs = [changed?.before, train].flatMap((each) => each?.legs ?? []);
  const details = changed
    ? [make("h4", "", "Now"), ...routeDetails(train), make("h4", "", "Was"), ...routeDetails(changed.before)]
    : routeDetails(train);
  const rows = stopsOf(train ?? changed?.before).map((stay) => stay.resource);
  return { details: [heading(id), ...details], marks: { train, changed }, period: periodOf(legs), rows };
}

// `call` may be the id of one of its units.
function ofService(service, call) {
  const { id, arrives, due, time, resource, units, turn } = service;
  const gap = plan.gaps.find((each) => service.calls.includes(each.id));
  const old = [...plan.changed.values()].find(({ before }) => service.calls.some((call) => [before?.arrival, before?.departure].includes(call)));
  const was = old && !units.includes(old.id) ? [note("In the plan before, it had ", link(old.id), ".")] : [];
  if (!units.length && gap) return ofGap(gap, was);
  const title = [heading(id), note(`${arrives ? "Arrival" : "Departure"}, due ${formatTime(due)}`)];
  const period = [due - AROUND, time + AROUND];
  if (!units.length) return { details: [...title, make("p", "strong", "Cancelled by the changes."), ...was], marks: { focus: due }, period, rows: [] };
  const unit = units.find((each) => trainsByName.get(each)[arrives ? "arrival" : "departure"] === call) ?? units[0];
  const [train, why] = [ofTrain(unit), new Map(plan.deviations).get(id) ?? ""];
  const facts = [`${formatTime(time)} at ${resource.id}`, turn, service.note].filter(Boolean).join("; ");
  const obstacles = obstaclesIn(why, time, [], units);
  const stay = stopsOf(train.marks.train).find((each) => each.resource === resource && each.begin <= time && time <= each.end);
  return {
    details: [...title, make("p", "", facts), ...(why ? [sentence(why)] : []), ...was, ...train.details],
    marks: { ...train.marks, obstacles, spot: { time, middle: wholeRow(resource).middle } },
    period: [Math.max(Math.min(period[0], (stay?.begin ?? time) - 300), due - 2 * HOUR), Math.min(Math.max(period[1], (stay?.end ?? time) + 300), time + 2 * HOUR)],
    rows: [resource, ...obstacles.map((each) => each.resource)],
  };
}

function ofGap(gap, more = []) {
  const obstacles = obstaclesIn(gap.detail, gap.time, gap.others);
  return {
    details: [heading(gap.id), note(`${gap.kind}, ${formatTime(gap.time)}`), make("p", "strong", gap.cause), sentence(gap.detail), ...more],
    marks: { focus: gap.time, spot: gap, obstacles },
    period: [gap.time - AROUND, gap.time + AROUND],
    rows: [...obstacles.map((each) => each.resource), ...gap.resources],
    lit: gap.resources,
  };
}

function ofViolation(violation) {
  const { rule, message, time, trains, resource } = violation;
  const train = trainsByName.has(trains[0]) ? ofTrain(trains[0]) : { details: [], marks: {} };
  return {
    details: [heading(`Rule ${rule}`), sentence(message, "strong"), ...train.details],
    marks: { ...train.marks, focus: time, spot: violation },
    period: [time - AROUND, time + AROUND],
    rows: resource ? [resource] : [],
  };
}

// The list follows the chart's period.
function ofTrack(track, begin, end) {
  const rows = track.kind === "platform" ? platformRows(track, begin, end) : otherRows(track, begin, end);
  const header = track.kind === "platform" ? ["Time", "", "Train", "Line", "Route", "Units", "Turnaround", "Note"] : ["From", "Until", "Train"];
  const cells = (tag, values) => values.map((value, at) => make(tag, header.length > 3 && [3, 4, 5].includes(at) ? "printed" : "", value));
  const table = make(
    "table", "calls", make("thead", "", make("tr", "", ...cells("th", header))),
    make("tbody", "", ...rows.slice(0, MOST_LISTED).map((row) => make("tr", "", ...cells("td", row)))),
  );
  const remarks = [
    ...(rows.length ? [] : ["No train arrives or leaves in this period."]),
    ...(rows.length > MOST_LISTED ? [`${rows.length - MOST_LISTED} more follow; choose a shorter period.`] : []),
    ...trackRemarks(track, begin, end),
  ];
  const title = [heading(track.id), note(`${formatTime(begin)} to ${formatTime(end)}; ${track.note}`)];
  return { details: [...title, table, ...remarks.map((words) => sentence(words))], marks: { track }, rows: [track], lit: [track] };
}

const dayAndClock = (time, begin, end) => `${Math.floor(begin / DAY) < Math.floor((end - 1) / DAY) || time < begin || time > end ? `d${Math.floor(time / DAY) + 1} ` : ""}${formatClock(time)}`;

function platformRows(track, begin, end) {
  return plan.services.filter(({ resource, time }) => resource === track && begin <= time && time <= end).map((each) => [
    dayAndClock(each.time, begin, end), each.arrives ? "arr" : "dep", link(each.id, each.number),
    `${each.arrives ? "from" : "to"} ${each.line}`, each.route, each.units.join(" + "), each.turn, each.note,
  ]);
}

function otherRows(track, begin, end) {
  return track.items.filter((each) => each.begin <= end && begin <= each.end).sort((a, b) => a.begin - b.begin).map((each) => {
    const name = each.train?.id ?? each.trains[0];
    return [dayAndClock(each.begin, begin, end), dayAndClock(each.end, begin, end), name ? link(name, each.train && labelsOf(each)[0]) : "imposed"];
  });
}

function trackRemarks(track, begin, end) {
  const standing = track.kind === "platform" ? track.items.filter((stay) => stay.begin < begin && begin < stay.end) : [];
  const diverted = plan.services.filter(({ planned, resource, due }) => planned === track && resource !== track && begin <= due && due <= end);
  return [
    ...standing.map((stay) => `${stay.train.id} stands here as the period begins, since ${formatTime(stay.begin)}.`),
    ...diverted.map(({ id, due, resource }) => `${id}, due here at ${dayAndClock(due, begin, end)}, is ${resource ? `at ${resource.id}` : "cancelled"}.`),
    ...plan.closures.filter((use) => use.resource === track && use.begin <= end && begin < use.end).map((use) => `Closed: ${period(use)}.`),
  ];
}
