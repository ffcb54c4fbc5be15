import { button, confirm } from "../actions.js";
import { download, get, post } from "../api.js";
import { limitPlots, separationPlot } from "../tracks.js";
import { el, empty, figure, link, panel, state, table, utc, vector, warnings, words } from "../view.js";

function commands(set) {
  const rows = set.commands.map((command) => [
    utc(command.start, 23), words(command.kind), command.thruster_id ?? (command.area_m2 !== undefined && figure(command.area_m2, "m²")),
    command.duration_s !== undefined && `${command.duration_s.toFixed(3)} s`, vector(command.direction_rtn, 3), vector(command.delta_v_rtn_m_s),
    command.propellant_kg !== undefined && figure(command.propellant_kg, "kg"), words(command.purpose ?? ""),
  ]);
  return table(["Start", "Command", "Thruster or area", "Duration", "Direction R T N", "Delta-v R T N (m/s)", "Propellant", "Purpose"], rows);
}

const totals = (set) => el("span", figure(set.delta_v_m_s, "m/s"), ", ", figure(set.propellant_kg, "kg"), ", uplink by ", utc(set.uplink_by));

function decisions(set, cycle) {
  const act = (step, body) => post(`/v1/command-sets/${set.id}/${step}`, body);
  const approve = () => confirm(`Approve these commands for ${set.spacecraft_id}?`,
    [el("p", totals(set)), warnings(cycle.warnings), commands(set), el("p.dim", "Digest ", el("code", set.digest))],
    { "Confirm approval": () => act("approve", { digest: set.digest }) });
  const reject = () => confirm(`Reject the commands for ${set.spacecraft_id}?`,
    el("p", "They will not be sent. The cycle's other sets are checked again for separation."),
    { "Confirm rejection": (reason) => act("reject", { reason }) }, true);
  const resolve = () => confirm(`Did the commands reach ${set.spacecraft_id}?`,
    el("p", "Check the uplink log and the on-board queue first. No new cycle is planned until this is settled."), {
      "They are on board": (reason) => act("resolve", { uplinked: true, reason }),
      "They were not sent": (reason) => act("resolve", { uplinked: false, reason }),
    }, true);
  return [
    set.status === "proposed" && button("Approve", ["approver"], approve, ".primary"),
    ["proposed", "approved"].includes(set.status) && button("Reject", ["approver", "operator"], reject),
    set.status === "in_doubt" && button("Resolve", ["operator"], resolve, ".primary"),
  ];
}

function setPanel(set, cycle) {
  const formats = ["json", "csv", ...(set.commands.some((command) => command.kind === "drag_area") ? [] : ["opm", "opm-xml"])];
  const downloads = formats.map((format) => button(format.toUpperCase().replace("-", " "), [],
    () => download(`/v1/command-sets/${set.id}?format=${format}`, `${set.spacecraft_id}-${set.id.slice(0, 8)}.${format.replace("-", ".")}`)));
  return panel("Command set",
    el("div.bar", el("strong", link("spacecraft", set.spacecraft_id)), state(set.status), totals(set), decisions(set, cycle),
      el("span.end.dim", "Download"), downloads),
    set.reason && el("p", "Reason: ", set.reason), commands(set));
}

function trailPanel(trail) {
  const entries = trail.items.map((entry) => {
    const about = [entry.details.spacecraft_id, entry.details.status, entry.details.reason].filter(Boolean).join(", ");
    const details = el("details", el("summary", utc(entry.time), " ", el("strong", words(entry.action)), ` by ${entry.actor} `,
      el("span.dim", about)));
    details.addEventListener("toggle", () =>
      details.append(el("pre", JSON.stringify(entry.details, null, 1)), el("code.dim", entry.hash)), { once: true });
    return el("li", details);
  });
  const verdict = trail.verified ? state("verified", "hash chain verified") : state("broken", `hash chain broken: ${trail.fault}`);
  return panel("Audit trail", el("p", verdict), el("ol.timeline", entries));
}

export async function cycle(id) {
  const [one, prediction, trail] = await Promise.all(["", "/prediction", "/audit"].map((part) => get(`/v1/cycles/${id}${part}`)));
  const recorded = (action) => trail.items.filter((entry) => entry.action === action).map((entry) => entry.details);
  const { group } = recorded("inputs")[0];
  const { with_commands: tracks, without_commands: coasting } = prediction;
  const without = recorded("planned").some((step) => Object.keys(step.commands).length) ? coasting : null;
  const checks = [...one.checks].sort((a, b) => a.passed - b.passed).map((check) => [
    el("span", { title: check.detail }, state(check.passed ? "pass" : "fail"), " ", words(check.name)), check.subjects.join(", "),
    ...[check.value, check.limit, check.margin].map((value) => figure(value, check.unit)),
  ]);
  const orbits = recorded("orbit_determined").map((orbit) => [
    link("spacecraft", orbit.spacecraft_id), state(orbit.quality), figure(orbit.residual_rms_m, "m"),
    figure(Math.sqrt([0, 1, 2].reduce((sum, k) => sum + orbit.covariance[k][k], 0)), "m"), `${orbit.used} / ${orbit.rejected}`, utc(orbit.epoch),
  ]);
  const passed = one.checks.filter((check) => check.passed).length;
  const least = one.checks.find((check) => check.name === "separation")?.limit;
  return [
    el("div.bar", el("h1", "Cycle review"), link("groups", one.group_id, group.name ?? one.group_id), state(one.status),
      checks.length > 0 && state(passed === checks.length ? "pass" : "fail", `${passed} of ${checks.length} checks pass`),
      one.recovery && state("suspect", "recovery"), group.clock === "simulated" && state("simulated", "simulated clock"),
      el("span", "as of ", utc(one.as_of), ", next ", utc(one.next_as_of)), el("span.dim", `asked for by ${one.requested_by}`)),
    (one.reason || one.warnings.length > 0) && el("section", one.reason && el("p.bad", "✕ ", one.reason), warnings(one.warnings)),
    tracks && el("div.grid.narrow", limitPlots(group, tracks, without), tracks.pairs.length > 0 && separationPlot(tracks, without, least)),
    one.command_sets.map((set) => setPanel(set, one)),
    one.status === "no_action" && panel("Command sets", empty("No command is needed until the next cycle.")),
    el("div.grid",
      panel("Checks", table(["Check", "Spacecraft", "Value", "Limit", "Margin"], checks, "There was no plan to check. Mend the cause above and run the cycle again.")),
      el("div", panel("Orbits", table(["Spacecraft", "Quality", "Residual RMS", "Position σ", "Used / rejected", "Epoch"], orbits, "No orbit was determined.")),
        trailPanel(trail))),
  ];
}
