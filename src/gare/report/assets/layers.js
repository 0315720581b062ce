// The pieces of the occupancy chart. Times run along x; y counts rows from the top.
"use strict";

const period = ({ begin, end }) => `${formatTime(begin)} to ${formatTime(end)} (${formatDuration(end - begin)})`;

// Trains that share a track share its row: each run of overlapping items is split into as many lanes as it needs.
function assignLanes(items) {
  let run = [];
  let ends = [];
  const close = () => {
    for (const item of run) {
      item.height = 0.84 / ends.length;
      item.middle = item.resource.top + 0.08 + (item.lane + 0.5) * item.height;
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

function stayTooltip(stay) {
  const { train, resource } = stay;
  return [
    `${train.id} on ${resource.id}`,
    period(stay),
    `${train.category}, from ${train.arrival ?? "the start"} to ${train.departure ?? "the end"}`,
    ...stay.operations.map((each) => `${formatTime(each.begin)} ${each.kind} ${each.complement}`),
  ];
}

// A layer is a trace with the items behind it. Boxes are one path, as thousands of bars would draw slowly.
function boxes(name, items, style, describe) {
  const x = items.flatMap(({ begin, end }) => [begin, end, end, begin, begin, null]);
  const y = items.flatMap(({ middle, height }) => {
    const half = Math.max(0.04, height / 2 - 0.03);
    return [middle - half, middle - half, middle + half, middle + half, middle - half, null];
  });
  return { items, describe, trace: { name, x, y, mode: style.line ? "lines" : "none", fill: "toself", ...style } };
}

function marks(name, items, marker, describe) {
  const [x, y] = [items.map((item) => item.time), items.map((item) => item.middle)];
  return { items, describe, trace: { name, x, y, mode: "markers", marker } };
}

const filled = (name) => ({ fillcolor: colour(name) });
