import { button, job, open } from "../actions.js";
import { download, get, items } from "../api.js";
import { dots, line, plot } from "../plot.js";
import { choice, el, figure, link, panel, state, table, utc, warnings } from "../view.js";

export async function simulations() {
  const [examples, jobs] = await Promise.all([items("/v1/example-scenarios"), items("/v1/jobs?kind=simulation&limit=30")]);
  const text = el("textarea", { rows: 26, spellcheck: false });
  const load = (id) => (text.value = JSON.stringify(examples.find((one) => one.id === id).scenario, null, 2));
  load(examples[0].id);
  const rows = jobs.map((one) => [
    utc(one.created_at), state(one.status), figure(one.progress, "share"),
    one.result_url ? link("simulations", one.result_url.split("/").at(-1), "Report") : one.error,
  ]);
  return [el("div.bar", el("h1", "Simulations")), el("div.grid",
    panel("New simulation",
      el("div.bar", choice("Start from", examples.map(({ id }) => [id, id]), examples[0].id, load),
        button("Run simulation", ["operator"], async () => open(await job("/v1/simulations", JSON.parse(text.value))), ".primary")),
      el("label.wide", "Scenario (JSON)", text)),
    panel("Recent", table(["Started", "State", "Progress", ""], rows, "None yet. Choose a scenario and run it.")))];
}

export async function simulation(id) {
  const { name, summary, runs, plots } = await get(`/v1/simulations/${id}`);
  const cell = (one) => one && [figure(one.mean), one.min !== one.max && [" (", figure(one.min), " to ", figure(one.max), ")"]];
  const members = Object.values(summary.members);
  const names = [...new Set(members.flatMap(Object.keys))];
  return [
    el("div.bar", el("h1", name), el("span.dim", `${runs.length} run(s); the plots show the first`),
      el("span.end", button("Download report", [], () => download(`/v1/simulations/${id}?format=html`, "simulation.html")))),
    warnings([...runs.flatMap((run) => run.reasons.map((reason) => `Seed ${run.seed}, ${reason}`)).slice(0, 20), ...runs[0].warnings]),
    el("div.grid",
      panel("Group", table(["Figure", "Mean (range)"], Object.entries(summary.group).map(([key, one]) => [el("code", key), cell(one)]), "")),
      panel("Members", table(["Figure", ...Object.keys(summary.members)], names.map((key) => [el("code", key), ...members.map((m) => cell(m[key]))]), ""))),
    el("div.grid", plots.map((one) => plot(one.title, one.x_label, one.y_label,
      one.series.map((series, k) => (series.joined ? line : dots)(series.name, series.x, series.y, k)), { square: one.square }))),
  ];
}
