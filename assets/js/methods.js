import {dot, follow, html, icon} from "./dom.js"

const MOST_CHIPS = 4

export function render({model}) {
  const chips = html("span", {class: "chips"})
  const rows = html("div", {class: "rows"})
  const menu = html("div", {class: "menu", popover: "auto", role: "group", "aria-label": "Methods to run"},
    html("p", {}, html("b", {}, "auto"), " is all that a planner needs. Tick others to watch them converge."), rows)
  const opener = html("button", {class: "opener", "aria-label": "Methods"},
    html("span", {class: "caption"}, "Methods"), chips, icon("arrow_drop_down"))
  opener.popoverTargetElement = menu
  menu.addEventListener("beforetoggle", () => {
    const {bottom, left} = opener.getBoundingClientRect()
    menu.style.top = `${bottom + 6}px`
    menu.style.left = `${Math.max(8, Math.min(left, innerWidth - 556))}px`
    menu.style.maxHeight = `${innerHeight - bottom - 20}px`
  })

  const newRow = ({name, colour}) =>
    html("label", {},
      html("input", {type: "checkbox", "aria-label": name, onchange: ({target}) => model.send_msg([name, target.checked])}),
      dot(colour), html("b", {title: name}, name), html("span", {class: "summary"}))

  let listed = []
  follow(model, "state", (methods) => {
    if (rows.children.length !== methods.length || methods.some(({name}, at) => name !== listed[at])) {
      rows.replaceChildren(...methods.map(newRow))
      listed = methods.map(({name}) => name)
    }
    methods.forEach(({chosen, summary, reason}, number) => {
      const row = rows.children[number]
      Object.assign(row.firstChild, {checked: chosen, disabled: Boolean(reason) && !chosen})
      row.lastChild.textContent = reason || summary
      row.className = reason ? "unable" : ""
    })
    const chosen = methods.filter((method) => method.chosen)
    const shown = chosen.length > MOST_CHIPS ? chosen.slice(0, MOST_CHIPS - 1) : chosen
    const chip = ({name, colour, reason}) => html("span", {class: reason ? "chip unable" : "chip", title: reason}, dot(colour), html("span", {}, name))
    chips.replaceChildren(...shown.map(chip), chosen.length > shown.length ? `+${chosen.length - shown.length}` : "")
    if (!chosen.length) chips.append("Choose…")
  })
  return html("div", {}, opener, menu)
}
