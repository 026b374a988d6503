// The selected range: from the anchor cell to the cursor cell.

const clamp = (value, size) => Math.max(0, Math.min(value, size - 1));

export class Selection {
  anchor = [0, 0];
  cursor = [0, 0];

  constructor(table, onChange) {
    Object.assign(this, { table, onChange });
  }

  get range() {
    const [rows, days] = [0, 1].map((axis) => [this.anchor[axis], this.cursor[axis]].sort((a, b) => a - b));
    return { top: rows[0], bottom: rows[1], first: days[0], last: days[1] };
  }

  has(row, day) {
    const { top, bottom, first, last } = this.range;
    return row >= top && row <= bottom && day >= first && day <= last;
  }

  /** Moves the cursor. `extend` keeps the anchor, and `reveal` scrolls the cell into view. */
  moveCursor(row, day, { extend = false, reveal = true } = {}) {
    const { table } = this;
    const clampCell = ([r, d]) => [clamp(r, table.sheet.rows.length), clamp(d, table.sheet.days.length)];
    this.cursor = clampCell([row, day]);
    this.anchor = extend ? clampCell(this.anchor) : this.cursor;
    table.markRange("aria-selected", this.range);
    table.root.querySelector("#cursor")?.removeAttribute("id");
    const cell = table.getCell(...this.cursor);
    if (!cell) return;
    cell.id = "cursor";
    table.root.removeAttribute("aria-activedescendant"); // so that a screen reader announces it again
    table.root.setAttribute("aria-activedescendant", "cursor");
    if (reveal) cell.scrollIntoView({ block: "nearest", inline: "nearest" });
    this.onChange();
  }

  select({ top, bottom, first, last }, reveal = true) {
    this.anchor = [bottom, last];
    this.moveCursor(top, first, { extend: true, reveal });
  }
}
