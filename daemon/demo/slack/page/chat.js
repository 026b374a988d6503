// The server renders all HTML. This script polls for changes and posts the user's actions.
const getElement = (id) => document.getElementById(id);
const query = new URLSearchParams(location.search);
const view = { as: query.get("as") ?? getElement("person").value, in: query.get("in") ?? "" };
const rendered = {};
let version = "";
let requestQueue = Promise.resolve();

async function refreshView() {
  const requestedView = new URLSearchParams(view).toString();
  const response = await fetch(`/chat?${requestedView}&version=${version}`);
  if (response.status !== 200 || requestedView !== new URLSearchParams(view).toString()) return;
  const parts = await response.json();
  const room = getElement("room");
  const isScrolledToEnd = !version || room.scrollHeight - room.scrollTop - room.clientHeight < 80;
  version = parts.version;
  for (const id of ["tabs", "room"]) {
    if (rendered[id] !== parts[id]) getElement(id).innerHTML = rendered[id] = parts[id];
  }
  // A form is re-rendered only when the app changes it, so that typed input is not lost.
  if (rendered.edition !== parts.edition) getElement("form").innerHTML = parts.form;
  rendered.edition = parts.edition;
  if (view.in !== "home" && isScrolledToEnd) room.scrollTop = room.scrollHeight;
  if (Boolean(parts.form) !== getElement("form").open) parts.form ? getElement("form").showModal() : getElement("form").close();
}

// One at a time, so that a field's value arrives before the form is submitted.
function sendAction(fields) {
  const body = JSON.stringify({ ...view, ...fields });
  const headers = { "Content-Type": "application/json" };
  requestQueue = requestQueue
    .then(() => fetch("/chat", { method: "POST", headers, body }))
    .then((response) => response.json())
    .then((result) => (getElement("error").textContent = result.error ?? ""))
    .then(refreshView)
    .catch(showStoppedError);
}

function showStoppedError() {
  getElement("error").textContent = "The demo has stopped. Run it again and open its new link.";
}

function navigate(changes) {
  Object.assign(view, changes);
  history.replaceState(null, "", `?${new URLSearchParams(view)}`);
  version = "";
  getElement("room").scrollTop = 0;
  view.in === "home" ? sendAction({ do: "home" }) : refreshView();
}

function sendControlAction(control, values) {
  const { surface } = control.closest("[data-surface]").dataset;
  const { block } = control.closest("[data-block]").dataset;
  sendAction({ do: "act", surface, block, action: control.dataset.action, values });
}

function sendText(text) {
  if (view.in === "home") navigate({ in: "" });
  getElement("room").scrollTop = getElement("room").scrollHeight;
  sendAction({ do: "type", text });
}

document.addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  if (!button) return;
  const { room, action } = button.dataset;
  if (room) navigate({ in: room });
  else if (action) sendControlAction(button, []);
  else if (button.dataset.do) sendAction({ do: button.dataset.do });
  else if (button.closest("#hints")) sendText(button.textContent);
});

document.addEventListener("change", ({ target }) => {
  if (!target.dataset.action) return;
  const selected = target.selectedOptions ? [...target.selectedOptions] : [target];
  sendControlAction(target, selected.map((option) => option.value).filter(Boolean));
});

getElement("person").addEventListener("change", ({ target }) => {
  navigate({ as: target.value, in: view.in.startsWith("D") ? "" : view.in });
});

getElement("form").addEventListener("cancel", () => sendAction({ do: "close" }));

getElement("composer").addEventListener("submit", (event) => {
  event.preventDefault();
  if (getElement("line").value.trim()) sendText(getElement("line").value.trim());
  getElement("line").value = "";
});

getElement("file").addEventListener("change", ({ target }) => {
  const [file] = target.files;
  const reader = new FileReader();
  reader.onload = () => sendAction({ do: "upload", name: file.name, data: reader.result.split(",")[1] });
  reader.readAsDataURL(file);
  target.value = "";
  navigate({ in: "" });
});

getElement("person").value = view.as;
navigate({});
setInterval(() => refreshView().catch(showStoppedError), 400);
