// Building blocks of pages. Text only ever enters the page as text nodes.
export function el(tag, ...parts) {
  const [name, ...classes] = tag.split(".");
  const node = document.createElement(name);
  if (classes.length) node.className = classes.join(" ");
  for (const part of parts.flat(Infinity)) {
    if (part?.constructor === Object) {
      for (const [key, value] of Object.entries(part)) {
        if (key.includes("-")) node.setAttribute(key, value);
        else node[key] = value;
      }
    } else if (part !== null && part !== undefined && part !== false) node.append(part);
  }
  return node;
}

export const link = (page, id, text = id) => el("a", { href: `#/${page}/${id}` }, text);
export const panel = (title, ...parts) => el("section", el("h2", title), parts);
export const empty = (text) => el("p.empty", text);
export const lines = (parts) => parts.map((part) => el("div", part));
const NAMES = { lqr_pwm: "LQR/PWM", geo_ei: "GEO e/i", east_west: "east-west", north_south: "north-south" };
export const words = (name) => NAMES[name] ?? name.replaceAll("_", " ");
export const utc = (iso, end = 19) => iso && el("time", { dateTime: iso }, `${iso.slice(0, end).replace("T", " ")}Z`);
export const warnings = (texts) => texts.map((text) => el("p.warn", "▲ ", text));
export const vector = (parts, digits = 4) =>
  parts && el("span.figure", parts.map((x) => (x < 0 ? "−" : "+") + Math.abs(x).toFixed(digits)).join("  "));

export function figure(value, unit = "") {
  if (value === null || value === undefined) return "–";
  if (unit === "m" && Math.abs(value) >= 1e4) return figure(value / 1e3, "km");
  const shown = Math.abs(value) >= 1e4 ? Math.round(value) : Number(value.toPrecision(4));
  return el("span.figure", unit === "share" ? `${(100 * value).toFixed(1)}%` : `${shown} ${unit}`.trim());
}

export function span(seconds) {
  const [size, unit] = [[86400, "d"], [3600, "h"], [60, "min"]].find(([s]) => Math.abs(seconds) >= 2 * s) ?? [1, "s"];
  return `${(seconds / size).toFixed(size > 60 ? 1 : 0)} ${unit}`;
}

const MOODS = {
  good: "planned no_action approved uplinked executed good pass verified succeeded",
  warn: "proposed suspect expired overdue missed cancelled",
  bad: "rejected failed in_doubt fail broken alert",
};
const SIGNS = { good: "✓", warn: "▲", bad: "✕", dim: "●" };
const moodOf = (name) => Object.keys(MOODS).find((mood) => MOODS[mood].split(" ").includes(name)) ?? "dim";

// A state always has its word and its sign, besides its colour.
export const signed = (mood, text) => el(`span.state.${mood}`, `${SIGNS[mood]} ${text}`);
export const state = (name, text = words(name)) => signed(moodOf(name), text);
// For where green would be read as a word on the group, which only its outlook gives.
export const neverGreen = (name) => signed(moodOf(name) === "good" ? "dim" : moodOf(name), words(name));

// A part of a page that follows changes which no event announces, while the plots round it keep their zoom.
export async function live(read, draw) {
  let shown;
  const node = el("div.live");
  node.renew = async () => {
    const found = await read();
    if (JSON.stringify(found) !== shown) node.replaceChildren(...el("div", draw(found)).childNodes);
    shown = JSON.stringify(found);
  };
  await node.renew();
  return node;
}

// A row's note goes under it, across every column but the first.
export function table(header, rows, whenEmpty, notes = null) {
  if (!rows.length) return empty(whenEmpty);
  const head = el("thead", el("tr", header.map((name) => el("th", { scope: "col" }, name))));
  const drawn = rows.map((row) => el("tr", row.map((cell) => el("td", cell))));
  const noted = (row, k) => el("tbody.noted", row, notes[k] && el("tr", el("td"), el("td", { colSpan: header.length - 1 }, notes[k])));
  return el("div.scroll", el("table", head, notes ? drawn.map(noted) : el("tbody", drawn)));
}

export function choice(label, options, value, onchange) {
  const select = el("select", options.map(([key, text]) => el("option", { value: key }, text)));
  Object.assign(select, { value, name: label, onchange: () => onchange?.(select.value) });
  return el("label", label, select);
}
