import { button, refresh, runCycle } from "../actions.js";
import { every, items, post } from "../api.js";
import { confirmButton, firstViolation, holdButton, holdInWords, margins, outlookState, pendingInWords } from "../outlook.js";
import { el, empty, figure, lines, link, neverGreen, panel, signed, span, state, table, utc, words } from "../view.js";

const until = (group, iso) => (Date.parse(iso) - Date.parse(group.present)) / 1e3;

const named = (group) => link("groups", group.id, group.name ?? group.id);
const violation = (group) => firstViolation(group.outlook, group.clock, Date.parse(group.present));

// What waits for a person besides approving and resolving sets.
function troubles(group) {
  const { outlook, hold } = group;
  const withheld = group.open_sets.filter((set) => set.withheld && set.status === "approved");
  const lost = outlook.status === "at_risk" || (outlook.status === "unknown" && outlook.up_to_date);
  return [
    lost && { rank: -1e15, row: [outlookState(outlook), named(group), "", violation(group), link("groups", group.id, "Open")] },
    hold && { rank: -1e14, row: [signed("warn", "held"), named(group), "", holdInWords(hold), holdButton(group)] },
    ...withheld.map((set) =>
      ({ rank: -1e13, row: [signed("warn", "withheld"), named(group), set.spacecraft_id, set.withheld, link("cycles", set.cycle_id, "Open")] })),
    group.pending_approval &&
      { rank: 1e15, row: [signed("warn", "awaiting a second person"), named(group), "", pendingInWords(group), confirmButton(group)] },
  ].filter(Boolean);
}

function needs(group) {
  const sets = group.open_sets.filter((set) => ["proposed", "in_doubt"].includes(set.status));
  sets.sort((a, b) => a.uplink_by.localeCompare(b.uplink_by));
  return [...new Set(sets.map((set) => `${set.status} ${set.cycle_id}`))].map((key) => {
    const same = sets.filter((set) => `${set.status} ${set.cycle_id}` === key);
    const [{ status, cycle_id, uplink_by }, doubt] = [same[0], same[0].status === "in_doubt"];
    const left = until(group, uplink_by);
    return { rank: doubt ? -Infinity : left + (group.clock === "wall" ? 0 : 1e9), row: [
      state(status, doubt ? "in doubt" : "awaiting approval"), named(group),
      same.map((set) => set.spacecraft_id).join(", "), !doubt && ["uplink by ", utc(uplink_by), ` (in ${span(left)})`],
      link("cycles", cycle_id, doubt ? "Resolve" : "Review"),
    ] };
  });
}

function alertRow(alert) {
  return [
    state("alert", words(alert.kind)),
    alert.group_id ? link("groups", alert.group_id) : alert.spacecraft_id && link("spacecraft", alert.spacecraft_id),
    alert.cycle_id ? link("cycles", alert.cycle_id, alert.message) : alert.message, utc(alert.created_at),
    button("Acknowledge", ["operator"], () => post(`/v1/alerts/${alert.id}/acknowledge`).then(refresh)),
  ];
}

function groupRow(group) {
  const { cycle, members, outlook, next_burn: burn } = group;
  return [
    lines([named(group), el("span.dim", `${words(group.kind)}, ${group.clock} clock`)]),
    lines([outlookState(outlook), group.hold && signed("warn", "held")]),
    lines(margins(outlook)),
    cycle ? lines([
      [link("cycles", cycle.id, neverGreen(cycle.status)), " ", utc(cycle.as_of, 16)],
      [until(group, cycle.next_as_of) < 0 ? state("overdue", "due since") : el("span.dim", "next"), " ", utc(cycle.next_as_of, 16)],
    ]) : "none yet",
    lines(members.map((member) => link("spacecraft", member.id))),
    lines(members.map((member) => (member.telemetry_end ? span(Math.max(member.telemetry_age_s, 0)) : state("suspect", "none")))),
    lines(members.map((member) => figure(member.propellant_left_kg, "kg"))),
    burn ? lines([utc(burn.start), [burn.spacecraft_id, " ", neverGreen(burn.status)]]) : "–",
    group.alerts.length ? state("alert", `${group.alerts.length} open`) : "none",
    el("span.figure", runCycle(group.id), holdButton(group)),
  ];
}

const groupNote = (group) => group.outlook.reason && lines([violation(group), el("span.dim", group.outlook.reason)]);

export async function fleet() {
  const [groups, alerts] = await Promise.all([every("/v1/fleet"), items("/v1/alerts?open=true")]);
  const waiting = groups.flatMap((group) => [...troubles(group), ...needs(group)]).sort((a, b) => a.rank - b.rank).map(({ row }) => row);
  const header = ["Group", "Outlook", "Margin to limits", "Latest cycle", "Spacecraft", "Telemetry age", "Propellant", "Next burn", "Alerts", ""];
  return [
    el("div.bar", el("h1", "Fleet")),
    panel("Needs a decision", table(["State", "Group", "Spacecraft", "Deadline or cause", ""], waiting, "Nothing is waiting for you.")),
    panel("Open alerts", alerts.length ? table(["Alert", "About", "Message", "Raised", ""], alerts.map(alertRow)) : empty("None.")),
    el("div.whole", panel("Groups", table(header, groups.map(groupRow),
      "No groups yet. Register a fleet with: stationkeeper apply fleet.yaml", groups.map(groupNote)))),
  ];
}
