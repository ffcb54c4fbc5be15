// A telemetry file is first read without storing it; what is accepted is exactly what was shown.
import { button, notify, refresh } from "./actions.js";
import { may, send } from "./api.js";
import { choice, el, empty, panel, table, utc, vector, warnings } from "./view.js";

const CHOICES = {
  frame: ["GCRF", "EME2000", "ITRF", "TEME", "TOD"], time_scale: ["UTC", "TAI", "TT", "GPS"], position_unit: ["m", "km"],
  velocity_unit: ["m/s", "km/s", "dm/s"], date_order: ["dmy", "mdy", "ymd"], time_format: ["unix", "unix_ms", "gps_seconds", "mjd", "jd", "spreadsheet"],
  use_velocity: ["false"],
};
const TEXTS = ["columns", "object", "good_quality", "sigma_position_m"];

function understanding({ understood: read, ...receipt }) {
  const columns = Object.entries(read.columns ?? {}).map(([role, name]) => `${role} from “${name}”${read.units[role] ? ` in ${read.units[role]}` : ""}`);
  return [
    el("p", el("strong", [read.format, read.object, read.frame, read.time_scale].filter(Boolean).join(", ")), ": ", utc(read.start), " to ", utc(read.end)),
    el("p", `${receipt.accepted} new rows, ${receipt.duplicates} duplicates, ${receipt.rejected_count} rejected`),
    el("p.dim", columns.join("; ")), warnings(receipt.warnings),
    table(["Row", "Epoch", "Position (m)", "Velocity (m/s)"],
      read.first_rows.map((row) => [row.row, utc(row.epoch, 23), vector(row.position_m, 1), vector(row.velocity_m_s, 3)]), ""),
    table(["Rejected row", "Reason"], receipt.rejected.slice(0, 100).map(({ row, reason }) => [row, reason]), ""),
  ];
}

export function uploadPanel(id) {
  if (!may("operator", "telemetry")) return panel("Upload telemetry", empty("Uploading needs the role operator or telemetry."));
  const [options, result] = [{}, el("div", { "aria-live": "polite" })];
  const show = (...parts) => result.replaceChildren(el("div", parts));
  let [body, latest] = [null, 0];

  async function preview() {
    if (!body) return;
    const [turn, sent] = [++latest, body];
    const url = `/v1/spacecraft/${id}/telemetry/files?${new URLSearchParams(Object.entries(options).filter(([, value]) => value))}`;
    const upload = async (more) => (await send(url + more, { method: "POST", body: sent })).json();
    const accept = async () => {
      notify(`✓ ${(await upload("")).accepted} rows were stored.`);
      refresh();
    };
    show(empty("Reading…"));
    const shown = await upload("&dry_run=true").then(
      (receipt) => [understanding(receipt), button("Accept", [], accept, ".primary")],
      (error) => el("p.bad", `✕ ${error.message}`));
    if (turn === latest) show(shown);
  }

  const take = async (file) => { body = await file?.arrayBuffer(); preview(); };
  const set = (name, value) => { options[name] = value; preview(); };
  const input = el("input", { type: "file", onchange: () => take(input.files[0]) });
  const ondrop = (event) => { event.preventDefault(); input.files = event.dataTransfer.files; take(input.files[0]); };
  return panel("Upload telemetry",
    el("div.drop", { ondragover: (event) => event.preventDefault(), ondrop }, el("label", "Drop a file here, or choose one", input)),
    el("p.dim", "CCSDS, SP3, TLEs or a table. Set an option only for what the file does not say."),
    el("div.bar",
      Object.entries(CHOICES).map(([name, values]) => choice(name, [["", "–"], ...values.map((v) => [v, v])], "", (value) => set(name, value))),
      TEXTS.map((name) => el("label", name, el("input", { size: 10, onchange: (event) => set(name, event.target.value) })))),
    result);
}
