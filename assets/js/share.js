import {copyFrom, follow, html, icon} from "./dom.js"

export function render({model}) {
  const note = html("textarea", {rows: 4, "aria-label": "Note", placeholder: "What to look for, and what to try next.", oninput: change})
  const link = html("input", {readonly: "", "aria-label": "Link", onfocus: () => link.select()})
  const copy = html("button", {class: "primary", onclick: () => copyFrom(link, copy)}, icon("content_copy"), "Copy the link")
  const [offer, advice] = [html("div", {class: "offer"}, link, copy), html("p", {role: "status"})]
  let isFilled = false

  function change() {
    copy.disabled = true
    link.value = ""
    model.send_msg(note.value)
  }

  follow(model, "state", ({note: given, text, tooLong, longest, caveats}) => {
    if (!isFilled) Object.assign(note, {value: given, maxLength: longest})
    isFilled = true
    if (given !== note.value) return
    copy.disabled = !text
    link.value = text ? `${location.origin}${location.pathname}#s=${text}` : ""
    offer.hidden = Boolean(tooLong)
    advice.className = tooLong ? "warn" : "quiet"
    advice.textContent = tooLong
      ? "This network is too large for a link. Send the file instead: Save, then Scenario (JSON)."
      : ["It opens this design on this view, and works out the same figures again.", ...caveats].join(" ")
  })
  return html("div", {class: "share"}, html("p", {}, "Add a note, and the link opens as a lesson of your own."), note, offer, advice)
}
