import {field, follow, html} from "./dom.js"

export function render({model}) {
  const [title, detail] = [html("b"), html("span", {class: "quiet"})]
  const [fields, buttons] = [html("div", {class: "fields"}), html("div", {class: "buttons"})]
  let opening = null
  let typing = null // the field that holds text which has not been sent

  const send = (message) => model.send_msg({...message, opening})

  // Python notes the selection at `begin`, and the text goes to that, whatever is selected by its end.
  function newField([key, label, _value, placeholder]) {
    const commit = (typed) => {
      if (typing === made) send({field: key, typed})
      typing = null
    }
    const made = field(label, commit, {placeholder, name: key})
    made.input.addEventListener("input", () => {
      if (typing !== made) send({begin: true})
      typing = made
    })
    made.input.addEventListener("blur", () => (typing = null))
    return made
  }

  function show() {
    const state = JSON.parse(model.state)
    const keys = JSON.stringify(state.fields.map(([key]) => key))
    if (state.opening !== opening) [opening, typing] = [state.opening, null]
    if (keys !== fields.dataset.keys) {
      fields.dataset.keys = keys
      typing = null
      fields.replaceChildren(...state.fields.map(newField))
    }
    state.fields.forEach(([_key, _label, value], at) => {
      if (fields.children[at] !== typing) fields.children[at].input.value = value
    })
    title.textContent = state.title
    detail.textContent = detail.title = state.detail
    if (JSON.stringify(state.buttons) === buttons.dataset.listed) return
    buttons.dataset.listed = JSON.stringify(state.buttons)
    buttons.replaceChildren(...state.buttons.map(([command, label]) =>
      html("button", {class: "link", onclick: () => send({command})}, label)))
  }

  follow(model, "state", show)
  model.on("msg:custom", show) // what was typed has been taken, or refused
  return html("div", {class: "strip"}, html("div", {class: "about"}, title, detail), fields, buttons)
}
