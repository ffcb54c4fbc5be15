// Signing in, routing by the URL's fragment, and keeping the page current.
import { button, notify } from "./actions.js";
import { get, hasNews, session, token } from "./api.js";
import { cycle } from "./pages/cycle.js";
import { fleet } from "./pages/fleet.js";
import { group, lineOfSight } from "./pages/group.js";
import { simulation, simulations } from "./pages/simulations.js";
import { allSpacecraft, spacecraft } from "./pages/spacecraft.js";
import { drawAll, releaseAll } from "./plot.js";
import { el, empty, panel, state } from "./view.js";

const LISTS = { "": fleet, spacecraft: allSpacecraft, simulations };
const RECORDS = { groups: group, cycles: cycle, spacecraft, simulations: simulation, "line-of-sight": lineOfSight };
const [POLL_MS, FLEET_MS] = [2000, 10000];
const [main, byId] = [document.querySelector("main"), (id) => document.getElementById(id)];
let [turn, shownAt, stale] = [0, 0, false];

function signIn(fault) {
  sessionStorage.removeItem("token");
  session.name = "";
  const input = el("input", { type: "password", required: true, autocomplete: "off", name: "token", pattern: "\\s*[!-~]+\\s*" });
  const onsubmit = (event) => {
    event.preventDefault();
    sessionStorage.setItem("token", input.value.trim());
    render();
  };
  return el("form.sign-in", { onsubmit }, el("section", el("h1", "Sign in"), fault && el("p.bad", { role: "alert" }, `✕ ${fault}`),
    el("label.wide", "Token", input), el("button.primary", "Sign in"),
    empty("The service prints its first token when it starts. An admin makes others with: stationkeeper tokens create")));
}

function route() {
  const [name = "", id] = location.hash.split("/").slice(1);
  const pages = id ? RECORDS : LISTS;
  return [Object.hasOwn(pages, name) && pages[name], encodeURIComponent(id)];
}

async function content() {
  if (!token()) return signIn();
  try {
    if (!session.name) Object.assign(session, await get("/v1/me"));
    const [page, id] = route();
    return page ? await page(id) : panel("Not found", empty("There is no such page. Go to Fleet."));
  } catch (error) {
    if (error.status === 401) return signIn(error.message);
    stale = !error.status || error.status >= 500;
    return panel("This page cannot be shown", el("p.bad", `✕ ${error.message}`), button("Try again", [], render));
  }
}

async function render() {
  const own = ++turn;
  [shownAt, stale] = [Date.now(), false];
  const page = el("div", await content());
  if (own !== turn) return;
  // The focus goes back only to the same control of the same row, never to whatever has taken its place.
  const key = (node) => node.outerHTML + (node.closest("tr")?.querySelector("a")?.href ?? node.closest(".bar")?.textContent);
  const focused = main.contains(document.activeElement) && document.activeElement !== main && key(document.activeElement);
  releaseAll(main);
  main.replaceChildren(page);
  if (focused) [...main.querySelectorAll("a, button, select")].find((node) => key(node) === focused)?.focus({ preventScroll: true });
  document.title = `${main.querySelector("h1")?.textContent ?? "Console"} · Stationkeeper`;
  byId("who").textContent = session.name && `${session.name} (${session.roles.includes("admin") ? "admin" : session.roles.join(", ")})`;
  byId("leave").hidden = !session.name;
  await drawAll(main);
}

function navigate() {
  const given = new URLSearchParams(location.hash.slice(1)).get("token");
  if (given) {
    sessionStorage.setItem("token", given);
    session.name = "";
    history.replaceState(null, "", "#/");
  }
  if (!byId("notice").querySelector("progress")) notify();
  document.querySelector("dialog")?.close();
  releaseAll(main);
  main.replaceChildren(empty("Loading…"));
  main.focus({ preventScroll: true });
  render();
}

async function watch() {
  if (session.name) {
    try {
      const [page] = route();
      if ((await hasNews()) && [fleet, group, cycle].includes(page)) stale = true;
      if (page === fleet && (Date.now() - shownAt > FLEET_MS || main.querySelector(".unsettled"))) stale = true;
      byId("link").replaceChildren(state("good", "live"));
      if (stale && !document.querySelector("dialog, details[open]")) await render();
      else await Promise.all([...main.querySelectorAll(".live")].map((part) => part.renew()));
      main.classList.remove("cut-off");
    } catch (error) {
      main.classList.add("cut-off");
      byId("link").replaceChildren(state("failed", "no connection: figures may be old"));
      if ([401, 404].includes(error.status)) await render();
    }
  } else byId("link").replaceChildren();
  setTimeout(watch, POLL_MS);
}

const root = document.documentElement;
root.dataset.theme = localStorage.getItem("theme") ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");
byId("theme").onclick = () => {
  localStorage.setItem("theme", (root.dataset.theme = root.dataset.theme === "dark" ? "light" : "dark"));
  render();
};
byId("leave").onclick = () => {
  sessionStorage.removeItem("token");
  render();
};
const tick = () => (byId("clock").textContent = `${new Date().toISOString().slice(0, 19).replace("T", " ")} UTC`);
tick();
setInterval(tick, 1000);
addEventListener("hashchange", navigate);
addEventListener("refresh", render);
navigate();
setTimeout(watch, 300);
