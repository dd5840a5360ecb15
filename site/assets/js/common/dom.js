// Making elements. Strings become text nodes, so whatever a user typed stays text.

export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") made.addEventListener(name, value);
    else if (value !== false && value != null) made.setAttribute(name, value);
  }
  made.append(...children.flat());
  return made;
}

export const byId = (id) => document.getElementById(id);

export const errorBox = (message) => element("p", { class: "callout error", role: "alert" }, message);
