// Python owns the design, so without the server an edit would only look accepted. The page is then covered.
import {html} from "./dom.js"

const PATIENCE_MS = 10_000, ASK_EVERY_MS = 2000
const LOST = ["The connection to the server is lost", "Nothing can be edited or computed until the page is reloaded."]
const SILENT = ["The server is not answering", "Editing goes on as soon as it does."]
const KEPT = "All that the server had taken is kept in this browser. A change in the last few seconds may be missing."

export function watchConnection(model) {
  const [title, words] = [html("h2"), html("p")]
  const reload = html("button", {class: "primary", onclick: () => location.reload()}, "Reload")
  const cover = html("dialog", {class: "offline", role: "alertdialog", closedby: "none"}, title, words, html("p", {class: "quiet"}, KEPT), reload)
  let [trouble, waiting, asked] = [null, null, -Infinity]

  function show(texts) {
    trouble = texts
    if (!trouble) return cover.close()
    ;[title.textContent, words.textContent] = trouble
    cover.setAttribute("aria-label", trouble[0])
    if (!cover.open) cover.showModal()
  }

  // A network that is gone closes no socket for minutes, so the server is asked for a sign of life while the visitor works.
  function ask() {
    if (trouble || waiting || performance.now() - asked < ASK_EVERY_MS) return
    asked = performance.now()
    waiting = setTimeout(() => trouble || show(SILENT), PATIENCE_MS)
    model.send_msg("ping")
  }

  function heard() {
    clearTimeout(waiting)
    waiting = null
    if (trouble === SILENT) show(null)
  }

  cover.addEventListener("close", () => trouble && cover.showModal())
  // The cover keeps the pointer off the page, but not the keys that are listened for everywhere.
  for (const kind of ["keydown", "paste"]) addEventListener(kind, (event) => trouble && event.stopImmediatePropagation(), true)
  for (const kind of ["pointerup", "keyup"]) addEventListener(kind, ask, true)
  model.document.on_event("connection_lost", () => show(LOST))
  return {element: cover, heard}
}
