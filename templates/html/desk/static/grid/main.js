// Initializes the grid from the draft state that is embedded in the page.

import { getElement } from "./dom.js";
import { Editor } from "./editor.js";
import { bindKeyboardEvents } from "./keyboard.js";
import { bindPointerEvents } from "./pointer.js";

const editor = new Editor(JSON.parse(getElement("state").textContent));
bindKeyboardEvents(editor);
bindPointerEvents(editor);
for (const button of document.querySelectorAll("[data-action]")) {
  button.addEventListener("click", () => {
    editor.focus(); // keeps shortcuts working, and makes a dialog return the focus to the grid
    editor[button.dataset.action]();
  });
}
