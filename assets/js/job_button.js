import {follow, html} from "./dom.js"

export function render({model}) {
  const button = html("button", {class: "outlined", onclick: () => model.send_msg(button.textContent)})
  follow(model, "state", (label) => (button.textContent = label))
  return button
}
