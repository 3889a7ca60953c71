export const byId = (id) => document.getElementById(id);

// element takes text as text. Nothing on this page is built from markup.
export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter(Boolean));
  return node;
}

export const button = (text, properties) => element("button", { type: "button", ...properties }, text);
