import {below} from "./menu.js"

const ARROWS = {ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1]}

/** Each part of the page has a shadow root of its own, which a selector does not look into. */
const hasDialog = (root) =>
  [...root.querySelectorAll("*")].some((element) =>
    (element.matches("[role=dialog], [role=alertdialog], dialog[open]") && element.getClientRects().length) || (element.shadowRoot && hasDialog(element.shadowRoot)))

export function listenToKeys(editor) {
  const {scene, kit, send, editing} = editor
  let cursor = -1

  // Comma and full stop walk through the elements, and Enter clicks the one reached.
  function walk(step) {
    const items = [...scene.items.values()].filter(({kind}) => editor.tool.kinds?.includes(kind) ?? true)
    cursor = (cursor + step + items.length) % (items.length || 1)
    editor.hover(items[cursor])
  }

  function arrow([dx, dy]) {
    const nodes = kit.selectedNodes()
    if (nodes.length) kit.moving(nodes, [0, 0]).end([10 * dx, 10 * dy], true)
    else editor.pan(-40 * dx, -40 * dy)
  }

  function enter(adding) {
    const [width, height] = scene.size
    const turn = scene.nodes.length * 2.4
    editor.tool.click?.(editor.hovered, [width / 2 + 150 * Math.cos(turn), height / 2 + 150 * Math.sin(turn)], adding)
  }

  function find() {
    if (editor.element.dataset.tool === "role") editor.roleFinder.input.focus()
    else editor.finder.input.focus()
  }

  const withControl = {
    a: () => kit.select(scene.items.keys()),
    c: () => editing.command("copy"),
    x: () => (editing.command("copy"), editing.command("delete")),
    v: () => editing.paste(),
    d: () => editing.command("duplicate"),
    f: find,
  }
  const actions = {
    Delete: () => editing.command("delete"),
    Backspace: () => editing.command("delete"),
    Escape: () => (editor.hover(null), kit.select([])),
    Enter: (event) => enter(event.shiftKey),
    " ": () => (editor.spaceHeld = true),
    ".": () => walk(1),
    ",": () => walk(-1),
    "+": () => editor.zoom(1.4),
    "=": () => editor.zoom(1.4),
    "-": () => editor.zoom(1 / 1.4),
    f: () => editor.fit(),
    F2: () => editing.rename(),
    "/": find,
    ContextMenu: () => editing.askForMenu(below(editor.hint)),
    ...Object.fromEntries(Object.entries(ARROWS).map(([key, way]) => [key, () => arrow(way)])),
    ...Object.fromEntries(Object.entries(kit.tools).map(([name, {shortcut}]) => [shortcut, () => editor.use(name)])),
  }

  scene.root.addEventListener("keydown", (event) => {
    const action = (event.ctrlKey || event.metaKey ? withControl : actions)[event.key]
    if (!action || event.altKey) return
    event.preventDefault()
    action(event)
  })
  scene.root.addEventListener("keyup", ({key}) => key === "Tab" && scene.root.classList.add("by-keyboard"))
  for (const name of ["keyup", "blur"]) scene.root.addEventListener(name, () => (editor.spaceHeld = false))

  // Undo and help work wherever the focus is, except in a field, which has an undo of its own, or behind a dialog.
  const anywhere = (event) => {
    const key = event.key?.toLowerCase(), command = event.ctrlKey || event.metaKey
    if (!(command ? ["z", "y"] : ["?", "f1"]).includes(key) || event.composedPath()[0].matches?.("input:not([type=range]), textarea")) return
    if (hasDialog(document)) return
    event.preventDefault()
    if (command) send({do: key === "y" || event.shiftKey ? "redo" : "undo"})
    else editing.help()
  }
  document.addEventListener("keydown", anywhere)
  return () => document.removeEventListener("keydown", anywhere)
}
