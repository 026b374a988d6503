// DOM helpers. Strings always become text nodes, so a name is never parsed as markup.

export const getElement = (id) => document.getElementById(id);

/** Creates a `tag` element with `attributes` and `children`. Attributes named "on…" are listeners. */
export function createElement(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) node.setAttribute(name, value);
  }
  node.append(...children.flat().filter(Boolean));
  return node;
}

export const formatCount = (quantity, singular, plural = `${singular}s`) => `${quantity} ${quantity === 1 ? singular : plural}`;

/** Shows a dialog, and resolves to the value of the button that closed it. */
export function showDialog(dialog) {
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => resolve(dialog.returnValue), { once: true });
  });
}
