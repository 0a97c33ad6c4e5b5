// Draws `plot` (see outputs/plots.py): one chart for each panel, all zoomed together.
const FILLS = { pre_background: "#e3eefa", post_background: "#e3eefa", test: "#fdf6e7", excluded: "#d4d4d4" };

const origin = Date.parse(plot.origin + "Z");
const when = (seconds) => new Date(origin + seconds * 1000).toISOString().slice(0, -1); // no zone: drawn as written
const unpack = (text) => new Float32Array(Uint8Array.from(atob(text), (c) => c.charCodeAt(0)).buffer);

function band([start, end], look) {
  const across = { yref: "paper", y0: 0, y1: 1, line: { width: 0 }, layer: "below" };
  return { type: "rect", x0: when(start), x1: when(end), ...across, ...look };
}

function marks(withNames) {
  const shapes = [];
  for (const [name, spans] of Object.entries(plot.periods)) {
    const label = { text: asText(name), textposition: "top center", font: { size: 11 } };
    const outline = { line: { width: 1, color: "#7a4aa0" }, ...(withNames ? { label } : {}) };
    shapes.push(...spans.map((span) => band(span, FILLS[name] ? { fillcolor: FILLS[name] } : outline)));
  }
  shapes.push(...plot.gaps.map((span) => band(span, { fillcolor: "#f5b9b5", line: { width: 1, color: "#f5b9b5" } })));
  const dotted = { type: "line", line: { width: 1, color: "#5c666e", dash: "dot" } };
  return [...shapes, ...plot.feedings.map((time) => band([time, time], dotted))];
}

const charts = plot.panels.map((panel, position) => {
  const chart = document.getElementById("series").appendChild(document.createElement("div"));
  chart.className = "plot";
  const traces = panel.traces.map((trace, index) => ({
    name: asText(trace.name),
    x: Array.from(unpack(trace.x), when),
    y: Array.from(unpack(trace.y), (value) => (Number.isNaN(value) ? null : value)),
    mode: "lines",
    line: { width: 1, color: COLOURS[index % COLOURS.length] },
  }));
  const layout = {
    title: { text: asText(panel.title), x: 0, xref: "paper", font: { size: 13, weight: 600 } },
    height: 185,
    margin: { l: 56, r: 8, t: 30, b: 34 },
    font: { family: "system-ui, sans-serif", size: 11 },
    xaxis: { type: "date", range: [when(0), when(plot.seconds)], showgrid: false },
    yaxis: { zeroline: false, gridcolor: "#e4e7ea", hoverformat: ".4~g" },
    legend: { orientation: "h", x: 1, xanchor: "right", y: 1, yanchor: "bottom" },
    showlegend: traces.length > 1,
    hovermode: "x unified",
    shapes: marks(position === 0),
  };
  Plotly.newPlot(chart, traces, layout, { displayModeBar: false, responsive: true, doubleClick: "reset" });
  return chart;
});

for (const chart of charts) {
  chart.on("plotly_relayout", () => {
    const range = [...chart.layout.xaxis.range];
    const behind = charts.filter((other) => String(other.layout.xaxis.range) !== String(range));
    behind.forEach((other) => (other.layout.xaxis.range = range)); // so that their own events find nothing to do
    behind.forEach((other) => Plotly.relayout(other, { "xaxis.range": range }));
  });
}
addEventListener("beforeprint", () => charts.forEach((chart) => Plotly.relayout(chart, { width: PRINT_WIDTH })));
addEventListener("afterprint", () => charts.forEach((chart) => Plotly.relayout(chart, { width: null, autosize: true })));
