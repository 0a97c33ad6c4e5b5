// The Live tab: alarms, readings and their trends.

// Column, label, unit, decimals, and the alarms that mark it.
const TILES = [
  ["stack_velocity", "Velocity", "m/s", 2, []],
  ["isokinetic_rate", "Isokinetic", "%", 0, ["isokinetic", "nozzle_small", "nozzle_large"]],
  ["dilution_ratio", "Dilution", ": 1", 1, []],
  ["co2", "CO₂", "ppm", 0, ["co2_low", "range:co2"]],
  ["co", "CO", "ppm", 0, ["range:co"]],
  ["so2", "SO₂", "ppm", 1, ["range:so2"]],
  ["scattering", "Scattering", "/Mm", 0, ["range:scattering"]],
  ["stack_temperature", "Stack", "°C", 0, []],
  ["sample_rh", "Sample RH", "%", 0, ["humidity"]],
  ["mce", "MCE", "", 3, []],
];
const ESTIMATES = [
  ["filter_ug", "Filter load", "µg", 0],
  ["filter_hours_left", "Filter full in", "h", 1],
  ["co_ef", "CO per fuel", "g/kg", 1],
  ["so2_ef", "SO₂ per fuel", "g/kg", 1],
];
const SVG = "http://www.w3.org/2000/svg";
const LEAST_SPAN = 0.1; // of the mean, so that the noise of a steady reading does not look like a swing

let trends = {};
async function readTrends() {
  trends = (await request("/api/trends")).means;
}

const activeAlarms = () => (link.online ? link.status.alarms : []);
const fixed = (value, decimals) => (value === null ? "—" : value.toFixed(decimals).replace(/^-(?=[0.]+$)/, ""));

function trendPath(means, low, high) {
  const middle = (low + high) / 2;
  const span = Math.max(high - low, LEAST_SPAN * Math.abs(middle)) || 1;
  const segment = (mean, at) => {
    const point = `${((100 * at) / (means.length - 1)).toFixed(1)} ${(15 - (26 * (mean - middle)) / span).toFixed(1)}`;
    return at && means[at - 1] !== null ? `L${point}` : `M${point}h0.1`;
  };
  return means.map((mean, at) => (mean === null ? "" : segment(mean, at))).join("");
}

function trend(column, label, decimals) {
  const chart = document.createElementNS(SVG, "svg");
  const path = chart.appendChild(document.createElementNS(SVG, "path"));
  const range = el("small", {});
  const attributes = { viewBox: "0 0 100 30", preserveAspectRatio: "none", role: "img", "aria-label": `${label} trend` };
  for (const [name, value] of Object.entries(attributes)) chart.setAttribute(name, value);
  watched(chart, () => {
    const means = (link.online && trends[column]) || [];
    const known = means.filter((mean) => mean !== null);
    const [low, high] = [Math.min(...known), Math.max(...known)];
    chart.style.display = column in trends ? "" : "none";
    path.setAttribute("d", trendPath(means, low, high));
    setText(range, known.length ? `${fixed(low, decimals)} to ${fixed(high, decimals)}` : "");
  });
  return [chart, range];
}

function tile(name, label, unit, text, ...more) {
  const value = liveText("output", { name, "aria-live": "off" }, text);
  return el("div", { class: "tile" }, el("div", {}, label), value, el("small", {}, unit), ...more);
}

function readingTile([column, label, unit, decimals, alarms]) {
  const value = () => (column === "isokinetic_rate" && !isInPhase("test") ? null : reading(column)); // its pump is off
  const node = tile(column, label, unit, () => fixed(value(), decimals), ...trend(column, label, decimals));
  return watched(node, () => {
    node.hidden = !(column in link.status.values);
    node.classList.toggle("off", activeAlarms().some((alarm) => alarms.includes(alarm.id)));
  });
}

function estimateTile([name, label, unit, decimals]) {
  return tile(name, label, unit, () => fixed(link.online ? link.status.estimates[name] : null, decimals));
}

function liveTab() {
  const alarm = ({ message, advice }) => el("li", { class: "alarm" }, el("b", {}, `⚠ ${message}`), `${advice}.`);
  const valve = ({ turn, valve: name, sccm, target_sccm: target }) =>
    el("li", { class: "notice" }, el("b", {}, `${capitalised(turn)} the ${name} valve`), `: ${sccm} to ${target} sccm`);
  return [
    liveList(el("ul", {}), activeAlarms, alarm),
    liveList(el("ul", {}), () => (link.online ? link.status.valves : []), valve),
    el("div", { class: "tiles" }, ...TILES.map(readingTile)),
    el("small", {}, "Each trend is the last 30 minutes, with its lowest and highest 20 s mean. Gases are diluted."),
    ...dilutionControls(),
    el("h2", {}, "Estimates so far"),
    el("div", { class: "tiles" }, ...ESTIMATES.map(estimateTile)),
  ];
}
