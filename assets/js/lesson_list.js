import {follow, html} from "./dom.js"
import {lessonLink} from "./lesson_link.js"

export function render({model}) {
  const list = html("div", {class: "lessons"})
  follow(model, "state", (state) => {
    if (!state) return
    const entry = ([name, title, summary], place) =>
      html("div", {class: "entry", "aria-current": name === state.current},
        html("button", {class: "begin", "aria-label": title, onclick: () => model.send_msg(name)},
          html("span", {class: "number"}, `${place + 1}`), html("b", {}, title), html("span", {class: "quiet"}, summary)),
        lessonLink(name, title))
    const advice = "A click opens a network and runs it. Undo brings your drawing back."
    list.replaceChildren(html("p", {class: "quiet"}, advice), ...state.lessons.map(entry))
  })
  return list
}
