import {distance} from "./geometry.js"

const DRAG_PIXELS = {mouse: 4, pen: 6, touch: 9}
const LONG_PRESS_MS = 550

/** Turns the mouse and one finger into clicks and drags of the current tool, and two fingers into a pinch. */
export function listenToPointer(editor) {
  const {scene, kit} = editor
  const {root} = scene
  const fingers = new Map()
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
  const abandon = () => {
    press?.drag?.abandon?.()
    release()
  }
  const spread = () => {
    const [a, b] = fingers.values()
    return {middle: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], width: distance(a, b) || 1}
  }

  function openMenu({clientX, clientY}) {
    const item = scene.itemAt(press.start)
    if (!scene.selection.has(item?.key)) kit.select(item ? [item.key] : [])
    editor.editing.askForMenu([clientX, clientY], press.start)
  }

  root.addEventListener("pointerdown", (event) => {
    const start = pointOf(event)
    root.setPointerCapture(event.pointerId)
    scene.isTouched = event.pointerType === "touch"
    if (scene.isTouched && fingers.set(event.pointerId, start).size > 1) return abandon()
    const pans = event.button !== 0 || editor.spaceHeld
    const adding = event.shiftKey || event.ctrlKey || event.metaKey || editor.isAdding
    press = {start, pans, adding, item: scene.itemAt(start, editor.tool.kinds), began: event.timeStamp}
    root.focus({preventScroll: true}) // a finger does not by itself end the typing in a field
    editor.element.classList.toggle("touched", scene.isTouched)
    root.classList.remove("by-keyboard")
    editor.hover(null)
  })
  root.addEventListener("pointermove", (event) => {
    const point = pointOf(event)
    if (fingers.size > 1 && fingers.has(event.pointerId)) {
      const before = spread()
      fingers.set(event.pointerId, point)
      const {middle, width} = spread()
      return editor.zoom(width / before.width, before.middle, middle)
    }
    if (fingers.has(event.pointerId)) fingers.set(event.pointerId, point)
    else editor.pointer = point
    if (!press) return fingers.size || editor.hover(scene.itemAt(point, editor.tool.kinds), point)
    const {start, pans, adding, item} = press
    if (!press.drag && distance(start, point) > DRAG_PIXELS[event.pointerType])
      press.drag = (!pans && editor.tool.drag?.(item, start, adding)) || panning(start)
    press.drag?.move(point, event.altKey)
  })
  root.addEventListener("pointerup", (event) => {
    const isLong = fingers.delete(event.pointerId) && event.timeStamp - press?.began > LONG_PRESS_MS
    if (press?.drag) press.drag.end(pointOf(event), event.altKey)
    else if (press && (event.button === 2 || isLong)) openMenu(event)
    else if (press && !press.pans) editor.tool.click?.(press.item, press.start, press.adding)
    release()
  })
  root.addEventListener("pointercancel", (event) => (fingers.delete(event.pointerId), abandon()))
  root.addEventListener("pointerleave", () => editor.hover((editor.pointer = null)))
  // Or a quick stroke counts as a fling, and the browser spends the next tap on stopping it.
  root.addEventListener("touchmove", (event) => event.preventDefault(), {passive: false})
  root.addEventListener("contextmenu", (event) => event.preventDefault())
  root.addEventListener("dblclick", (event) => {
    const node = editor.tool.renames && scene.itemAt(pointOf(event), ["node"])
    if (node) editor.editing.rename(node)
  })
  root.addEventListener("wheel", (event) => {
    event.preventDefault()
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1)
    if (!press) editor.zoom(Math.exp(-pixels * (event.ctrlKey ? 0.008 : 0.0018)), pointOf(event))
  }, {passive: false})
}
