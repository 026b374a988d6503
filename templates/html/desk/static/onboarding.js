// Uploads an export in chunks, and waits for the daemon to replace the set-up's server.
"use strict";

const CHUNK_BYTES = 350_000; // below the desk's limit on one request
const STARTUP_POLL_INTERVAL_MS = 300;

async function postRequest(form, query = {}, body = null) {
  const response = await fetch(`${form.action}?${new URLSearchParams(query)}`, {
    method: "POST",
    body,
    headers: {
      Accept: "application/json",
      "Content-Type": "application/octet-stream",
      "Idempotency-Key": String(Math.random()),
      "X-CSRF-Token": form.elements.csrf_token.value,
    },
  });
  const result = await response.json().catch(() => ({ error: "That failed. The daemon's log says why." }));
  if (!response.ok) throw new Error(result.error);
  return result;
}

// Runs `action` while `control` is disabled, and opens the URL that it returns.
async function runAction(control, statusText, action) {
  const status = control.form.querySelector('[role="status"]');
  Object.assign(status, { className: "quiet", textContent: statusText });
  control.disabled = true;
  try {
    location.assign(await action());
  } catch (error) {
    const isOffline = error instanceof TypeError;
    const textContent = isOffline ? "radshift does not answer. Is it still running?" : error.message;
    Object.assign(status, { className: "notice gap lines", textContent });
  }
  control.disabled = false;
}

async function uploadFile(form, file) {
  const progress = Object.assign(form.querySelector("progress"), { hidden: false, max: file.size || 1 });
  for (let offset = 0; ; offset += CHUNK_BYTES) {
    const query = { name: file.name, size: file.size, offset };
    const { url } = await postRequest(form, query, file.slice(offset, offset + CHUNK_BYTES));
    progress.value = offset + CHUNK_BYTES;
    if (offset + CHUNK_BYTES >= file.size) return url;
  }
}

async function publishDepartment(form) {
  const { url } = await postRequest(form);
  // The set-up's server redirects the desk's URL, and nothing answers while it is replaced.
  const isDeskUp = () => fetch(url, { redirect: "error" }).then(() => true, () => false);
  while (!(await isDeskUp())) await new Promise((resolve) => setTimeout(resolve, STARTUP_POLL_INTERVAL_MS));
  return url;
}

document.querySelector("#upload #file")?.addEventListener("change", async ({ target: input }) => {
  const [file] = input.files;
  if (file) await runAction(input, `Reading ${file.name}…`, () => uploadFile(input.form, file));
  input.value = "";
});

document.getElementById("publish")?.addEventListener("submit", (event) => {
  event.preventDefault();
  runAction(event.submitter, "Publishing…", () => publishDepartment(event.target));
});

// A server's clock is often set to UTC, so the browser's zone is the better proposal.
const zoneInput = document.querySelector('[data-key="timezone"]');
const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
if (zoneInput && !zoneInput.parentElement.textContent.includes(timeZone)) {
  zoneInput.value = timeZone;
  for (const radio of zoneInput.parentElement.querySelectorAll('[type="radio"]')) radio.checked = false;
}

// A question has either a typed answer or a selected one.
document.addEventListener("input", ({ target }) => {
  for (const input of target.closest(".choices")?.querySelectorAll("input") ?? []) {
    if (input.type === "radio") input.checked &&= target.type === "radio";
    else if (input !== target) input.value = "";
  }
});
