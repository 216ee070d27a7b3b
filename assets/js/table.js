import {follow, html, iconButton} from "./dom.js"
import {fillIn} from "./table_editing.js"

/** Rows are kept by key and changed in place, so that news from Python takes no click, focus or typing away. */
class Grid {
  head = html("thead")
  body = html("tbody")
  table = html("table", {}, this.head, this.body)
  scroller = html("div", {class: "scroller"}, this.table)
  pager = html("div", {class: "pager"})
  frame = html("div", {class: "frame"}, this.scroller, this.pager)
  state = null
  isDrawing = false
  #chosen = new Set()
  #sent = null // the last pick, until Python has answered: a quick Ctrl-click adds to that
  #anchor = null // the key of the row where a range starts
  #entry = null // the one cell that Tab comes to

  constructor(send) {
    this.send = send
    this.body.addEventListener("focusin", ({target}) => this.#enterAt(target.closest("td")))
  }

  get rows() {
    return [...this.body.rows]
  }

  get focused() {
    const active = this.table.getRootNode().activeElement
    return this.body.contains(active ?? null) ? active : null
  }

  columnOf(cell) {
    const [title, kind, editable] = this.state.columns[cell.cellIndex]
    return {title, kind, editable}
  }

  show(state) {
    const [before, focused] = [this.state, this.focused]
    const place = focused && [focused.closest("tr").sectionRowIndex, focused.closest("td").cellIndex]
    const isSame = (name) => JSON.stringify(before?.[name]) === JSON.stringify(state[name])
    this.state = state
    this.isDrawing = true
    if (!isSame("columns") || !isSame("opening")) this.body.replaceChildren()
    if (!isSame("columns") || !isSame("sorting")) this.head.replaceChildren(html("tr", {}, ...state.columns.map((column) => this.#heading(column))))
    if (!isSame("page") || !isSame("pages")) this.#showPager()
    this.#showRows(rowsUpTo(state, focused?.closest("tr").dataset.key))
    this.table.ariaLabel = state.label
    this.table.classList.toggle("picks", state.picks)
    if (!this.#entry?.isConnected) this.#enterAt(this.body.rows[0]?.cells[0])
    // After Delete, the row that has moved up takes the focus.
    const heir = place && isSame("opening") && this.rows.at(Math.min(place[0], this.rows.length - 1))?.cells[place[1]]
    if (focused && !this.focused) (focused.isConnected ? focused : heir || null)?.focus({preventScroll: isSame("page")})
    else if (focused && !isSame("page")) focused.scrollIntoView({block: "nearest"})
    this.isDrawing = false
    this.mark(this.#chosen)
  }

  mark(keys) {
    this.#chosen = new Set(keys)
    for (const row of this.rows) row.ariaSelected = this.#chosen.has(row.dataset.key)
  }

  choose(keys) {
    this.#sent = null
    this.mark(keys)
    this.reveal()
  }

  // Only the table scrolls: `scrollIntoView` would pull a phone's whole page away from the canvas.
  reveal() {
    const {scroller} = this
    const tops = this.rows.filter((row) => row.ariaSelected === "true").map((row) => row.offsetTop - scroller.scrollTop)
    if (tops.length && !tops.some((top) => top > 20 && top < scroller.clientHeight - 20)) scroller.scrollTop += tops[0] - scroller.clientHeight / 2
  }

  pick(row, {shiftKey, ctrlKey, metaKey}) {
    if (!this.state.picks) return
    const [rows, at, adding] = [this.rows, row.sectionRowIndex, Boolean(shiftKey || ctrlKey || metaKey)]
    const anchor = Math.max(0, rows.findIndex(({dataset}) => dataset.key === this.#anchor))
    const wanted = (other, number) =>
      shiftKey ? (number - anchor) * (number - at) <= 0 : adding ? (this.#sent ?? this.#chosen).has(other.dataset.key) !== (other === row) : other === row
    const keys = rows.filter(wanted).map(({dataset}) => dataset.key)
    this.send({pick: keys, adding})
    this.#sent = new Set(keys)
    if (!shiftKey) this.#anchor = row.dataset.key
  }

  /** A range that is stretched by the arrows starts here, unless it is already under way. */
  anchorAt(row) {
    if (row.ariaSelected !== "true") this.#anchor = row.dataset.key
  }

  /** The row above or below. One on another page is shown at once, and its page is asked for. */
  beside(row, step) {
    const neighbour = step > 0 ? row.nextElementSibling : row.previousElementSibling
    if (neighbour) return neighbour
    const {before, rows, after, page} = this.state
    const known = [...before, ...rows, ...after]
    const spare = known[known.findIndex(([key]) => key === row.dataset.key) + step]
    if (!spare) return null
    const made = this.#filled(this.#newRow(spare[0]), spare[1])
    if (step > 0) row.after(made)
    else row.before(made)
    this.send({page: page + step})
    return made
  }

  #showRows(given) {
    const wanted = new Set(given.map(([key]) => key))
    for (const row of this.rows) if (!wanted.has(row.dataset.key)) row.remove()
    const kept = new Map(this.rows.map((row) => [row.dataset.key, row]))
    given.forEach(([key, cells], at) => {
      const row = this.#filled(kept.get(key) ?? this.#newRow(key), cells)
      if (this.body.rows[at] !== row) this.body.insertBefore(row, this.body.rows[at] ?? null)
    })
  }

  #newRow(key) {
    const {columns, picks} = this.state
    const tabindex = picks || columns.some(([_title, _kind, editable]) => editable) ? -1 : null
    const cell = ([title, kind, editable]) => html("td", {class: `${kind} ${editable ? "editable" : ""}`, "data-column": title, tabindex})
    return html("tr", {"data-key": key}, ...columns.map(cell))
  }

  #filled(row, values) {
    values.forEach((value, at) => {
      const cell = row.cells[at]
      if (JSON.stringify(cell.value) === JSON.stringify(value)) return
      cell.value = value
      for (const node of [...cell.childNodes]) if (node.nodeName !== "INPUT") node.remove()
      cell.prepend(...contentsOf(value, this.columnOf(cell).kind))
    })
    return row
  }

  #enterAt(cell) {
    if (!cell?.hasAttribute("tabindex")) return
    this.#entry?.setAttribute("tabindex", -1)
    this.#entry = cell
    cell.tabIndex = 0
  }

  #heading([title, kind]) {
    const {sorting} = this.state
    const order = sorting?.[0] === title ? (sorting[1] ? "descending" : "ascending") : null
    return html("th", {class: kind, "aria-sort": order}, title && html("button", {onclick: () => this.send({sort: title})}, title))
  }

  #showPager() {
    const {page, pages} = this.state
    const turn = (picture, words, to) => Object.assign(iconButton(picture, words, () => this.send({page: to})), {disabled: to === page})
    this.pager.hidden = pages < 2
    this.pager.replaceChildren(
      turn("first_page", "First page", 0), turn("chevron_left", "Previous page", Math.max(page - 1, 0)),
      `Page ${(page + 1).toLocaleString("en")} of ${pages.toLocaleString("en")}`,
      turn("chevron_right", "Next page", Math.min(page + 1, pages - 1)), turn("last_page", "Last page", pages - 1))
  }
}

/** The page's rows, and any spare ones as far as the row in use: its own page may still be on its way. */
function rowsUpTo({before, rows, after}, key) {
  const [above, below] = [before, after].map((spare) => spare.findIndex(([own]) => own === key))
  return [...(above < 0 ? [] : before.slice(above)), ...rows, ...after.slice(0, below + 1)]
}

function contentsOf(value, kind) {
  if (value === "") return []
  if (value.now !== undefined) return [html("del", {}, value.was), " ", html("ins", {}, value.now)]
  if (kind === "chips") return value.map((words) => html("span", {class: "member"}, words))
  return kind === "bar" ? [html("div", {style: `width: ${100 * value}%`})] : [`${value}`]
}

export function render({model}) {
  const grid = new Grid((message) => model.send_msg(message))
  const editing = fillIn(grid)
  follow(model, "state", (state) => (grid.show(state), editing.show(state)))
  follow(model, "chosen", (keys) => grid.choose(keys))
  model.on("remove", editing.close)
  return grid.frame
}
