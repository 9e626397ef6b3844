// The page only shows and asks: the microphone and the recognizer are the service's.
// Everything from the grammar goes in through textContent, so it can never become markup.
const $ = id => document.getElementById(id);
const talk = $("talk");

const rejections = {
  "no-speech": "I heard nothing.",
  "no-match": "I did not understand that.",
  "too-long": "That was too long.",
};
const troubles = {
  lost: "The microphone is not connected.",
  silent: "The microphone is silent. Is it muted?",
};

let socket;
let held = false;
let listening = false;
let language = "en";

// The results whose actions are under way, by their numbers, and the one of them that is on show.
const pending = new Map();
let awaited;

function element(tag, text, ...children) {
  const made = Object.assign(document.createElement(tag), { textContent: text });
  made.append(...children);
  return made;
}

function send(message) {
  if (socket.readyState === WebSocket.OPEN) socket.send(message);
}

function tile({ title, text, meaning }) {
  const button = element("button", "", element("strong", title));
  if (title !== text) button.append(" ", element("small", `“${text}”`));
  Object.assign(button, { type: "button", className: "tile", lang: language, onclick: () => send(`choose ${text}`) });
  button.dataset.meaning = meaning;
  return element("li", "", button);
}

function showOutcome(kind, verdict, { text = "", meaning, slots = {}, suggestions = [] } = {}) {
  if ($("doubt").contains(document.activeElement)) talk.focus();
  awaited = undefined;
  $("outcome").className = kind;
  $("verdict").textContent = verdict;
  Object.assign($("heard"), { textContent: text, lang: language });
  $("slots").replaceChildren(...Object.entries(slots).map(([name, value]) => element("li", `${name}: ${value}`)));
  $("suggestions").replaceChildren(...suggestions.map(tile));
  $("doubt").hidden = suggestions.length === 0;
  for (const button of $("tiles").querySelectorAll("button")) {
    button.classList.toggle("chosen", button.dataset.meaning === meaning);
  }
}

function doubt({ doubtedSlot, doubtedWord }) {
  if (doubtedSlot) return `I am not sure which ${doubtedSlot.replaceAll("_", " ")}: “${doubtedWord}”?`;
  return doubtedWord ? `I am not sure of the word “${doubtedWord}”.` : "I am not sure.";
}

// Setting the same text again would make a screen reader repeat it.
function showTrouble(text) {
  if ($("trouble").textContent !== text) $("trouble").textContent = text;
}

function showLevel(level) {
  $("level").setAttribute("aria-valuenow", Math.round(level * 100));
  $("level").firstElementChild.style.width = `${level * 100}%`;
}

const handlers = {
  choices({ tiles, complete, wake, canTalk, language: spoken }) {
    language = spoken;
    $("heading").textContent = !canTalk ? "Tap one" : complete ? "Say or tap one" : "Say or tap something like";
    $("tiles").replaceChildren(...tiles.map(tile));
    $("hint").textContent = !canTalk ? "No microphone is set up."
      : wake ? `Or hold the space bar, or begin with “${wake}”.` : "Or hold the space bar.";
    talk.disabled = !canTalk;
    showOutcome("", "Ready");
  },

  status(now) {
    showLevel(now.level);
    $("partial").textContent = now.partial;
    showTrouble(troubles[now.microphone] ?? "");
    if (now.listening && !listening) showOutcome("", "Listening…");
    if (!now.listening && $("verdict").textContent === "Listening…") showOutcome("", "Ready");
    listening = now.listening;
  },

  result(result) {
    $("partial").textContent = "";
    if (result.pending) {
      showOutcome("", "Working on it…", { ...result, meaning: undefined });
      pending.set(awaited = result.id, result);
    } else if (result.accepted) showOutcome("accepted", "✓ Got it", result);
    else if (result.suggestions.length > 0) showOutcome("", `${doubt(result)} Please choose below.`, result);
    else showOutcome("rejected", result.doubtedWord ? doubt(result) : rejections[result.reason], result);
  },

  // A failure is shown even after a later command; a success only while its own is on show.
  outcome({ id, done }) {
    const result = pending.get(id);
    pending.delete(id);
    if (result && !done) showOutcome("rejected", "✗ I understood, but it did not work.", { text: result.text });
    else if (id === awaited) showOutcome("accepted", "✓ Got it", result);
  },
};

function connect() {
  socket = new WebSocket(new URL("socket", location.href.replace(/^http/, "ws")));
  socket.onmessage = ({ data }) => {
    const message = JSON.parse(data);
    handlers[message.type](message);
  };
  socket.onclose = () => {
    hold(false, "cancel");
    pending.clear();
    showLevel(0);
    for (const button of document.querySelectorAll("button")) button.disabled = true;
    showTrouble("Hark is not answering. Trying again…");
    setTimeout(connect, 1000);
  };
}

function hold(down, ending = "release") {
  if (down === held || (down && talk.disabled)) return;
  held = down;
  talk.setAttribute("aria-pressed", down);
  send(down ? "press" : ending);
}

let byPointer = false;
talk.onpointerdown = event => {
  if (event.button !== 0) return;
  byPointer = true;
  talk.setPointerCapture(event.pointerId);
  hold(true);
};
talk.onpointerup = () => hold(false);
talk.onpointercancel = () => hold(false, "cancel");
talk.oncontextmenu = event => event.preventDefault();

// Screen readers and switches cannot hold anything, and send a bare click: one starts and the next stops.
talk.onclick = () => {
  if (!byPointer) hold(!held);
  byPointer = false;
};

// The space bar talks from anywhere but a tile, which it must still press. Enter talks on the button alone.
for (const type of ["keydown", "keyup"]) {
  addEventListener(type, event => {
    const onTile = event.target.classList?.contains("tile");
    if (event.key === "Escape") hold(false, "cancel");
    if (event.key === " " ? onTile && !held : event.key !== "Enter" || event.target !== talk) return;
    event.preventDefault();
    if (!event.repeat) hold(type === "keydown");
  });
}

addEventListener("blur", () => hold(false, "cancel"));
connect();
