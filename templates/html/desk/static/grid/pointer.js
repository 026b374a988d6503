// Pointer events. A mouse selects and drags. Touch only taps, so that scrolling still works.

import { isSingleCell } from "./edits.js";

const AUTOSCROLL_MARGIN = 36; // pixels from the grid's edge within which a drag scrolls it

export function bindPointerEvents(editor) {
  const { table, selection } = editor;
  let drag = null; // { from, to, entry, isMove }
  let wasCursor = false;
  let hasDragged = false;

  table.root.addEventListener("pointerdown", (event) => {
    const { row, day } = table.locateCell(event.target) ?? {};
    hasDragged = false;
    wasCursor = isSingleCell(selection.range) && selection.has(row, day);
    if (event.pointerType === "touch" || event.button || event.shiftKey || editor.mode) return;
    if (row === undefined || day === undefined) return;
    const isInRange = selection.has(row, day) && !isSingleCell(selection.range);
    const { entry } = event.target;
    drag = { from: [row, day], to: [row, day], isMove: entry !== undefined };
    if (!isInRange) drag.entry = entry;
    if (!isInRange || !drag.isMove) selection.moveCursor(row, day, { reveal: false });
  });

  const getTargetCorner = ({ from, to }) => [selection.range.top + to[0] - from[0], selection.range.first + to[1] - from[1]];

  addEventListener("pointermove", (event) => {
    if (!drag) return;
    if (hasDragged) scrollNearEdge(table, event);
    const { row, day } = table.locateCell(document.elementFromPoint(event.clientX, event.clientY)) ?? {};
    if (row === undefined || day === undefined || (row === drag.to[0] && day === drag.to[1])) return;
    hasDragged = true;
    drag.to = [row, day];
    if (drag.isMove) table.markRange("data-target", editor.translateRange(selection.range, getTargetCorner(drag)));
    else selection.moveCursor(row, day, { extend: true, reveal: false });
  });

  function endDrag(isDropped, targetEntry) {
    table.markRange("data-target", null);
    if (isDropped && drag?.isMove && `${drag.from}` !== `${drag.to}`) {
      editor.move(selection.range, getTargetCorner(drag), drag.entry, targetEntry);
    }
    drag = null;
  }
  addEventListener("pointerup", (event) => endDrag(table.root.contains(event.target), event.target.entry));
  addEventListener("pointercancel", () => endDrag(false));
  addEventListener("keydown", (event) => event.key === "Escape" && endDrag(false));

  table.root.addEventListener("click", (event) => {
    const location = table.locateCell(event.target);
    if (!location || hasDragged) return;
    const { sheet } = table;
    const { row, day } = location;
    if (row === undefined || day === undefined) {
      const [bottom, last] = [row ?? sheet.rows.length - 1, day ?? sheet.days.length - 1];
      return selection.select({ top: row ?? 0, bottom, first: day ?? 0, last }, false);
    }
    const { mode } = editor;
    selection.moveCursor(row, day, { extend: event.shiftKey || mode === "range", reveal: false });
    if (mode === "move") editor.paste();
    else if (mode === "range") editor.cancel();
    else if (!event.shiftKey && (wasCursor || event.target.matches(".open"))) editor.openPicker();
  });
}

function scrollNearEdge({ root, rowHeaders, dayHeaders }, { clientX, clientY }) {
  const { right, bottom } = root.getBoundingClientRect();
  const [left, top] = [rowHeaders[0].getBoundingClientRect().right, dayHeaders[0].getBoundingClientRect().bottom];
  const getScrollStep = (position, low, high) =>
    (position < low ? -1 : position > high - AUTOSCROLL_MARGIN ? 1 : 0) * (AUTOSCROLL_MARGIN / 2);
  root.scrollBy(getScrollStep(clientX, left, right), getScrollStep(clientY, top, bottom));
}
