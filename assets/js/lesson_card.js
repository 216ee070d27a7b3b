import {follow, html, icon} from "./dom.js"
import {lessonLink} from "./lesson_link.js"

const withMethods = (text) => text.split("`").map((piece, place) => (place % 2 ? html("code", {}, piece) : piece))

export function render({model}) {
  const card = html("section", {class: "lesson", "aria-label": "Lesson"})
  const goTo = (name, label, picture) =>
    html("button", {class: "plain", title: label, "aria-label": label, disabled: name === undefined ? "" : null, onclick: () => model.send_msg(name)}, icon(picture))
  follow(model, "state", (lesson) => {
    if (!lesson) return
    const {name, names, title, lookFor, tryNext} = lesson, place = names.indexOf(name)
    card.replaceChildren(
      html("div", {class: "top"},
        html("span", {class: "number"}, `${place + 1}`), html("h2", {}, title), lessonLink(name, "this lesson"),
        goTo(names[place - 1], "Previous lesson", "chevron_left"), goTo(names[place + 1], "Next lesson", "chevron_right"),
        goTo("", "Close the lesson", "close")),
      html("p", {}, ...withMethods(lookFor)),
      html("p", {}, html("b", {}, "Try next. "), ...withMethods(tryNext)))
  })
  return card
}
