// What the user starts: buttons that know their role, confirmations, and jobs with progress.
import { may, post, send } from "./api.js";
import { el, words } from "./view.js";

export const notify = (...parts) => document.getElementById("notice").replaceChildren(...el("p", parts).childNodes);
export const refresh = () => dispatchEvent(new Event("refresh"));
export const open = (resultUrl) => (location.hash = resultUrl.replace("/v1", "#"));

export function button(label, roles, act, kind = "") {
  const allowed = !roles.length || may(...roles);
  const node = el(`button${kind}`, label, { type: "button", disabled: !allowed });
  if (!allowed) node.title = `Needs the role ${roles.join(" or ")}`;
  let busy = false;
  node.onclick = async () => {
    if (busy) return;
    busy = true;
    try {
      await act();
    } catch (error) {
      notify(el("span.bad", `✕ ${label}: ${error.message} `), button("Dismiss", [], () => notify()));
    }
    busy = false;
  };
  return node;
}

// `choices` maps each button's label to its action, which gets the reason if one is asked for.
export function confirm(title, content, choices, askReason = false) {
  const reason = askReason && el("input", { required: true, maxLength: 1000, name: "reason" });
  const fault = el("p.bad", { role: "alert" });
  const buttons = Object.entries(choices).map(([label, act]) =>
    button(label, [], async () => {
      if (reason && !reason.reportValidity()) return;
      try {
        await act(reason.value);
        dialog.close();
        refresh();
      } catch (error) {
        fault.textContent = `✕ ${error.message}`;
      }
    }, ".primary"));
  const cancel = Object.assign(button("Cancel", [], () => dialog.close()), { autofocus: !askReason });
  const dialog = el("dialog", { "aria-label": title, onclose: () => dialog.remove() },
    el("h1", title), content, reason && el("label.wide", "Reason", reason), fault, el("div.bar", cancel, buttons));
  document.body.append(dialog);
  dialog.showModal();
}

// Starts a job, shows its progress, and gives its result's URL.
export async function job(path, body) {
  let current = await post(path, body);
  const [text, bar] = [el("span"), el("progress", { "aria-label": "Progress" })];
  notify(text, bar, button("Cancel", ["operator"], () => post(`/v1/jobs/${current.id}/cancel`)));
  while (["queued", "running"].includes(current.status)) {
    text.textContent = `The ${words(current.kind)} is ${current.status}`;
    if (current.progress) bar.value = current.progress;
    current = await (await send(`/v1/jobs/${current.id}`, { headers: { Prefer: "wait=1" } })).json();
  }
  notify();
  if (current.status === "failed") throw new Error(current.error);
  return current.result_url;
}

export const runCycle = (id) => button("Run cycle", ["operator"], async () => open(await job(`/v1/groups/${id}/cycles`)));
