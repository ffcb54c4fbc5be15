// Plots, drawn by Plotly once they are in the page. Series differ by dash or symbol as well as by colour.
import { el, panel } from "./view.js";

const COLOURS = ["#2f7fc6", "#d9822b", "#2e9e73", "#b565b0", "#8a8f2a", "#d1495b", "#4aa8bd", "#8c7ae6"];
const DASHES = ["solid", "dash", "dashdot", "longdash", "longdashdot"];
const SYMBOLS = ["circle", "square", "diamond", "triangle-up", "cross", "star", "triangle-down", "hexagon"];
const style = (name) => getComputedStyle(document.documentElement).getPropertyValue(name);
const MOST_IN_LEGEND = 12; // with more, the names show on hover
let library;

export const times = (epochs) => epochs.map((iso) => iso.replace("Z", ""));
export const scaled = (values, factor) => values.map((value) => value * factor);
export const colour = (k) => COLOURS[k % COLOURS.length];
export const line = (name, x, y, k, more = {}) =>
  ({ name, x, y, mode: "lines", line: { width: 1.3, color: colour(k), dash: DASHES[k % DASHES.length], ...more } });
export const dots = (name, x, y, k, more = {}) =>
  ({ name, x, y, mode: "markers", marker: { size: 3, color: colour(k), symbol: SYMBOLS[k % SYMBOLS.length], ...more } });

export const faint = (name, x, y, first) => ({
  name: "without commands", text: name, x, y, mode: "lines", legendgroup: "faint", showlegend: first,
  line: { width: 1, color: style("--dim"), dash: "dot" },
});

const limit = () => ({ line: { color: style("--bad"), width: 1, dash: "dot" } });
export const level = (y, text) =>
  ({ type: "line", xref: "paper", x0: 0, x1: 1, y0: y, y1: y, label: { text, textposition: "end" }, ...limit() });
export const moment = (iso, text) => ({
  type: "line", yref: "paper", y0: 0, y1: 1, x0: times([iso])[0], x1: times([iso])[0],
  label: { text, textposition: "end", textangle: 0, xanchor: "left", yanchor: "top" }, line: { color: style("--dim"), width: 1 },
});
export const circle = (x, y, r, more = limit()) => ({ type: "circle", x0: x - r, x1: x + r, y0: y - r, y1: y + r, ...more });

export function plot(title, xLabel, yLabel, traces, { shapes = [], square = false, onPick } = {}) {
  const node = el("div.plot", { role: "img", "aria-label": `${title}: ${yLabel} against ${xLabel}` });
  const axis = (text) => ({
    title: { text, standoff: 6, font: { size: parseFloat(style("font-size")) } }, gridcolor: style("--line"), zerolinecolor: style("--line"), automargin: true, exponentformat: "none",
  });
  node.draw = async () => {
    const layout = {
      paper_bgcolor: style("--panel"), plot_bgcolor: style("--panel"), margin: { l: 10, r: 10, t: 10, b: 10 },
      font: { color: style("--dim"), size: 0.9 * parseFloat(style("font-size")), family: style("font-family") },
      showlegend: true, legend: { orientation: "h", yanchor: "bottom", y: 1 }, shapes,
      xaxis: axis(xLabel), yaxis: { ...axis(yLabel), ...(square && { scaleanchor: "x" }) },
    };
    const named = traces.filter((trace) => trace.showlegend !== false && !trace.legendgroup);
    for (const trace of named.length > MOST_IN_LEGEND ? named : []) trace.showlegend = false;
    await window.Plotly.newPlot(node, traces, layout, { responsive: true, displayModeBar: false });
    if (onPick) node.on("plotly_click", ({ points }) => onPick(points[0].customdata));
  };
  return panel(title, node);
}

export async function drawAll(root) {
  const nodes = [...root.querySelectorAll(".plot")].filter((node) => !node.data);
  if (!nodes.length) return;
  await (library ??= new Promise((onload) => document.head.append(el("script", { src: "/console/plotly.js", onload }))));
  for (const node of nodes) if (node.isConnected) await node.draw();
}

export const releaseAll = (root) => root.querySelectorAll(".js-plotly-plot").forEach((node) => window.Plotly.purge(node));
