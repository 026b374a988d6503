// The draft's last state from the daemon. Requests are sent one at a time, in order.

import { getJson, postJson, RequestError } from "./server.js";
import { Sheet } from "./sheet.js";

const SOLVING_POLL_INTERVAL_MS = 700;
const IDLE_POLL_INTERVAL_MS = 15_000;

export class Draft {
  #queue = Promise.resolve();
  #pendingCount = 0;
  #timer;

  /** `onChange` receives the previous sheet, and the action if this page caused the change. */
  constructor(state, isByDuty, { onChange, onError }) {
    Object.assign(this, { onChange, onError });
    this.sheet = new Sheet(state.layout, state, isByDuty);
    this.#schedulePoll();
  }

  setOrientation(isByDuty) {
    this.sheet = new Sheet(this.sheet.layout, this.sheet.state, isByDuty);
  }

  /** Sends the step that `buildStep` returns for the sheet, once earlier requests have finished. */
  sendEdit(buildStep) {
    const { layout, isByDuty } = this.sheet;
    return this.#enqueue(() => {
      if (this.sheet.layout !== layout) throw new RequestError("The schedule has just changed. Try again.");
      const sheet = isByDuty === this.sheet.isByDuty ? this.sheet : new Sheet(layout, this.sheet.state, isByDuty);
      const step = buildStep(sheet);
      if (!step) throw new RequestError("That would reach outside the period, or into what is over.");
      const parts = Object.entries(step).filter(([, cells]) => cells.length);
      if (!parts.length) throw new RequestError("That changes nothing.");
      const encodedParts = parts.map(([part, cells]) => [part, cells.map((cell) => sheet.encodeAssignment(cell))]);
      return this.#postAction("edit", Object.fromEntries(encodedParts));
    });
  }

  /** Resolves to true if the command succeeded. */
  sendCommand(action, fields = {}) {
    return this.#enqueue(() => this.#postAction(action, fields));
  }

  /** Resolves to the response of a GET request to `path`, or to undefined if it is rejected. */
  sendQuery(path, fields) {
    return this.#enqueue(() => getJson(path, fields));
  }

  async #postAction(action, fields) {
    const { revision, layoutStamp } = this.sheet.state;
    this.#applyState(await postJson(action, { layout: layoutStamp }, { revision, ...fields }), action);
    return true;
  }

  #enqueue(task) {
    this.#updatePendingCount(+1);
    this.#queue = this.#queue
      .then(task)
      .catch(async (error) => {
        if (!(error instanceof RequestError)) return reportError(error);
        await this.#refreshState().catch(() => {});
        this.onError(error.message);
      })
      .finally(() => this.#updatePendingCount(-1));
    return this.#queue;
  }

  #updatePendingCount(delta) {
    this.#pendingCount += delta;
    document.body.toggleAttribute("data-waiting", this.#pendingCount > 0);
  }

  #applyState(state, action) {
    const before = this.sheet;
    this.sheet = new Sheet(state.layout ?? before.layout, state, before.isByDuty);
    this.onChange(before, action);
    this.#schedulePoll();
  }

  async #refreshState() {
    const { state } = this.sheet;
    const { stamp, isSolving } = await getJson("progress");
    if (stamp === state.stamp && isSolving === state.isSolving) return;
    this.#applyState(await getJson("state", { layout: state.layoutStamp }));
  }

  #schedulePoll() {
    clearTimeout(this.#timer);
    const { isSolving } = this.sheet.state;
    this.#timer = setTimeout(() => {
      // An open dialog was filled from this sheet, so the sheet stays until it closes.
      const shouldPoll = !document.hidden && !document.querySelector("dialog[open]");
      if (shouldPoll) this.#queue = this.#queue.then(() => this.#refreshState()).catch(() => {});
      this.#queue.then(() => this.#schedulePoll());
    }, isSolving ? SOLVING_POLL_INTERVAL_MS : IDLE_POLL_INTERVAL_MS);
  }
}
