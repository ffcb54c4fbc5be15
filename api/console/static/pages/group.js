import { button, confirm, job, open, refresh, runCycle } from "../actions.js";
import { get, items } from "../api.js";
import { checksTable } from "../checks.js";
import { confirmButton, firstViolation, holdButton, holdInWords, isGreen, outlookState, pendingInWords } from "../outlook.js";
import { dots, plot } from "../plot.js";
import { commandTimeline, formationPlanes, limitPlots, slotPlanes } from "../tracks.js";
import { choice, el, empty, figure, link, live, neverGreen, panel, signed, span, state, table, utc, warnings, words } from "../view.js";

const SPANS = [["0", "latest cycle"], ["7", "7 days"], ["60", "60 days"], ["366", "a year"]];
const DROPPED = ["rejected", "superseded", "expired", "cancelled"];
let days = "60";

function outlookPanel([config, outlook]) {
  return panel("Outlook",
    el("div.bar", outlookState(outlook), firstViolation(outlook, config.clock),
      el("span.dim", "from ", utc(outlook.as_of, 16), " until ", utc(outlook.until, 16)), el("span.end", holdButton(config))),
    outlook.reason && el("p", outlook.reason), warnings(outlook.warnings),
    config.hold && el("p", signed("warn", "held"), " ", holdInWords(config.hold)),
    config.pending_approval && el("p", signed("warn", "awaiting a second person"), " ", pendingInWords(config), " ", confirmButton(config)),
    outlook.checks.length > 0 && checksTable(outlook.checks, "", isGreen(outlook) ? state : neverGreen));
}

function withoutUnflown(set) {
  const unflown = (set.execution ?? []).filter((report) => !report.executed).map((report) => report.id);
  return { ...set, commands: set.commands.filter((command) => !unflown.includes(command.id)) };
}

export async function group(id) {
  const [config, tracks, cycles, outlook] = await Promise.all([
    get(`/v1/groups/${id}`), get(`/v1/groups/${id}/tracks?days=${days}`), items(`/v1/groups/${id}/cycles?limit=60`),
    live(() => Promise.all([get(`/v1/groups/${id}`), get(`/v1/groups/${id}/outlook`)]), outlookPanel),
  ]);
  const { strategy } = config;
  const [geo, first] = [strategy.kind === "geo_ei", Object.values(tracks.members)[0]?.epochs[0]];
  const ids = geo ? strategy.members.map((member) => member.id) : [strategy.chief, ...strategy.deputies.map((deputy) => deputy.id)];
  const sets = cycles.filter((cycle) => cycle.as_of >= first).flatMap((cycle) => cycle.command_sets).filter((set) => !DROPPED.includes(set.status));
  const rows = cycles.map((cycle) => [
    link("cycles", cycle.id, utc(cycle.as_of)), [neverGreen(cycle.status), cycle.waiver && [" ", signed("warn", "waived")]],
    cycle.command_sets.map((set, k) => [k > 0 && ", ", set.spacecraft_id, " ", neverGreen(set.status)]),
    figure(cycle.command_sets.reduce((sum, set) => sum + set.delta_v_m_s, 0), "m/s"), cycle.reason,
  ]);
  const sight = strategy.line_of_sight?.length > 0 &&
    button("Study line of sight", ["operator"], async () => open(await job(`/v1/groups/${id}/line-of-sight`)));
  return [
    el("div.bar", el("h1", config.name ?? id),
      el("span.dim", geo ? `GEO slot at ${strategy.longitude_deg}° east, ${strategy.planner} planner` : words(strategy.kind), `, ${config.clock} clock`),
      ids.map((member) => link("spacecraft", member)),
      el("span.end", choice("History", SPANS, days, (value) => { days = value; refresh(); })), sight, runCycle(id)),
    outlook,
    first ? [
      el("div.grid", limitPlots(config, tracks, null, config.latest_as_of), !geo && commandTimeline(sets.map(withoutUnflown))),
      geo ? slotPlanes(config, tracks) : formationPlanes(tracks),
    ] : panel("Tracks", empty("Nothing to plot yet. Upload telemetry on each spacecraft's page, then run a cycle.")),
    panel("Cycles", table(["As of", "Result", "Command sets", "Delta-v", "Reason"], rows, "No cycle has run yet.")),
  ];
}

export async function lineOfSight(id) {
  const study = await get(`/v1/line-of-sight/${id}`);
  const choose = (option) => confirm(`Plan option ${option.number}?`,
    el("p", `A cycle verifies it and proposes its commands for ${option.spacecraft_id}. They still need approval.`),
    { "Plan it": async () => open(await job(`/v1/line-of-sight/${id}/choose`, { option: option.number })) });
  const front = [["options", false], ["fuel-optimal sequence", true]].map(([name, slow], k) => {
    const own = study.options.filter((option) => option.fuel_optimal === slow);
    return { ...dots(name, own.map((o) => o.time_to_restore_s / 3600), own.map((o) => o.delta_v_m_s), k, { size: 10 }), customdata: own };
  });
  const violations = study.violations.map((one) => [one.between.join(" – "), utc(one.start), utc(one.end), figure(one.worst_deg, "deg")]);
  const options = study.options.map((option) => [
    option.number, option.spacecraft_id, words(option.plane), span(option.time_to_restore_s), figure(option.delta_v_m_s, "m/s"),
    button("Choose", ["operator"], () => choose(option)),
  ]);
  return [
    el("div.bar", el("h1", "Line of sight"), link("groups", study.group_id), el("span", "as of ", utc(study.as_of))),
    warnings(study.warnings),
    panel("Predicted violations", table(["Pair", "From", "To", "Worst"], violations, "The line of sight holds. Nothing needs doing.")),
    options.length > 0 && el("div.grid",
      plot("Cost against time", "time to restore (h)", "delta-v (m/s)", front, { onPick: choose }),
      panel("Options", table(["#", "Burns", "Plane", "Restored in", "Delta-v", ""], options))),
  ];
}
