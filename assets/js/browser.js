import {html, icon} from "./dom.js"

const DRAFT = `relgui:${location.pathname}`

export function render({model}) {
  const toast = html("div", {class: "toast", popover: "manual", role: "alert"})
  let fading = null

  function notify({text, error, lasting}) {
    const close = () => toast.togglePopover(false)
    clearTimeout(fading)
    close() // shown afresh, it lies above any dialog
    toast.classList.toggle("error", error)
    toast.replaceChildren(icon(error ? "error_outline" : "info"), html("span", {}, text),
      lasting ? html("button", {onclick: () => location.reload()}, "Reload") : html("button", {onclick: close}, "Close"))
    toast.togglePopover(true)
    if (!lasting) fading = setTimeout(close, 3000 + 50 * text.length)
  }

  function download({name, data}) {
    const url = URL.createObjectURL(new Blob([Uint8Array.from(atob(data), (letter) => letter.charCodeAt(0))]))
    html("a", {href: url, download: name}).click()
    setTimeout(() => URL.revokeObjectURL(url), 60_000)
  }

  function keep({draft}) {
    try {
      sessionStorage.removeItem(DRAFT)
      sessionStorage.setItem(DRAFT, draft)
    } catch {
      notify({text: "The browser cannot keep this drawing over a reload. Save it to a file.", error: false})
    }
  }

  function recall() {
    let draft = ""
    try {
      draft = sessionStorage.getItem(DRAFT) ?? ""
    } catch {
      // Storage is switched off, so nothing was kept.
    }
    // A lesson's link is used once: left in the address, a reload would put the lesson over the student's edits.
    const address = new URL(location), lesson = address.searchParams.get("lesson")
    address.searchParams.delete("lesson")
    if (lesson !== null) history.replaceState(history.state, "", address)
    model.send_msg({draft, lesson})
  }

  model.on("msg:custom", (message) => ({notify, download, keep})[message.do](message))
  model.on("recalling", () => model.recalling && recall())
  if (model.recalling) recall()
  model.document.on_event("connection_lost", () =>
    notify({text: "The connection to the server is lost. Your drawing is kept in this tab.", error: true, lasting: true}))
  return toast
}
