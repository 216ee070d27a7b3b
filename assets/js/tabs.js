import {follow, html, icon} from "./dom.js"

export function render({model}) {
  const list = html("div", {role: "tablist"})
  // After a click the arrows belong to the view that it opened, which may step through a sample with them.
  let wasClicked = false
  list.addEventListener("click", (event) => (wasClicked = event.detail > 0))
  list.addEventListener("keyup", (event) => (wasClicked &&= event.key !== "Tab"))
  list.addEventListener("keydown", (event) => {
    const way = {ArrowRight: "next", ArrowDown: "next", ArrowLeft: "previous", ArrowUp: "previous"}[event.key]
    if (way && !wasClicked) event.target[`${way}ElementSibling`]?.focus()
  })
  // On a phone the views lie below the network, out of sight.
  addEventListener("relgui-reveal", () => list.matches(".rail") && innerWidth <= 600 && list.scrollIntoView({behavior: "smooth"}))
  let listed = ""
  follow(model, "state", ({kind, label, items, value}) => {
    if (listed !== JSON.stringify(items)) {
      listed = JSON.stringify(items)
      const tab = ([key, title, picture]) =>
        html("button", {role: "tab", name: key, onclick: () => model.send_msg(key)}, picture && icon(picture), title)
      list.replaceChildren(...items.map(tab))
    }
    list.className = kind
    list.setAttribute("aria-label", label)
    for (const tab of list.children) tab.setAttribute("aria-selected", tab.name === value)
  })
  return list
}
