import { button, confirm } from "../actions.js";
import { download, get, post } from "../api.js";
import { besideCoasting, checksTable } from "../checks.js";
import { outlookState } from "../outlook.js";
import { limitPlots, separationPlot } from "../tracks.js";
import { el, empty, figure, link, live, panel, signed, state, table, utc, vector, warnings, words } from "../view.js";

function commands(set) {
  const ran = new Map((set.execution ?? []).map((report) => [report.id, report.executed ? state("executed") : state("missed", "not executed")]));
  const rows = set.commands.map((command) => [
    utc(command.start, 23), words(command.kind), command.thruster_id ?? (command.area_m2 !== undefined && figure(command.area_m2, "m²")),
    command.duration_s !== undefined && `${command.duration_s.toFixed(3)} s`, vector(command.direction_rtn, 3), vector(command.delta_v_rtn_m_s),
    command.propellant_kg !== undefined && figure(command.propellant_kg, "kg"), words(command.purpose ?? ""),
    ...(ran.size ? [ran.get(command.id)] : []),
  ]);
  return table(["Start", "Command", "Thruster or area", "Duration", "Direction R T N", "Delta-v R T N (m/s)", "Propellant", "Purpose", ...(ran.size ? ["Report"] : [])], rows);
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
  const withheld = ["proposed", "approved"].includes(set.status) && set.withheld;
  return panel("Command set",
    el("div.bar", el("strong", link("spacecraft", set.spacecraft_id)), state(set.status), withheld && signed("warn", "withheld"), totals(set), decisions(set, cycle),
      el("span.end.dim", "Download"), downloads),
    set.reason && el("p", "Reason: ", set.reason), withheld && el("p.warn", "▲ Withheld from uplink: ", withheld), commands(set));
}

const unoffered = (bySpacecraft) => Object.entries(bySpacecraft).map(([id, own]) => [el("p", el("strong", link("spacecraft", id))), commands({ commands: own })]);

function bestEffortPanel(cycle) {
  const { best_effort: effort, waiver } = cycle;
  const waive = () => confirm("Waive the miss?",
    [el("p", "The best effort becomes proposed command sets, which still need approval. Your reason enters the audit trail."), besideCoasting(effort)],
    { "Confirm waiver": (reason) => post(`/v1/cycles/${cycle.id}/waive`, { reason }) }, true);
  return panel("Best effort",
    waiver ? el("p", signed("warn", "waived"), ` by ${waiver.actor} at `, utc(waiver.time), `: ${waiver.reason}`)
      : el("div.bar", el("span", "No plan meets every limit. This is the best that can be flown, beside what coasting gives."),
        !cycle.dry_run && button("Waive", ["approver"], waive, ".primary")),
    besideCoasting(effort), !waiver && unoffered(effort.commands));
}

// A group that has been retired has no outlook, and is not asked again.
function groupOutlook(id) {
  let retired = false;
  const read = () => !retired && get(`/v1/groups/${id}/outlook`).catch((error) => {
    if (error.status !== 404) throw error;
    retired = true;
  });
  return live(read, (outlook) => outlook && [el("span.dim", "the group's outlook now "), outlookState(outlook)]);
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
  const orbits = recorded("orbit_determined").map((orbit) => [
    link("spacecraft", orbit.spacecraft_id), state(orbit.quality), figure(orbit.residual_rms_m, "m"),
    figure(Math.sqrt([0, 1, 2].reduce((sum, k) => sum + orbit.covariance[k][k], 0)), "m"), `${orbit.used} / ${orbit.rejected}`, utc(orbit.epoch),
  ]);
  const [count, passed] = [one.checks.length, one.checks.filter((check) => check.passed).length];
  const least = one.checks.find((check) => check.name === "separation")?.limit;
  return [
    el("div.bar", el("h1", "Cycle review"), link("groups", one.group_id, group.name ?? one.group_id), state(one.status),
      one.dry_run && signed("warn", "dry run"), one.waiver && signed("warn", "waived"),
      count > 0 && state(passed === count ? "pass" : "fail", `${passed} of ${count} checks pass`),
      one.recovery && state("suspect", "recovery"), group.clock === "simulated" && state("simulated", "simulated clock"),
      el("span", "as of ", utc(one.as_of), ", next ", utc(one.next_as_of)), el("span.dim", `asked for by ${one.requested_by}`),
      el("div.end", await groupOutlook(one.group_id))),
    one.dry_run && el("section", el("p", "This is a dry run. It offers no commands and supersedes none.")),
    (one.reason || one.warnings.length > 0) && el("section", one.reason && el("p.bad", "✕ ", one.reason), warnings(one.warnings)),
    one.best_effort && bestEffortPanel(one),
    tracks && el("div.grid.narrow", limitPlots(group, tracks, without), tracks.pairs.length > 0 && separationPlot(tracks, without, least)),
    one.command_sets.map((set) => setPanel(set, one)),
    Object.keys(one.commands ?? {}).length > 0 && panel("Commands that it would offer", unoffered(one.commands)),
    one.status === "no_action" && panel("Command sets", empty("No command is needed until the next cycle.")),
    el("div.grid",
      panel("Checks", checksTable(one.checks, "There was no plan to check. Mend the cause above and run the cycle again.")),
      el("div", panel("Orbits", table(["Spacecraft", "Quality", "Residual RMS", "Position σ", "Used / rejected", "Epoch"], orbits, one.dry_run ? "A dry run keeps no orbits." : "No orbit was determined.")),
        trailPanel(trail))),
  ];
}
