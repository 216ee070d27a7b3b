import {html} from "./dom.js"
import {PLACE, THIS_TAB, onShow, orNull, records, store, storeScreen} from "./storage.js"

const THEME = `${PLACE}:theme`
const FULL = "This browser's storage is full, so your work is not kept. Save it to a file, or remove designs under Open."
const BLOCKED = "This browser blocks storage, so your work goes when the tab closes. Save it to a file."

const announce = (detail) => dispatchEvent(new CustomEvent("relgui-notice", {detail}))

/** What the address asks for. It is used once: left there, a reload would put it over the visitor's edits. */
function takeAddress() {
  const address = new URL(location)
  const asked = {lesson: address.searchParams.get("lesson"), link: address.hash.match(/^#s=(.*)/s)?.[1] ?? null}
  address.searchParams.delete("lesson")
  if (asked.link !== null) address.hash = ""
  history.replaceState(history.state, "", address)
  return asked
}

function keepTheme(model) {
  const page = [...model.document.all_models].find((each) => each.class_name === "Page")?.data
  if (!page) return
  const kept = orNull(() => localStorage.getItem(THEME))
  if (kept) page.dark_theme = kept === "dark"
  page.properties.dark_theme.change.connect(() => orNull(() => localStorage.setItem(THEME, page.dark_theme ? "dark" : "light")))
}

export function render({model}) {
  const origins = new Map() // of each network that this tab has opened
  let [hasWarned, isAtRisk] = [false, false]

  // The tab has a copy of its own, so that a reload gives its work and not another tab's.
  const keepForTab = ({text, own, origin, screen}) =>
    orNull(() => {
      sessionStorage.removeItem(PLACE)
      sessionStorage.setItem(THIS_TAB, JSON.stringify({own, origin, screen}))
      sessionStorage.setItem(PLACE, text)
    })

  function keep(record) {
    let origin = origins.get(record.opening) ?? record.origin
    try {
      origins.set(record.opening, (origin = store(record, origin)))
      if (hasWarned) announce(null)
      hasWarned = isAtRisk = false
    } catch (error) {
      isAtRisk = record.own
      if (isAtRisk && !hasWarned) announce({text: error.name === "QuotaExceededError" ? FULL : BLOCKED, error: true, lasting: true})
      hasWarned ||= isAtRisk
    }
    keepForTab({...record, origin})
  }

  function keepScreen({opening, screen}) {
    orNull(() => sessionStorage.setItem(THIS_TAB, JSON.stringify({...onShow(), screen})))
    orNull(() => storeScreen(screen, origins.get(opening)))
  }

  function recall() {
    keepTheme(model)
    const text = orNull(() => sessionStorage.getItem(PLACE))
    const latest = JSON.parse(model.state).opensLatest ? records()[0] : null
    const record = text ? {...onShow(), text} : latest
    if (record && !text) keepForTab(record)
    model.send_msg({record: record ?? null, ...takeAddress()})
  }

  model.on("msg:custom", (record) => (record.text ? keep(record) : keepScreen(record)))
  model.on("recalling", () => model.recalling && recall())
  if (model.recalling) recall()
  addEventListener("hashchange", () => model.recalling && model.send_msg(takeAddress()))
  addEventListener("beforeunload", (event) => isAtRisk && event.preventDefault())
  return html("span")
}
