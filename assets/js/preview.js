import {follow, html, icon, svg} from "./dom.js"

const SIGNS = {question: "help_outline", check: "warning_amber"}

// A wide table scrolls sideways to the column that is asked about.
function revealQuestion(heading) {
  const grid = heading?.closest(".grid")
  grid?.scrollBy(Math.max(0, heading.getBoundingClientRect().right - grid.getBoundingClientRect().right), 0)
}

export function render({model}) {
  const root = html("div", {class: "preview"})
  const answer = (option, value) => model.send_msg({option, value})
  let state, sheet

  const note = (level) => ({text, remedies}) =>
    html("li", {class: level}, SIGNS[level] && icon(SIGNS[level]), html("div", {}, html("span", {}, text),
      ...remedies.map(({label, option, value}) =>
        html("button", {class: level === "question" ? "choice" : "link", onclick: () => answer(option, value)}, label))))

  /** Its first entry is what the reader made of it, and choosing that takes an answer back. */
  function menu(label, {chosen, taken}, choices, choose) {
    const entries = [["", chosen ? "Decide from the file" : taken], ...Object.entries(choices)]
    return html("select", {"aria-label": label, onchange: (event) => choose(event.target.value)},
      ...entries.map(([value, title]) => html("option", {value, selected: value === chosen ? "" : null}, title)))
  }

  function grid({columns, rows, length, isRead}) {
    const meaning = (column) => column.name && isRead &&
      menu(`Meaning of ${column.name}`, column, state.meanings, (value) => answer("columns", {[column.name]: value}))
    const head = columns.map((column) => html("th", {class: column.level, title: column.name}, meaning(column), column.name))
    const line = (cells) => html("tr", {}, ...cells.map((cell, at) => html("td", {class: columns[at].level, title: cell}, cell)))
    return [
      html("div", {class: "grid", tabindex: 0}, html("table", {}, html("tr", {}, ...head), ...rows.map(line))),
      length > rows.length && html("p", {class: "quiet small"}, `and ${(length - rows.length).toLocaleString("en")} more rows`),
    ]
  }

  function tables(all) {
    const isAsked = (table) => table.isRead && table.columns.some(({level}) => level === "question")
    const shown = all.find(({title}) => title === sheet) ?? all.find(isAsked) ??
      all.find(({role}) => role.taken === state.roles.links) ?? all[0]
    if (isAsked(shown)) sheet = shown.title // and it stays in view once it is answered
    const tab = (table) => html("button", {
      role: "tab", "aria-selected": table === shown, class: isAsked(table) ? "question" : table.isRead ? "" : "quiet",
      onclick: () => { sheet = table.title; draw() },
    }, table.title)
    const role = shown.sheet && html("label", {class: "quiet"}, "This sheet lists",
      menu(`Role of ${shown.sheet}`, shown.role, state.roles, (value) => answer("sheets", rolesWith(shown, value))))
    const bar = (all.length > 1 || role) && html("div", {class: "sheets"}, html("div", {role: "tablist"}, ...all.map(tab)), role)
    return html("section", {}, bar, ...grid(shown))
  }

  /** Naming one sheet of links leaves out the others, so those in use are named along with it. */
  function rolesWith(shown, value) {
    const inUse = state.tables.filter(({role}) => value === "links" && role.taken === state.roles.links)
    return {...Object.fromEntries(inUse.map((table) => [table.sheet, value])), [shown.sheet]: value}
  }

  function sketch({lines, sites}) {
    const points = [...lines.flat(), ...sites.map(({at}) => at)]
    const [[left, right], [top, bottom]] = [0, 1].map((axis) =>
      [Math.min, Math.max].map((pick) => points.reduce((most, point) => pick(most, point[axis]), 0)))
    const scale = Math.min(360 / (right - left || 1e-9), 160 / (bottom - top || 1e-9))
    const place = ([x, y]) => [190 + (x - (left + right) / 2) * scale, 90 + (y - (top + bottom) / 2) * scale]
    const site = ({name, at, loose}) =>
      svg("circle", {class: loose ? "loose" : "", cx: place(at)[0], cy: place(at)[1], r: loose ? 6 : 2.5}, svg("title", {}, name))
    return svg("svg", {viewBox: "0 0 380 180", role: "img", "aria-label": "The routes and sites"},
      ...lines.map((line) => svg("polyline", {points: line.map(place).join(" ")})), ...sites.map(site))
  }

  const map = (about) => html("section", {class: "map"}, about.sites && sketch(about), html("div", {},
    html("label", {}, "Line ends join a site within",
      html("input", {type: "number", min: 0, step: "any", value: about.snap, "aria-label": "Joining distance in metres",
        onchange: (event) => event.target.value && answer("snap_metres", Number(event.target.value))}), "m"),
    about.sites?.some(({loose}) => loose) && html("p", {class: "warn small"}, "Rings mark the line ends that met no site.")))

  const system = ({code}) => html("section", {class: "map"}, html("label", {}, "Coordinate system",
    html("input", {class: "code", value: code, placeholder: "Its EPSG code", "aria-label": "Coordinate system",
      onchange: (event) => event.target.value && answer("crs", event.target.value)})))

  const result = (links) => html("table", {class: "result"},
    html("tr", {}, ...["First links, as read", "km", "Down"].map((title) => html("th", {}, title))),
    ...links.map((cells) => html("tr", {}, ...cells.map((cell) => html("td", {}, cell)))))

  function draw() {
    const {name, busy, answered, error, summary, links = [], questions = [], checks = [], notes = []} = state
    const scrolled = root.querySelector(".grid")?.scrollLeft
    const focused = root.getRootNode().activeElement?.getAttribute("aria-label")
    root.setAttribute("aria-busy", busy)
    root.replaceChildren(html("div", {},
      html("header", {}, html("h2", {}, name), html("span", {class: "quiet"}, busy ? "Reading…" : summary),
        answered && html("button", {class: "link", onclick: () => model.send_msg("back")}, "Take back the last answer")),
      error && html("p", {class: "notice bad"}, error),
      html("ul", {}, ...questions.map(note("question")), ...checks.map(note("check"))),
      state.crs && system(state.crs),
      state.map && map(state.map),
      state.tables?.length > 0 && tables(state.tables),
      (notes.length > 0 || links.length > 0) && html("section", {class: "outcome"},
        html("ul", {}, ...notes.map(note("note"))), links.length > 0 && result(links))))
    root.querySelector(".grid")?.scrollTo(scrolled, 0)
    if (!focused) requestAnimationFrame(() => revealQuestion(root.querySelector("th.question")))
    for (const control of root.querySelectorAll("select, input"))
      if (control.getAttribute("aria-label") === focused) control.focus({preventScroll: true})
  }

  follow(model, "state", (next) => {
    if (!next) return
    // Redrawing only to say "Reading…" would close a menu under the pointer.
    const isRereading = state && next.busy
    state = next
    if (isRereading) root.setAttribute("aria-busy", true)
    else draw()
  })
  return root
}
