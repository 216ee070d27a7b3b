import {follow, html} from "./dom.js"

const FIRST_LANE = 3 // the rows above are for the day and the clock

export function render({model}) {
  const grid = html("div", {class: "grid", role: "group", "aria-label": "Timeline"})
  const scroller = html("div", {class: "scroller"}, grid)
  let buttons = []

  function draw({periods, bars}) {
    const downRow = FIRST_LANE + Math.max(0, ...bars.map(({lane}) => lane + 1))
    const cell = (kind, row, first, last, words, more = {}) =>
      html("div", {class: kind, style: `grid-area: ${row} / ${first + 2} / auto / ${last + 3}`, ...more}, words)
    const count = (kind, row, at, number) => number > 0 && cell(`count ${kind}`, row, at, at, `${number}`)
    buttons = periods.map(({about, follows_gap, has_clash}, at) =>
      html("button", {
        class: ["period", follows_gap && "after-gap", has_clash && "clash"].filter(Boolean).join(" "),
        style: `grid-area: 1 / ${at + 2} / ${downRow + 2} / auto`,
        title: about, "aria-label": about, onclick: () => model.send_msg(at),
      }))
    grid.style.gridTemplateColumns = `max-content repeat(${periods.length}, minmax(46px, 1fr))`
    grid.replaceChildren(...[
      ...buttons,
      ...periods.flatMap(({day, clock, down, unprotected}, at) => [
        day && cell("day", 1, at, at, day), cell("clock", 2, at, at, clock),
        count("bad", downRow, at, down), count("warn", downRow + 1, at, unprotected),
      ]),
      ...bars.map(({name, first, last, lane, clashes}) => cell(clashes ? "bar clash" : "bar", FIRST_LANE + lane, first, last, name)),
      cell("heading", downRow, -1, -1, "Down"), cell("heading", downRow + 1, -1, -1, "Unprotected"),
    ].filter(Boolean))
    mark()
  }

  // Only the timeline scrolls, and not the page round it.
  function mark() {
    buttons.forEach((button, at) => button.setAttribute("aria-pressed", at === model.chosen))
    const left = buttons[model.chosen]?.offsetLeft - scroller.scrollLeft
    if (left < 90 || left > scroller.clientWidth - 46) scroller.scrollLeft += left - scroller.clientWidth / 2
  }

  follow(model, "state", draw)
  model.on("chosen", mark)
  new ResizeObserver(mark).observe(scroller)
  return scroller
}
