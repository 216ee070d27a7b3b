import {follow, html} from "./dom.js"

const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase()

export function render({model}) {
  const search = html("input", {type: "search", placeholder: "Search the catalogue", "aria-label": "Search the catalogue"})
  const list = html("div", {class: "list"})
  let entries = []

  function card({name, title, description, credit, size}) {
    const about = [html("b", {}, title), html("span", {}, description), credit && html("small", {}, credit)]
    if (!size) return html("button", {class: "card", "aria-label": title, onclick: () => model.send_msg(name)}, ...about)
    const field = html("input", {type: "number", required: "", min: size[0], max: size[1], value: size[2], "aria-label": `${title} size`})
    const onsubmit = (event) => {
      event.preventDefault()
      model.send_msg(`${name}-${field.valueAsNumber}`)
    }
    return html("form", {class: "card", onsubmit}, ...about,
      html("div", {}, field, html("button", {class: "link", "aria-label": `Make ${title}`}, "Make")))
  }

  function show() {
    const words = plain(search.value).split(/\s+/)
    const found = entries.filter(({name, title, group, description}) =>
      words.every((word) => plain([name, title, group, description].join(" ")).includes(word)))
    const groups = [...new Set(found.map(({group}) => group))]
    list.replaceChildren(...groups.flatMap((name) => [html("h3", {}, name), ...found.filter(({group}) => group === name).map(card)]))
    if (!found.length) list.append(html("p", {}, "Nothing matches. Try fewer letters, or upload a file of your own."))
  }

  search.addEventListener("input", show)
  search.addEventListener("keydown", ({key}) => key === "Enter" && list.querySelector("button")?.click())
  follow(model, "state", (given) => {
    entries = given
    show()
  })
  return html("div", {class: "catalogue"}, search, list)
}
