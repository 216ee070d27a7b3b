import {html, icon} from "./dom.js"

/** A lesson's link, as text to select and a button that copies it. */
export function lessonLink(name, title) {
  const address = `${location.origin}${location.pathname}?lesson=${name}`
  const field = html("input", {readonly: "", value: address, "aria-label": `Link to ${title}`, onfocus: () => field.select()})
  const button = html("button", {class: "plain", title: "Copy the link", "aria-label": `Copy the link to ${title}`, onclick: copy}, icon("content_copy"))

  async function copy() {
    field.select()
    // A classroom's plain http server gets no `navigator.clipboard`.
    const copied = document.execCommand("copy") || await navigator.clipboard?.writeText(address).then(() => true, () => false)
    if (!copied) return // it stays selected, for the keyboard
    button.replaceChildren(icon("check"))
    setTimeout(() => button.replaceChildren(icon("content_copy")), 1500)
  }

  return html("span", {class: "handout"}, field, button)
}
