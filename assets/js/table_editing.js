import {html} from "./dom.js"

const MOVES = {ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1]}

/** A table's mouse, finger, keys and clipboard, as in a spreadsheet. */
export function fillIn(grid) {
  const offer = html("span")
  const accept = (isAccepted) => tell({accept: isAccepted})
  const bar = html("div", {class: "offer", role: "status", hidden: ""}, offer,
    html("button", {class: "primary", onclick: () => accept(true)}, "Use these"),
    html("button", {class: "link", onclick: () => accept(false)}, "Cancel"))
  let isTouched = false
  let isAtWork = false // until then, and after Escape, Tab passes the table by

  // Python notes what is selected at `begin`, and takes no edit for another design than the one shown.
  const tell = (message) => grid.send({...message, opening: grid.state.opening})
  const keyOf = (cell) => cell.parentElement.dataset.key
  const isParts = () => grid.state.opening !== undefined
  const takesText = (cell) => grid.columnOf(cell).editable && grid.columnOf(cell).kind !== "switch"
  const textOf = (cell) => `${cell.value.was ?? cell.value}`
  const sendText = (cell, typed) => tell({edit: keyOf(cell), title: grid.columnOf(cell).title, typed})

  function set(cell, typed) {
    tell({begin: true})
    sendText(cell, typed)
  }

  function moved(cell, [down, across]) {
    return down ? grid.beside(cell.parentElement, down)?.cells[cell.cellIndex] : cell.parentElement.cells[cell.cellIndex + across]
  }

  /** The next cell to type in, along the row and then on the next. */
  function following(cell, step) {
    const inOrder = (row) => (step > 0 ? [...row.cells] : [...row.cells].reverse()).filter(takesText)
    const own = inOrder(cell.parentElement).find(({cellIndex}) => (cellIndex - cell.cellIndex) * step > 0)
    const row = !own && inOrder(cell.parentElement).length && grid.beside(cell.parentElement, step)
    return own ?? (row ? inOrder(row)[0] : null)
  }

  function edit(cell, firstLetter) {
    const input = html("input", {value: textOf(cell), "aria-label": grid.columnOf(cell).title, size: 1, autocomplete: "off", enterkeyhint: "next"})
    let [hasBegun, hasEnded] = [false, false]
    const begin = () => {
      if (!hasBegun) tell({begin: true})
      hasBegun = true
    }
    const end = (keep, next) => {
      if (hasEnded) return
      hasEnded = true
      if (keep && hasBegun && cell.isConnected) sendText(cell, input.value)
      next?.focus()
      input.remove()
      cell.classList.remove("editing")
    }
    input.addEventListener("input", begin)
    input.addEventListener("blur", () => grid.isDrawing || end(true))
    input.addEventListener("keydown", (event) => {
      event.stopPropagation()
      const step = event.shiftKey ? -1 : 1
      const ways = {
        Enter: () => moved(cell, [step, 0]),
        ArrowUp: () => moved(cell, MOVES.ArrowUp),
        ArrowDown: () => moved(cell, MOVES.ArrowDown),
        Tab: () => following(cell, step),
        Escape: () => cell,
      }
      if (!ways[event.key] || event.isComposing) return
      event.preventDefault()
      const next = ways[event.key]() ?? cell
      end(event.key !== "Escape", next)
      if (isTouched && next !== cell) edit(next) // or the keyboard would slide away
    })
    input.abandon = () => end(false, cell)
    cell.classList.add("editing")
    cell.append(input)
    input.focus()
    input.select()
    if (!firstLetter) return
    input.value = firstLetter
    begin()
  }

  function act(cell, event) {
    const {editable} = grid.columnOf(cell)
    if (!editable || event.shiftKey || event.ctrlKey || event.metaKey) grid.pick(cell.parentElement, event)
    else if (takesText(cell)) edit(cell)
    else if (isParts()) set(cell, textOf(cell).endsWith("yes") ? "no" : "yes")
    else grid.send({switch: keyOf(cell)})
  }

  function clear(cell) {
    if (takesText(cell)) return set(cell, "")
    tell({begin: true})
    tell({remove: keyOf(cell)})
  }

  /** What a key does on a cell that is not being typed in, if it does anything. */
  function actionOf(event, cell) {
    const {key, shiftKey} = event
    if (event.ctrlKey || event.metaKey) return key === "a" && isParts() && (() => tell({all: true}))
    if (grid.state.offer && (key === "Enter" || key === "Escape")) return () => accept(key === "Enter")
    if (MOVES[key]) return () => walk(cell, MOVES[key], shiftKey)
    if (key === "Tab") {
      const next = isAtWork && following(cell, shiftKey ? -1 : 1)
      return next && (() => next.focus())
    }
    if (key === " " && takesText(cell)) return () => grid.pick(cell.parentElement, event)
    if (["Enter", "F2", " "].includes(key)) return () => act(cell, event)
    if (key === "Delete" || key === "Backspace") return isParts() && (() => clear(cell))
    return key.length === 1 && key !== "?" && takesText(cell) && (() => edit(cell, key))
  }

  function walk(cell, way, stretching) {
    const next = moved(cell, way)
    next?.focus()
    if (!next || !stretching || !way[0]) return
    grid.anchorAt(cell.parentElement)
    grid.pick(next.parentElement, {shiftKey: true})
  }

  function paste(event) {
    const [focused, text] = [grid.focused, event.clipboardData.getData("text/plain")]
    if (!focused || !isParts() || !text) return
    const [cell, isBlock] = [focused.closest("td"), /[\t\n]/.test(text.replace(/\r?\n$/, ""))]
    if (!isBlock && focused !== cell) return // into the text that is being typed
    event.preventDefault()
    focused.abandon?.()
    tell({paste: text, row: keyOf(cell), title: grid.columnOf(cell).title})
  }

  function copy(event) {
    const cell = grid.focused
    if (cell?.nodeName !== "TD") return
    const row = cell.parentElement
    const rows = row.ariaSelected === "true" ? grid.rows.filter(({ariaSelected}) => ariaSelected === "true") : [row]
    event.preventDefault()
    event.clipboardData.setData("text/plain", rows.map(({cells}) => textOf(cells[cell.cellIndex])).join("\n"))
  }

  grid.body.addEventListener("pointerdown", ({pointerType}) => {
    isTouched = pointerType === "touch"
    isAtWork = true
  })
  grid.body.addEventListener("click", (event) => {
    const cell = event.target.closest("td")
    if (!cell || event.target.nodeName === "INPUT") return
    // A finger has no Ctrl, so it ticks rows in their first column.
    if (isTouched && isParts() && cell.cellIndex === 0 && !takesText(cell)) grid.pick(cell.parentElement, {ctrlKey: true})
    else act(cell, event)
  })
  grid.body.addEventListener("keydown", (event) => {
    isTouched = false
    if (!["Tab", "Shift"].includes(event.key)) isAtWork = event.key !== "Escape"
    const action = actionOf(event, event.target)
    if (!action) return
    event.preventDefault()
    action()
  })
  grid.body.addEventListener("focusout", ({relatedTarget}) => {
    if (relatedTarget && !grid.body.contains(relatedTarget)) isAtWork = false
  })
  // The browser sends these to the body, unless a field has the focus.
  document.addEventListener("paste", paste)
  document.addEventListener("copy", copy)
  grid.frame.prepend(bar)

  return {
    show(state) {
      bar.hidden = !state.offer
      offer.textContent = state.offer ?? ""
      grid.table.classList.toggle("parts", isParts())
    },
    close() {
      document.removeEventListener("paste", paste)
      document.removeEventListener("copy", copy)
    },
  }
}
