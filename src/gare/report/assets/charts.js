// The small charts at the top of the page.
"use strict";

function smallChart(element, traces, layout) {
  const common = { font: FONT, showlegend: false, margin: { l: 44, r: 8, t: 4, b: 22 }, dragmode: false };
  return Plotly.newPlot(element, traces, { ...common, ...layout }, { responsive: true, displayModeBar: false });
}

async function drawCoverage(element, onDay) {
  const days = plan.coverage.departures.covered.map((_, day) => day + 1);
  const traces = [["departures", "load", -0.39], ["arrivals", "parked", 0.01]].flatMap(([kind, name, offset]) => {
    const { covered, uncovered } = plan.coverage[kind];
    const hovertext = covered.map((count, day) => `d${day + 1}: ${count} of ${count + uncovered[day]} ${kind} covered`);
    const common = { type: "bar", x: days, width: 0.38, offset, hovertext, hoverinfo: "text" };
    return [
      { ...common, name: kind, y: covered, marker: { color: colour(name) } },
      { ...common, name: "uncovered", showlegend: kind === "arrivals", y: uncovered, base: covered, marker: { color: colour("bad") } },
    ];
  });
  const tickvals = days.filter((day) => (day - 1) % Math.ceil(days.length / 7) === 0);
  const margin = Math.max(0.5, (5 - days.length) / 2); // a single day is not one fat bar
  await smallChart(element, traces, {
    barmode: "overlay", showlegend: true, legend: { x: 1, y: 1, itemclick: false, itemdoubleclick: false },
    xaxis: { tickvals, ticktext: tickvals.map((day) => `d${day}`), range: [1 - margin, days.length + margin], zeroline: false },
    yaxis: { gridcolor: colour("rule"), rangemode: "tozero" },
  });
  element.on("plotly_click", ({ points: [point] }) => onDay(point.x - 1));
}

function drawHistory(element) {
  const [x, y] = [0, 1].map((column) => plan.history.map((point) => point[column]));
  const trace = {
    x, y, mode: x.length < 30 ? "lines+markers" : "lines", line: { shape: "hv", color: colour("load") }, marker: { size: 4 },
    hovertemplate: "%{y:,.2f} after %{x:.1f} s<extra></extra>",
  };
  const ratio = y[0] / y.at(-1);
  const decades = Array.from({ length: 15 }, (_, power) => 10 ** power);
  const tickvals = decades.flatMap((decade) => (ratio > 100 ? [1] : [1, 2, 5]).map((digit) => digit * decade));
  const ticktext = tickvals.map(new Intl.NumberFormat("en", { notation: "compact" }).format);
  const scale = ratio > 5 && y.at(-1) >= 1 ? { type: "log", tickvals, ticktext } : { rangemode: "tozero" };
  return smallChart(element, [trace], {
    xaxis: { ticksuffix: " s", rangemode: "tozero", showgrid: false, zeroline: false },
    yaxis: { ...scale, gridcolor: colour("rule") },
  });
}
