// A group's outlook, hold and pending approval. A group takes its colour from here and nowhere else.
import { button, confirm } from "./actions.js";
import { post } from "./api.js";
import { el, figure, signed, span, utc, words } from "./view.js";

const LOOKS = { ok: ["good", "ok"], pending: ["warn", "pending"], at_risk: ["bad", "at risk"], unknown: ["bad", "unknown: needs a person"] };

export const isGreen = (outlook) => outlook.status === "ok" && outlook.up_to_date;

// Until it is up to date, good news is grey and bad news keeps its colour.
export function outlookState(outlook) {
  const [mood, text] = LOOKS[outlook.status] ?? LOOKS.unknown;
  const node = outlook.up_to_date ? signed(mood, text) : signed(mood === "good" ? "dim" : mood, `updating, was ${words(outlook.status)}`);
  node.classList.add("outlook", outlook.up_to_date ? "settled" : "unsettled");
  return node;
}

// A simulated group's present is its newest telemetry.
export function firstViolation(outlook, clock, now = Date.now()) {
  if (!outlook.first_violation_at) return null;
  const left = (Date.parse(outlook.first_violation_at) - (clock === "wall" ? now : Date.parse(outlook.as_of))) / 1e3;
  return el("span", left > 0 ? `first violation in ${span(left)}, at ` : "outside a limit since ", utc(outlook.first_violation_at, 16),
    outlook.status === "pending" && ", unless the open sets fly");
}

export function margins(outlook) {
  return outlook.checks.map((check) => [
    signed(check.passed ? (isGreen(outlook) ? "good" : "dim") : "bad", words(check.name)),
    check.unit === "share" ? " off station, closing by " : " ", figure(check.margin, check.unit),
  ]);
}

export const holdInWords = (hold) => el("span", `by ${hold.actor} since `, utc(hold.time, 16), `: ${hold.reason}`);

export function holdButton({ id, hold }) {
  const ask = (title, text, label, step) => () =>
    confirm(title, el("p", text), { [label]: (reason) => post(`/v1/groups/${id}/${step}`, { reason }) }, true);
  return hold
    ? button("Release", ["operator"], ask(`Release ${id}?`,
      ["It is held ", holdInWords(hold), ". Once it is released, cycles plan for it and its approved sets can be handed over."], "Confirm release", "release"))
    : button("Hold", ["operator", "approver"], ask(`Hold ${id}?`,
      "Until it is released, nothing is planned for it and none of its sets is handed over. What is on board still flies.", "Confirm hold", "hold"));
}

const rule = ({ mode, max_delta_v_m_s: most, best_effort: effort }) =>
  mode === "auto" ? `auto up to ${most} m/s a set${effort ? ", best efforts included" : ""}` : mode;

export const pendingInWords = ({ approval, pending_approval: pending }) =>
  `${pending.requested_by} asks to change the approval from ${rule(approval)} to ${rule(pending.approval)}`;

export const confirmButton = (group) => button("Confirm", ["approver"], () =>
  confirm(`Loosen the approval of ${group.id}?`, el("p", pendingInWords(group), ". Someone else must confirm it."),
    { "Put it in force": () => post(`/v1/groups/${group.id}/approval/confirm`, { approval: group.pending_approval.approval }) }));
