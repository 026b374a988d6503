// The grid's editing actions, shared by the buttons, the keyboard and the pointer.

import { showDialog, getElement } from "./dom.js";
import { Draft } from "./draft.js";
import * as edits from "./edits.js";
import { Panel } from "./panel.js";
import { Picker } from "./picker.js";
import { reviewAndPublish } from "./review.js";
import { Selection } from "./selection.js";
import { showStatus, showCellStatus, showChangeStatus } from "./status.js";
import { Table } from "./table.js";

const IS_TOUCH_SCREEN = matchMedia("(pointer: coarse)").matches;
const CHOOSE_VERB = IS_TOUCH_SCREEN ? "tap" : "choose";

const getButton = (action) => document.querySelector(`[data-action=${action}]`);
const getPreference = (name) => localStorage.getItem(`grid ${name}`) === "true";

export class Editor {
  mode = null; // "move" or "range" while the next click or Enter finishes one
  #sourceRange = null; // the range being moved
  #clipboard = null;

  constructor(state) {
    this.draft = new Draft(state, getPreference("by duty"), {
      onChange: (before, action) => {
        this.#draw();
        showChangeStatus(before, this.draft.sheet, action);
      },
      onError: (text) => showStatus(text, "gap"),
    });
    this.table = new Table();
    this.selection = new Selection(this.table, () => this.#onSelect());
    this.panel = new Panel(this);
    this.picker = new Picker(this.draft);
    this.#draw();
    const today = Math.max(0, state.layout.days.findIndex(({ date }) => date === state.today));
    this.table.getCell(0, today)?.scrollIntoView({ block: "nearest", inline: "start" });
    this.selection.moveCursor(0, today);
    const usage = IS_TOUCH_SCREEN ? "Tap a cell, and tap it again to assign." : "Click a cell and type, or drag one onto another.";
    const greeting = `${usage} Nobody is told until you publish.`;
    showStatus(state.isSolving ? "Solving the rest." : state.note || greeting);
  }

  focus() {
    this.table.root.focus({ preventScroll: true });
  }

  showPersonRows() {
    this.#setOrientation(false);
  }

  showDutyRows() {
    this.#setOrientation(true);
  }

  toggleCompact() {
    localStorage.setItem("grid compact", !getPreference("compact"));
    this.#draw();
    this.selection.select(this.selection.range);
  }

  /** Selects the cell of `duty` or `person` on `day`. For a duty, it also opens the picker. */
  goToCell({ duty, person, day }) {
    if (duty !== undefined) this.#setOrientation(true);
    else if (person !== undefined) this.#setOrientation(false);
    this.selection.moveCursor(duty ?? person ?? this.selection.cursor[0], day);
    this.table.getCell(...this.selection.cursor).scrollIntoView({ block: "center", inline: "center" });
    this.focus();
    if (duty !== undefined) this.openPicker();
  }

  selectAll() {
    const { rows, days } = this.draft.sheet;
    this.selection.select({ top: 0, bottom: rows.length - 1, first: 0, last: days.length - 1 }, false);
  }

  confirmSelection() {
    this.mode === "move" ? this.paste() : this.openPicker();
  }

  openPicker(initialText = "") {
    const { range, cursor } = this.selection;
    this.cancel();
    if (this.draft.sheet.isPast(range.top, range.last)) return showStatus("That is over, and can't be changed.", "out");
    this.picker.open(range, this.table.getCell(...cursor), initialText);
  }

  clear() {
    const { range } = this.selection;
    this.draft.sendEdit((sheet) => edits.clearRange(sheet, range));
  }

  toggleLock() {
    const { range } = this.selection;
    this.draft.sendEdit((sheet) => edits.toggleLock(sheet, range));
  }

  beginRange() {
    this.#toggleMode("range", `Now ${CHOOSE_VERB} the other corner of the range.`);
  }

  cut() {
    const cancelHint = IS_TOUCH_SCREEN ? "Tap “Move or swap” again to cancel." : "Escape cancels.";
    this.#toggleMode("move", `Now ${CHOOSE_VERB} where it goes. What is there swaps with it. ${cancelHint}`);
  }

  copy() {
    const { sheet } = this.draft;
    this.cancel();
    this.#clipboard = { entryItems: sheet.entryItems, cells: edits.copyRange(sheet, this.selection.range) };
    showStatus("Copied. Select where it goes, and press Ctrl+V.", "change");
  }

  paste() {
    const [{ range }, source, copied] = [this.selection, this.#sourceRange, this.#clipboard];
    this.cancel();
    if (source) this.move(source, [range.top, range.first]);
    else if (copied?.entryItems === this.draft.sheet.entryItems) {
      this.draft.sendEdit((sheet) => edits.pasteRange(sheet, copied.cells, range));
    }
  }

  /** Moves `range` to start at `corner`, or only `entry` of its single cell, dropped on `targetEntry`. */
  move(range, corner, entry, targetEntry) {
    this.selection.select(this.translateRange(range, corner), false);
    this.draft.sendEdit((sheet) =>
      entry === undefined
        ? edits.exchangeRange(sheet, range, corner)
        : edits.exchangeEntry(sheet, entry, [range.top, range.first], corner, targetEntry));
  }

  translateRange(range, [top, first]) {
    return { top, first, bottom: top + range.bottom - range.top, last: first + range.last - range.first };
  }

  cancel() {
    if (!this.mode) return;
    this.#setMode(null);
    this.#onSelect();
  }

  undo() {
    this.draft.sendCommand("undo");
  }

  redo() {
    this.draft.sendCommand("undo", { redo: true });
  }

  async discard() {
    if (await showDialog(getElement("discard"))) await this.draft.sendCommand("discard");
    this.focus();
  }

  async openSolver() {
    const choice = await showDialog(getElement("solver"));
    if (choice) this.draft.sendCommand("solve", { afresh: choice === "afresh" });
  }

  stopSolver() {
    this.draft.sendCommand("stop");
  }

  openReview() {
    reviewAndPublish(this.draft);
  }

  openHelp() {
    showDialog(getElement("help"));
  }

  #toggleMode(mode, hint) {
    if (this.mode === mode) return this.cancel();
    this.#setMode(mode);
    showStatus(hint, "change");
  }

  #setMode(mode) {
    this.mode = mode;
    this.#sourceRange = mode === "move" ? this.selection.range : null;
    this.table.markRange("data-source", this.#sourceRange);
    getButton("cut").setAttribute("aria-pressed", mode === "move");
    getButton("beginRange").setAttribute("aria-pressed", mode === "range");
  }

  /** Changes between rows of people and rows of duties, following the cursor's entry. */
  #setOrientation(isByDuty) {
    const [row, day] = this.selection.cursor;
    if (isByDuty === this.draft.sheet.isByDuty) return;
    const [entry = 0] = this.draft.sheet.getEntries(row, day);
    localStorage.setItem("grid by duty", isByDuty);
    this.draft.setOrientation(isByDuty);
    this.#draw();
    this.selection.moveCursor(entry, day);
  }

  #onSelect() {
    if (!this.mode) showCellStatus(this.draft.sheet, ...this.selection.cursor);
    this.#updateLockLabel();
  }

  #updateLockLabel() {
    const { unlock } = edits.toggleLock(this.draft.sheet, this.selection.range);
    getButton("toggleLock").textContent = unlock?.length ? "Unlock" : "Lock";
  }

  #draw() {
    const { sheet } = this.draft;
    const { canUndo, canRedo, isSolving, isPublished, add, remove } = sheet.state;
    const isRebuilt = this.table.sheet && this.table.sheet.rows !== sheet.rows;
    this.table.root.classList.toggle("compact", getPreference("compact"));
    this.table.root.setAttribute("aria-busy", isSolving);
    this.table.draw(sheet);
    this.panel.draw();
    if (isRebuilt) {
      this.#setMode(null);
      this.selection.moveCursor(...this.selection.cursor, { reveal: false });
    }
    this.#updateLockLabel();
    getButton("showPersonRows").setAttribute("aria-pressed", !sheet.isByDuty);
    getButton("showDutyRows").setAttribute("aria-pressed", sheet.isByDuty);
    getButton("toggleCompact").setAttribute("aria-pressed", getPreference("compact"));
    getButton("undo").disabled = isSolving || !canUndo;
    getButton("redo").disabled = isSolving || !canRedo;
    getButton("openReview").disabled = isSolving || (isPublished && !add.length && !remove.length);
    getButton("openSolver").hidden = isSolving;
    getButton("stopSolver").hidden = !isSolving;
  }
}
