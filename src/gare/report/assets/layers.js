// The pieces of the occupancy chart. Times run along x; y counts rows from the top.
"use strict";

const period = ({ begin, end }) => `${formatTime(begin)} to ${formatTime(end)} (${formatDuration(end - begin)})`;

// Trains that share a track share its row: each run of overlapping items is split into as many lanes as it needs.
function assignLanes(items) {
  let run = [];
  let ends = [];
  const close = () => {
    for (const item of run) {
      const { top, rows } = item.row ?? item.resource;
      item.isWhole = run.every(({ begin, end }) => begin === item.begin && end === item.end);
      item.height = Math.min(0.84, (rows - 0.16) / ends.length);
      item.middle = top + 0.08 + (item.lane + 0.5) * item.height;
    }
    [run, ends] = [[], []];
  };
  for (const item of items.sort((a, b) => a.begin - b.begin)) {
    if (ends.every((end) => end <= item.begin)) close();
    const free = ends.findIndex((end) => end <= item.begin);
    item.lane = free < 0 ? ends.length : free;
    ends[item.lane] = item.end;
    run.push(item);
  }
  close();
}

// A yard's count of trains as steps, the places taken by imposed uses included.
function fillOf(stays, closures) {
  const changes = [
    ...stays.flatMap((stay) => [[stay.begin, 1, 0], [stay.end, -1, 0]]),
    ...closures.flatMap((use) => [[use.begin, 0, use.trains], [use.end, 0, -use.trains]]),
  ].sort((a, b) => a[0] - b[0]);
  const steps = [];
  let [own, imposed] = [0, 0];
  changes.forEach(([begin, moreOwn, moreImposed], index) => {
    own += moreOwn;
    imposed += moreImposed;
    const end = changes[index + 1]?.[0];
    if (end > begin) steps.push({ begin, end, own, imposed });
  });
  return steps;
}

// A stay's labels, the fullest first. At a platform they are the numbers that it arrives and leaves with there.
function labelsOf({ train, resource, operations }) {
  const isHere = (kind) => resource.kind !== "platform" || operations.some((each) => each.kind === kind);
  const [came, leaves] = ["arrival", "departure"].map((kind) => (isHere(kind) && train[kind] ? numberOf(train[kind]) : ""));
  if (came === leaves) return [came || train.id];
  return came && leaves ? [`${came} → ${leaves}`, `${came}/${leaves}`, `→ ${leaves}`] : [`${came} → ${leaves}`.trim(), came || leaves];
}

function stayTooltip(stay) {
  const { train, resource } = stay;
  return [
    `${train.id} on ${resource.id}`,
    period(stay),
    `${train.category}, from ${train.arrival ?? "the start"} to ${train.departure ?? "the end"}`,
    ...stay.operations.map((each) => `${formatTime(each.begin)} ${each.kind} ${each.complement}${each.note}`),
  ];
}

// A layer is the items in view, how to tell of one, and how to draw them all on the scales `x` and `y`.
// Its shapes make one path, as thousands of elements would draw slowly.
function layer(name, items, outline, style, describe) {
  const draw = (x, y) => svg("path", { "data-layer": name, d: items.map((item) => outline(item, x, y)).join(""), ...style });
  return { items, describe, draw };
}

function box({ begin, end, middle, height }, x, y) {
  const half = Math.max(0.04, height / 2 - 0.03);
  return `M${x(begin)} ${y(middle - half)}H${Math.max(x(end), x(begin) + 0.7)}V${y(middle + half)}H${x(begin)}z`;
}

const SYMBOLS = {
  up: (r) => `m0 ${-r}l${r} ${1.8 * r}h${-2 * r}z`,
  down: (r) => `m0 ${r}l${r} ${-1.8 * r}h${-2 * r}z`,
  diamond: (r) => `m0 ${-r}l${r} ${r}l${-r} ${r}l${-r} ${-r}z`,
  ring: (r) => `m${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`,
  tick: (r) => `m0 ${-r}v${2 * r}`,
  cross: (r) => `m${-r} ${-r}l${2 * r} ${2 * r}m0 ${-2 * r}l${-2 * r} ${2 * r}`,
};

const mark = (symbol, radius) => ({ time, middle }, x, y) => `M${x(time)} ${y(middle)}${SYMBOLS[symbol](radius)}`;
// From the planned time, which has a tick, to the time as run.
const held = ({ time, hold, middle }, x, y) => `M${x(time - hold)} ${y(middle) - 2}V${y(middle + 0.42)}H${x(time)}`;
const filled = (name) => ({ fill: colour(name) });
const traced = (name, width) => ({ fill: "none", stroke: colour(name), "stroke-width": width });

function hatching() {
  const pattern = { id: "hatching", width: 4, height: 4, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" };
  return svg("pattern", pattern, rectangle(0, 0, 1.5, 4, "closed"));
}
