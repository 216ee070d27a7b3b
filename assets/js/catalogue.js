import {follow, html, iconButton} from "./dom.js"
import {forget, onShow, records} from "./storage.js"

const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase()

export function render({model}) {
  const search = html("input", {type: "search", placeholder: "Search the catalogue", "aria-label": "Search the catalogue"})
  const list = html("div", {class: "list"})
  let entries = []

  const recent = () => records().map((record) => ({
    record, name: "", title: record.name, group: "Recent, kept in this browser",
    description: [`${record.summary}.`, record.change].filter(Boolean).join(" "),
    credit: [new Date(record.saved).toLocaleString(undefined, {dateStyle: "medium", timeStyle: "medium"}),
      record.origin.id === onShow()?.origin?.id && "open in this tab"].filter(Boolean).join(", "),
  }))

  // Nothing brings a removed design back, so the button asks once more.
  function remover(record) {
    const confirm = html("button", {class: "link bad", onclick: () => (forget(record), show())}, "Remove for good")
    const button = iconButton("delete", `Remove ${record.name}`, () => (button.replaceWith(confirm), confirm.focus()))
    return button
  }

  function card({name, title, description, credit, size, record}) {
    const about = [html("b", {}, title), html("span", {}, description), credit && html("small", {}, credit)]
    if (record)
      return html("div", {class: "kept"},
        html("button", {class: "card", "aria-label": `Reopen ${title}`, onclick: () => model.send_msg(record)}, ...about), remover(record))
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
    const typed = plain(search.value).trim()
    const matching = (text) => [...recent(), ...entries].filter(({name, title, group, description}) =>
      text.split(/\s+/).every((word) => plain([name, title, group, description].join(" ")).includes(word)))
    // A family with a size, such as "grid-50" or "ring 12".
    const [, family, size] = typed.match(/^(.+?)[-\s]*(\d+)$/) ?? []
    const sized = family ? matching(family).filter((entry) => entry.size).map((entry) => ({...entry, size: entry.size.with(2, size)})) : []
    const found = [...matching(typed).filter((entry) => !sized.some(({name}) => name === entry.name)), ...sized]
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
