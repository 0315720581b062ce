// The small charts at the top of the page.
"use strict";

const FRAME = { left: 40, top: 8, bottom: 128, height: 150 };
const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 }).format;
const ROUND = Array.from({ length: 30 }, (_, index) => 10 ** (index - 3)).flatMap((power) => [power, 2 * power, 5 * power]);

function evenTicks(most, least = 0) {
  const step = ROUND.find((step) => step >= least && most / step <= 4);
  return Array.from({ length: Math.floor(most / step) + 1 }, (_, index) => index * step);
}

const level = (share) => FRAME.bottom - share * (FRAME.bottom - FRAME.top);

function valueAxis(ticks, y, right) {
  return ticks.flatMap((tick) => [
    stroke(`M${FRAME.left} ${y(tick)}H${right}`, "rule"), text(FRAME.left - 5, y(tick), "end", compact(tick)),
  ]);
}

function drawCoverage(element, onDay) {
  const series = [["departures", "load"], ["arrivals", "parked"]].map(([kind, name]) => ({ kind, name, ...plan.coverage[kind] }));
  const days = series[0].covered.length;
  const right = element.clientWidth - 90;
  const most = Math.max(1, ...series.flatMap(({ covered, uncovered }) => covered.map((count, day) => count + uncovered[day])));
  const y = (count) => level(count / most);
  const stride = (right - FRAME.left) / days;
  const width = Math.min(0.4 * stride, 32);
  const groups = series[0].covered.map((_, day) => {
    const middle = FRAME.left + (day + 0.5) * stride;
    const bars = series.flatMap(({ name, covered, uncovered }, index) => {
      const [x, total] = [middle + (index - 1) * width, covered[day] + uncovered[day]];
      return [
        rectangle(x, y(covered[day]), 0.94 * width, y(0) - y(covered[day]), name),
        rectangle(x, y(total), 0.94 * width, y(covered[day]) - y(total), "bad"),
      ];
    });
    const label = day % Math.ceil(28 / stride) ? [] : text(middle, FRAME.bottom + 11, "middle", `d${day + 1}`);
    const lines = series.map(({ kind, covered, uncovered }) => `${covered[day]} of ${covered[day] + uncovered[day]} ${kind}`);
    return Object.assign(svg("g", { class: "day", cursor: "pointer" }, bars, label), {
      onclick: () => onDay(day), onmousemove: (event) => showTooltip(event, [`Day ${day + 1}`, ...lines]), onmouseleave: showTooltip,
    });
  });
  const legend = [...series, { kind: "uncovered", name: "bad" }].flatMap(({ kind, name }, index) => [
    rectangle(right + 14, FRAME.top + 17 * index, 10, 10, name), text(right + 29, FRAME.top + 17 * index + 5, "start", kind),
  ]);
  element.replaceChildren(canvas(element.clientWidth, FRAME.height, valueAxis(evenTicks(most, 1), y, right), groups, legend));
}

// The scale is logarithmic if the objective fell a long way.
function drawHistory(element) {
  const [[, first], [seconds, last]] = [plan.history[0], plan.history.at(-1)];
  const right = element.clientWidth - 12;
  const logarithmic = last > 0 && first > 5 * last;
  const floor = ROUND.findLast((value) => value <= last) ?? last;
  const x = (time) => FRAME.left + ((right - FRAME.left) * time) / (seconds || 1);
  const y = (cost) => level(logarithmic ? Math.log(cost / floor) / Math.log(first / floor) : cost / (first || 1));
  const ticks = logarithmic
    ? ROUND.filter((value, index) => floor <= value && value <= first && (first < 200 * floor || index % 3 === 0))
    : evenTicks(first);
  const steps = plan.history.map(([time, cost]) => `H${x(time)}V${y(cost)}`).join("");
  element.replaceChildren(canvas(
    element.clientWidth, FRAME.height, valueAxis(ticks, y, right),
    evenTicks(seconds).map((time) => text(x(time), FRAME.bottom + 11, "middle", `${+time.toFixed(3)} s`)),
    stroke(`M${x(plan.history[0][0])} ${y(first)}${steps}`, "load", { "stroke-width": 2 }),
    svg("circle", { cx: x(seconds), cy: y(last), r: 3, fill: colour("load") }),
  ));
  element.onmouseleave = showTooltip;
  element.onmousemove = (event) => {
    const across = event.clientX - element.getBoundingClientRect().x;
    const [time, cost] = plan.history.findLast(([time]) => x(time) <= across + 6) ?? plan.history[0];
    showTooltip(event, [cost.toLocaleString("en", { maximumFractionDigits: 2 }), `after ${time.toFixed(1)} s`]);
  };
}
