// Keyboard shortcuts, which follow spreadsheet conventions.

const CURSOR_OFFSETS = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [0, -7],
  PageDown: [0, 7],
  Home: [0, -Infinity],
  End: [0, Infinity],
};
const ACTIONS_BY_KEY = {
  Enter: "confirmSelection",
  F2: "openPicker",
  Delete: "clear",
  Backspace: "clear",
  " ": "toggleLock",
  Escape: "cancel",
  "?": "openHelp",
};
const ACTIONS_BY_CONTROL_KEY = { x: "cut", c: "copy", v: "paste", a: "selectAll" };
const JUMP_DISTANCE = 10_000;

export function bindKeyboardEvents(editor) {
  editor.table.root.addEventListener("keydown", (event) => {
    const { key, shiftKey, altKey } = event;
    const hasControl = event.ctrlKey || event.metaKey;
    const action = hasControl ? ACTIONS_BY_CONTROL_KEY[key.toLowerCase()] : ACTIONS_BY_KEY[key];
    if (altKey) return;
    if (key in CURSOR_OFFSETS) {
      const [row, day] = editor.selection.cursor.map((position, axis) =>
        position + CURSOR_OFFSETS[key][axis] * (hasControl ? JUMP_DISTANCE : 1));
      editor.selection.moveCursor(row, day, { extend: shiftKey || editor.mode === "range" });
    } else if (action) editor[action]();
    else if (!hasControl && [...key].length === 1) editor.openPicker(key);
    else return;
    event.preventDefault();
  });

  // Undo works wherever the focus is, except in a dialog.
  addEventListener("keydown", (event) => {
    const key = event.key?.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || !["y", "z"].includes(key)) return;
    if (document.querySelector("dialog[open]")) return;
    event.preventDefault();
    key === "y" || event.shiftKey ? editor.redo() : editor.undo();
  });
}
