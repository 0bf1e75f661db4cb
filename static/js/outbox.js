// What a translator has typed stays in the browser's storage until the site has it.

const meta = document.querySelector("meta[name=csrf]");
const PREFIX = `krx-unsent ${meta.dataset.user} `;
const RETRY = 4000; // ms
const spare = new Map(); // for a browser that stores nothing
const listeners = [];
let sending = false;
let timer;

function stored() {
  const found = new Map();
  try {
    for (const [key, value] of Object.entries(localStorage)) {
      if (key.startsWith(PREFIX)) found.set(key.slice(PREFIX.length), JSON.parse(value));
    }
  } catch {}
  return new Map([...found, ...spare]);
}

export const unsent = () => [...stored()].sort(([, a], [, b]) => a.at - b.at);
export const letter = (key) => stored().get(key);
export const onNews = (listener) => listeners.push(listener);

export function keep(key, value) {
  spare.delete(key);
  try {
    if (value) localStorage.setItem(PREFIX + key, JSON.stringify(value));
    else localStorage.removeItem(PREFIX + key);
  } catch {
    if (value) spare.set(key, value);
  }
}

function tell(key, fate, answer = {}) {
  for (const listener of listeners) listener(key, fate, answer);
}

/** One at a time, in the order of typing. To send one twice does no harm. */
export async function send() {
  if (sending) return;
  sending = true;
  clearTimeout(timer);
  const next = () => unsent().find(([, each]) => each.ready && !each.refusal);
  for (let found = next(); found; found = next()) {
    if (!(await post(...found))) {
      timer = setTimeout(send, RETRY);
      break;
    }
  }
  sending = false;
}

async function post(key, { url, body, expected }) {
  // If the answer is lost, this wording may stand there by the next try.
  keep(key, { ...letter(key), expected: expected && [...new Set([...expected, body.text])].slice(-20) });
  let response, answer;
  try {
    response = await fetch(url, {
      method: "POST",
      headers: { "Content-Type": "application/json", "X-CSRFToken": meta.content },
      body: JSON.stringify(expected ? { ...body, expected } : body),
      signal: AbortSignal.timeout(20000),
    });
    answer = await response.json();
  } catch {
    tell(key, "offline");
    return false;
  }
  if (!response.ok && ![400, 404, 409].includes(response.status)) {
    tell(key, response.status === 403 ? "forbidden" : "offline");
    return false;
  }
  const now = letter(key);
  if (now?.body.text === body.text) {
    const refusal = answer.detail ?? Object.values(answer).flat().join(" ");
    keep(key, response.ok ? null : { ...now, refusal, expected: "now" in answer ? [answer.now] : expected });
  }
  tell(key, response.ok ? "saved" : "refused", { ...answer, text: body.text });
  return true;
}

addEventListener("online", send);
addEventListener("beforeunload", (event) => spare.size && event.preventDefault());
