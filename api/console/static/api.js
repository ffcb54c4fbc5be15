// The public API, with the user's own token. The token lasts as long as the tab.
export const session = { roles: [], name: "" };
export const token = () => sessionStorage.getItem("token");
export const may = (...roles) => roles.some((role) => session.roles.includes(role));

export async function send(path, options = {}) {
  const headers = { Authorization: `Bearer ${token()}`, ...options.headers };
  const response = await fetch(path, { ...options, headers }).catch(() => {
    throw new Error("the service cannot be reached; check that it is running");
  });
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  throw Object.assign(new Error(problem.detail ?? response.statusText), { status: response.status });
}

export const get = async (path) => (await send(path)).json();
export const items = async (path) => (await get(path)).items;

export async function post(path, body = {}) {
  const headers = { "Content-Type": "application/json" };
  return (await send(path, { method: "POST", headers, body: JSON.stringify(body) })).json();
}

export async function every(path) {
  const found = [];
  for (let cursor = ""; cursor !== null; ) {
    const page = await get(`${path}?limit=200${cursor && `&cursor=${encodeURIComponent(cursor)}`}`);
    found.push(...page.items);
    cursor = page.next_cursor;
  }
  return found;
}

export async function download(path, name) {
  const href = URL.createObjectURL(await (await send(path)).blob());
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10000);
}

let lastEvent = null;

// Whether anything has happened since the last call.
export async function hasNews() {
  const headers = lastEvent === null ? {} : { "Last-Event-ID": lastEvent };
  const text = await (await send("/v1/events?seconds=0", { headers })).text();
  lastEvent = [...text.matchAll(/^id: (\d+)$/gm)].at(-1)[1];
  return /^event: /m.test(text);
}
