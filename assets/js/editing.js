import {html, iconButton} from "./dom.js"
import {openMenu} from "./menu.js"
import {orNull} from "./storage.js"

const CLIPBOARD = "relgui:clipboard" // in storage, so that it reaches other tabs
const HELP = [
  ["S, D, T, P", "Select, Draw, Terminals or Sources, Pan"],
  ["Double-click, F2", "Rename a node"],
  ["Right-click, long press", "The menu: merge, align, tidy and more"],
  ["Ctrl+C, X, V, D", "Copy, cut, paste, duplicate"],
  ["Ctrl+A, Delete", "Select all, delete"],
  ["Ctrl+Z, Ctrl+Shift+Z", "Undo, redo"],
  ["/ or Ctrl+F", "Find a site by name"],
  ["Scroll, pinch, + and −", "Zoom; F fits"],
  ["Space, two fingers", "Pan in any tool, as do the middle and right buttons"],
  ["Alt while dragging", "Do not snap into line with other nodes"],
  ["Comma, full stop", "Walk through nodes and links; Enter clicks the one reached"],
  ["Arrows", "Move the selection"],
  ["? or F1", "This list"],
]

/** The commands of relgui/editor/commands.py that need the browser, and the menu of them all. */
export function makeEditing(editor) {
  const {scene, send} = editor
  let [copied, menuAt, pasteAt] = ["", [0, 0], null]
  let abandon = () => {}

  function rename(node = editor.kit.selectedNodes()[0]) {
    if (!node) return
    const input = html("input", {class: "rename", value: node.name, "aria-label": "Name", style: `left: ${node.at[0]}px; top: ${node.at[1]}px`})
    input.addEventListener("blur", () => {
      if (input.value !== node.name) send({do: "rename", key: node.key, typed: input.value})
      input.remove()
    }, {once: true})
    input.addEventListener("keydown", ({key}) => {
      if (key === "Escape") input.value = node.name
      if (key === "Escape" || key === "Enter") scene.root.focus()
    })
    editor.hover(null)
    abandon = () => {
      input.value = node.name
      input.blur()
    }
    scene.root.after(input)
    input.select()
  }

  function paste(point = editor.pointer ?? scene.size.map((side) => side / 2)) {
    send({do: "paste", text: orNull(() => localStorage.getItem(CLIPBOARD)) ?? copied, at: scene.camera.toPlane(point)})
  }

  function help() {
    const sheet = html("div", {class: "popup help", popover: "auto", role: "note", "aria-label": "Keys and gestures"},
      html("h2", {}, "Keys and gestures", iconButton("close", "Close", () => sheet.hidePopover())),
      html("dl", {}, ...HELP.flatMap(([keys, meaning]) => [html("dt", {}, keys), html("dd", {}, meaning)])))
    sheet.addEventListener("toggle", ({newState}) => newState === "closed" && sheet.remove())
    editor.element.append(sheet)
    sheet.showPopover()
  }

  const own = {rename, help, copy: () => send({do: "copy"}), paste: () => paste(pasteAt ?? undefined)}

  return {
    /** Drop a name that is being typed. */
    abandon: () => abandon(),
    rename,
    paste,
    help,
    command: (name) => (own[name] ? own[name]() : send({do: "command", name})),
    /** `at` is in the window; `point`, on the canvas, is where Paste will go. */
    askForMenu(at, point = null) {
      ;[menuAt, pasteAt] = [at, point]
      send({do: "menu"})
    },
    showMenu({commands}) {
      scene.root.focus({preventScroll: true}) // so that the keys work again once it has closed
      openMenu(editor.element, menuAt, commands.map(([name, label, keys]) => [label, () => this.command(name), keys]))
    },
    keepCopy({text}) {
      copied = text
      orNull(() => (localStorage.removeItem(CLIPBOARD), localStorage.setItem(CLIPBOARD, text)))
    },
  }
}
