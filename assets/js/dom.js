// Texts become text nodes and never markup, so users' labels stay literal.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value)
    else if (value !== undefined && value !== null) element.setAttribute(name, value)
  }
  element.append(...children.filter(Boolean))
  return element
}

export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children)

export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children)

export const icon = (name) => html("span", {class: "icon", "aria-hidden": "true"}, name)

export const dot = (colour) => html("span", {class: "dot", style: `background: ${colour}`})

/** Call `show` with a JSON parameter's value, now and whenever it changes. */
export function follow(model, name, show) {
  const update = () => show(JSON.parse(model[name]))
  model.on(name, update)
  update()
}
