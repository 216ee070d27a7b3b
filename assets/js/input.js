import {distance} from "./geometry.js"

const DRAG_PIXELS = 4
const ARROWS = {ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1]}

/** Turns the mouse into clicks and drags of the current tool. */
export function listenToPointer(editor) {
  const {scene} = editor
  const {root} = scene
  let press = null

  const pointOf = ({clientX, clientY}) => {
    const {left, top} = root.getBoundingClientRect()
    return [clientX - left, clientY - top]
  }
  const panning = (start) => ({
    move: ([x, y]) => scene.world.setAttribute("transform", `translate(${x - start[0]} ${y - start[1]})`),
    end: ([x, y]) => editor.pan(x - start[0], y - start[1]),
  })
  const release = () => {
    press = null
    scene.world.removeAttribute("transform")
    scene.layers.sketch.replaceChildren()
  }

  root.addEventListener("pointerdown", (event) => {
    const start = pointOf(event)
    const pans = event.button !== 0 || editor.spaceHeld
    const adding = event.shiftKey || event.ctrlKey || event.metaKey
    press = {start, pans, adding, item: scene.itemAt(start, editor.tool.kinds)}
    root.classList.remove("by-keyboard")
    root.setPointerCapture(event.pointerId)
    editor.hover(null)
  })
  root.addEventListener("pointermove", (event) => {
    const point = pointOf(event)
    if (!press) return editor.hover(scene.itemAt(point, editor.tool.kinds), point)
    const {start, pans, adding, item} = press
    if (!press.drag && distance(start, point) > DRAG_PIXELS)
      press.drag = (!pans && editor.tool.drag?.(item, start, adding)) || panning(start)
    press.drag?.move(point)
  })
  root.addEventListener("pointerup", (event) => {
    if (press?.drag) press.drag.end(pointOf(event))
    else if (press && !press.pans) editor.tool.click?.(press.item, press.start, press.adding)
    release()
  })
  root.addEventListener("pointercancel", release)
  root.addEventListener("pointerleave", () => editor.hover(null))
  root.addEventListener("contextmenu", (event) => event.preventDefault())
  root.addEventListener("wheel", (event) => {
    event.preventDefault()
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1)
    if (!press) editor.zoom(Math.exp(-pixels * (event.ctrlKey ? 0.008 : 0.0018)), pointOf(event))
  }, {passive: false})
}

export function listenToKeys(editor) {
  const {scene, kit, send} = editor
  let cursor = -1

  // Comma and full stop walk through the elements, and Enter clicks the one reached.
  function walk(step) {
    const items = [...scene.items.values()].filter(({kind}) => editor.tool.kinds?.includes(kind) ?? true)
    cursor = (cursor + step + items.length) % (items.length || 1)
    editor.hover(items[cursor])
  }

  function arrow([dx, dy]) {
    const nodes = kit.selectedNodes()
    if (nodes.length) kit.moving(nodes, [0, 0]).end([10 * dx, 10 * dy])
    else editor.pan(-40 * dx, -40 * dy)
  }

  function enter(adding) {
    const [width, height] = scene.size
    const turn = scene.nodes.length * 2.4
    editor.tool.click?.(editor.hovered, [width / 2 + 150 * Math.cos(turn), height / 2 + 150 * Math.sin(turn)], adding)
  }

  const actions = {
    Delete: () => send({do: "delete"}),
    Backspace: () => send({do: "delete"}),
    Escape: () => (editor.hover(null), kit.select([])),
    Enter: (event) => enter(event.shiftKey),
    " ": () => (editor.spaceHeld = true),
    ".": () => walk(1),
    ",": () => walk(-1),
    "+": () => editor.zoom(1.4),
    "=": () => editor.zoom(1.4),
    "-": () => editor.zoom(1 / 1.4),
    f: () => editor.fit(),
    ...Object.fromEntries(Object.entries(ARROWS).map(([key, way]) => [key, () => arrow(way)])),
    ...Object.fromEntries(Object.entries(kit.tools).map(([name, {shortcut}]) => [shortcut, () => editor.use(name)])),
  }

  scene.root.addEventListener("keydown", (event) => {
    const command = event.ctrlKey || event.metaKey
    const action = command ? event.key === "a" && (() => kit.select(scene.items.keys())) : actions[event.key]
    if (!action || event.altKey) return
    event.preventDefault()
    action(event)
  })
  scene.root.addEventListener("keyup", ({key}) => key === "Tab" && scene.root.classList.add("by-keyboard"))
  for (const name of ["keyup", "blur"]) scene.root.addEventListener(name, () => (editor.spaceHeld = false))

  // Undo works wherever the focus is, except in a field, which has an undo of its own.
  const undoOrRedo = (event) => {
    const key = event.key?.toLowerCase()
    if (!(event.ctrlKey || event.metaKey) || !["z", "y"].includes(key)) return
    if (event.composedPath()[0].matches?.("input, textarea")) return
    event.preventDefault()
    send({do: key === "y" || event.shiftKey ? "redo" : "undo"})
  }
  document.addEventListener("keydown", undoOrRedo)
  return () => document.removeEventListener("keydown", undoOrRedo)
}
