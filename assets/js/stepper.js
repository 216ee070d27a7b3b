import {html, icon} from "./dom.js"

// Page Up and Page Down are what a presenter's remote sends.
const MOVES = {ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1, End: 1e6, Home: -1e6}

export function render({model}) {
  const move = (by) => model.send_msg({by})
  const back = html("button", {class: "back", title: "Left arrow", onclick: () => move(-1)}, icon("chevron_left"), "Back")
  const next = html("button", {class: "primary", title: "Right arrow", onclick: () => move(1)}, "Next", icon("chevron_right"))
  const slider = html("input", {type: "range", min: 0, "aria-label": "Step", oninput: () => model.send_msg({to: slider.valueAsNumber})})
  const place = html("span", {class: "quiet", role: "status"})
  const bar = html("div", {class: "stepper"}, back, next, slider, place)

  function show() {
    const count = JSON.parse(model.state)
    slider.max = count
    if (!slider.matches(":active")) slider.value = model.position
    // Not `disabled`, which would drop the keyboard's focus.
    back.setAttribute("aria-disabled", model.position === 0)
    next.setAttribute("aria-disabled", model.position === count)
    place.textContent = `Step ${model.position} of ${count}`
  }

  function onKey(event) {
    const taken = event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey
    const busy = event.composedPath().some((part) => part.matches?.("input, textarea, [role=dialog], [role=menu]"))
    if (!MOVES[event.key] || taken || busy || !bar.offsetParent) return
    event.preventDefault()
    move(MOVES[event.key])
  }

  for (const name of ["state", "position"]) model.on(name, show)
  document.addEventListener("keydown", onKey)
  model.on("remove", () => document.removeEventListener("keydown", onKey))
  show()
  return bar
}
