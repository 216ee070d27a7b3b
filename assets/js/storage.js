// Designs in the browser's storage, one record to a key, so that tabs never rewrite a shared list.
// A record has a text and a screen that only Python reads, what the list of recent designs shows, and a stamp that changes with the text.

export const PLACE = `relgui:${location.pathname}`
export const THIS_TAB = `${PLACE}:origin`
const PREFIX = `${PLACE}:design:`

const fresh = () => Math.random().toString(36).slice(2)

/** What `action` returns, or null where storage is blocked or holds something else. */
export function orNull(action) {
  try {
    return action()
  } catch {
    return null
  }
}

function read(id) {
  const record = orNull(() => JSON.parse(localStorage.getItem(PREFIX + id)))
  return typeof record?.text === "string" ? {...record, origin: {id, stamp: record.stamp}} : null
}

/** The latest first. */
export function records() {
  const keys = orNull(() => Object.keys(localStorage)) ?? []
  return keys.filter((key) => key.startsWith(PREFIX)).map((key) => read(key.slice(PREFIX.length))).filter(Boolean).sort((a, b) => b.saved - a.saved)
}

export const forget = ({origin}) => localStorage.removeItem(PREFIX + origin.id)

/** The design that this tab has on show, as {own, origin, screen}. */
export const onShow = () => orNull(() => JSON.parse(sessionStorage.getItem(THIS_TAB)))

/** Store a record in place of its `origin`, or beside it if another tab has changed that. Returns its new origin. */
export function store({text, screen, name, summary, change, own}, origin) {
  const all = records()
  const same = all.find((record) => record.text === text)
  const replaced = all.find((record) => record.origin.id === origin?.id && record.stamp === origin.stamp && (own || !record.own))
  // Its own record comes first: a design that is edited into another's likeness must not take that one's place.
  const place = replaced?.own ? replaced : (same ?? replaced)
  const before = place?.text === text ? place : null
  const [id, stamp] = [place?.origin.id ?? fresh(), before?.stamp ?? fresh()]
  const about = {name, summary, change: change || before?.change, own: own || Boolean(before?.own)}
  localStorage.setItem(PREFIX + id, JSON.stringify({text, screen, ...about, stamp, saved: Date.now()}))
  // Of networks that are just as the catalogue has them, only the last is worth a place.
  all.filter((record) => !record.own && record.origin.id !== id).forEach(forget)
  return {id, stamp}
}

/** Note what is on show of a stored design, unless another tab has changed it. */
export function storeScreen(screen, {id, stamp}) {
  const {origin, ...record} = read(id) ?? {}
  if (record.stamp === stamp) localStorage.setItem(PREFIX + id, JSON.stringify({...record, screen}))
}
