// Tables of checks. The value is nominal, and the margin is what is left after the allowance for errors.
import { el, figure, state, table, words } from "./view.js";

const verdict = (check, shown = state) => el("span", { title: check.detail }, shown(check.passed ? "pass" : "fail"));
const figures = (check, ...names) => names.map((name) => figure(check[name], check.unit));

export function checksTable(checks, whenEmpty, shown = state) {
  const rows = [...checks].sort((a, b) => a.passed - b.passed).map((check) => [
    [verdict(check, shown), " ", words(check.name)], check.subjects.join(", "), ...figures(check, "value", "limit", "allowance", "margin"),
  ]);
  return table(["Check", "Spacecraft", "Nominal", "Limit", "Allowance", "Margin"], rows, whenEmpty);
}

export function besideCoasting(effort) {
  const key = (check) => `${check.name} ${check.subjects}`;
  const best = new Map(effort.checks.map((check) => [key(check), check]));
  const cells = (check) => (check ? [[verdict(check), " ", figure(check.value, check.unit)], ...figures(check, "allowance", "margin")] : ["–", "–", "–"]);
  const rows = effort.coasting_checks.map((check) => [
    words(check.name), check.subjects.join(", "), figure(check.limit, check.unit), ...cells(best.get(key(check))), ...cells(check),
  ]);
  return table(["Check", "Spacecraft", "Limit", "Best effort", "Allowance", "Margin", "Coasting", "Allowance", "Margin"], rows, "There is no limit to compare.");
}
