import { button, confirm, job, refresh } from "../actions.js";
import { every, get, items, post } from "../api.js";
import { dots, line, plot, times } from "../plot.js";
import { uploadPanel } from "../upload.js";
import { el, empty, figure, link, panel, state, table, utc, vector, warnings, words } from "../view.js";

export async function allSpacecraft() {
  const rows = (await every("/v1/spacecraft")).map((one) => [
    link("spacecraft", one.id), one.name, figure(one.current_mass_kg, "kg"),
    figure(one.dry_mass_kg && one.current_mass_kg - one.dry_mass_kg, "kg"), one.thrusters.map((thruster) => thruster.id).join(", ") || "none",
  ]);
  return [el("div.bar", el("h1", "Spacecraft")), el("section.whole",
    table(["Id", "Name", "Mass", "Propellant", "Thrusters"], rows, "None yet. Register a fleet with: stationkeeper apply fleet.yaml"))];
}

function residualPlot(series) {
  const trace = (name, points, axis, more) => dots(name, times(points.map((p) => p.epoch)), points.map((p) => p.values[axis]), axis, more);
  const [used, rejected] = [true, false].map((flag) => series.points.filter((point) => point.used === flag));
  const names = [["used"], ["x", "y"], ["radial", "along-track", "normal"]][(series.points[0]?.values.length ?? 1) - 1];
  const traces = names.flatMap((name, axis) => [
    trace(name, used, axis),
    { ...trace("rejected", rejected, axis, { symbol: "x", size: 8, color: "#d1495b" }), showlegend: !axis, legendgroup: "rejected" },
  ]);
  return plot(`Residuals: ${words(series.kind)} ${series.source}`, "time (UTC)", `observed less computed (${series.unit})`, traces);
}

function orbitPanel(orbit) {
  if (!orbit) return panel("Orbit", empty("No orbit yet. Upload telemetry, then fit an orbit."));
  const rows = Object.entries(orbit.parameters).map(([name, value]) => [name, figure(value), figure(orbit.parameter_sigmas[name])]);
  return panel("Orbit",
    el("p", state(orbit.quality), " ", utc(orbit.start), " to ", utc(orbit.epoch), ", RMS ", figure(orbit.residual_rms_m, "m"),
      `, ${orbit.used} used, ${orbit.rejected} rejected`),
    warnings(orbit.warnings), table(["Estimated coefficient", "Value", "σ"], rows, "The arc does not show a drag or radiation coefficient."));
}

function batchRow(id, batch) {
  const withdraw = () => confirm("Withdraw this batch?", el("p", "Later fits leave it out, and unclaimed command sets are superseded."),
    { "Confirm withdrawal": (reason) => post(`/v1/spacecraft/${id}/telemetry/batches/${batch.id}/withdraw`, { reason }) }, true);
  return [
    utc(batch.start, 16), utc(batch.end, 16), batch.format + (batch.low_accuracy ? " (low accuracy)" : ""), batch.accepted, batch.actor,
    batch.withdrawal ? [state("withdrawn"), " ", batch.withdrawal.reason] : button("Withdraw", ["operator"], withdraw),
  ];
}

const burnRow = (burn) => [
  utc(burn.start), state(burn.status), figure(burn.duration_s, "s"), burn.thruster_id, vector(burn.direction_rtn, 3), burn.command_id ?? "reported",
];

export async function spacecraft(id) {
  const at = `/v1/spacecraft/${id}`;
  const [one, [orbit], calibrations, ledger, batches, burns] = await Promise.all([
    get(at), items(`${at}/orbit-determinations?limit=1`), items(`${at}/calibrations`), get(`${at}/propellant`), items(`${at}/telemetry/batches?limit=30`),
    items(`${at}/burns?limit=30`),
  ]);
  const residuals = orbit ? (await get(`/v1/orbit-determinations/${orbit.id}/residuals?points=3000`)).series : [];
  const left = ledger.entries.map((entry) => entry.mass_after_kg - (one.dry_mass_kg ?? 0));
  const thrusters = calibrations.map((c) => [c.thruster_id, figure(c.efficiency), figure(c.efficiency_sigma), vector(c.direction_rtn), c.burns]);
  const history = { ...line("after each burn", times(ledger.entries.map((entry) => entry.start)), left, 0, { shape: "hv" }), mode: "lines+markers" };
  return [
    el("div.bar", el("h1", one.name ?? id), one.name && el("span.dim", id), el("span", "mass ", figure(ledger.mass_kg, "kg")),
      el("span", "propellant ", figure(ledger.propellant_left_kg, "kg")),
      el("span.end", button("Fit orbit", ["operator"], () => job(`${at}/orbit-determinations`).then(refresh)))),
    el("div.grid", residuals.map(residualPlot),
      left.length > 0 && plot("Propellant history", "time (UTC)", one.dry_mass_kg ? "propellant (kg)" : "mass (kg)", [history])),
    el("div.grid", orbitPanel(orbit), panel("Burn calibration", table(["Thruster", "Real over rated thrust", "σ", "Direction R T N", "Burns"],
      thrusters, "None yet. It comes from fits whose arcs hold executed burns."))),
    panel("Latest burns", table(["Start", "Status", "Duration", "Thruster", "Direction R T N", "Command"], burns.map(burnRow), "None yet.")),
    el("div.grid", uploadPanel(id),
      panel("Telemetry batches", table(["From", "To", "Format", "Rows", "Sent by", ""], batches.map((batch) => batchRow(id, batch)), "None yet."))),
  ];
}
