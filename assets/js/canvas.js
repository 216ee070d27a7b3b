import {dot, follow, html, icon} from "./dom.js"
import {middleOf} from "./geometry.js"
import {listenToKeys, listenToPointer} from "./input.js"
import {Scene} from "./scene.js"
import {makeTools} from "./tools.js"

const MOST_GROUPS_LISTED = 6

class Editor {
  scene = new Scene()
  hovered = null
  spaceHeld = false
  #toolName = "select"
  #framed = true // the camera is still where Fit put it, so it follows a resize
  #drawing = null

  constructor(send) {
    this.send = send
    this.kit = makeTools(this.scene, send)
    this.tools = {...this.kit.tools}
    const action = (name, label, onclick) =>
      html("button", {class: "plain", title: label, "aria-label": label, onclick}, icon(name))
    this.undo = action("undo", "Undo", () => send({do: "undo"}))
    this.redo = action("redo", "Redo", () => send({do: "redo"}))
    this.delete = action("delete", "Delete selection", () => send({do: "delete"}))
    this.toolButtons = html("div", {class: "tools", role: "group", "aria-label": "Tools"})
    this.hint = html("span", {role: "status"})
    this.terminalButtons = html("span", {},
      html("button", {class: "link", onclick: () => send({do: "all_terminals"})}, "All nodes"),
      html("button", {class: "link", onclick: () => send({do: "no_terminals"})}, "Clear"))
    this.legend = html("div", {class: "legend"})
    this.message = html("div", {class: "message"})
    this.tip = html("div", {class: "tip", "aria-live": "polite", hidden: ""})
    this.element = html("div", {class: "editor"},
      html("div", {class: "toolbar"}, this.toolButtons, html("span", {class: "spacer"}), this.undo, this.redo, this.delete),
      html("div", {class: "hint"}, this.hint, this.terminalButtons),
      html("div", {class: "stage"}, this.scene.root, this.message, this.tip,
        html("div", {class: "zoom"},
          action("add", "Zoom in", () => this.zoom(1.4)),
          action("remove", "Zoom out", () => this.zoom(1 / 1.4)),
          action("fit_screen", "Fit to view", () => this.fit()))),
      this.legend)
    this.#listTools()
  }

  get tool() {
    return this.tools[this.#toolName]
  }

  use(name) {
    this.#toolName = name
    for (const button of this.toolButtons.children) button.setAttribute("aria-pressed", button.name === name)
    this.hint.textContent = this.tool.hint
    this.terminalButtons.hidden = name !== "terminals"
    this.scene.root.dataset.tool = name
  }

  fit() {
    this.#framed = true
    this.scene.fit()
  }

  resized() {
    if (this.#framed) this.fit()
    else this.scene.redraw()
  }

  zoom(factor, centre = this.scene.size.map((side) => side / 2)) {
    this.#framed = false
    this.hover(null)
    this.scene.camera.zoom(factor, centre)
    this.scene.redrawSoon()
  }

  pan(dx, dy) {
    this.#framed = false
    this.scene.camera.x += dx
    this.scene.camera.y += dy
    this.scene.redraw()
  }

  hover(item, point) {
    this.hovered?.shape.classList.remove("hovered")
    this.hovered = item
    this.tip.hidden = !item
    this.scene.root.dataset.over = item?.kind ?? ""
    if (!item) return
    item.shape.classList.add("hovered")
    const title = item.kind === "link" ? `Link ${item.id}: ${item.from.name} – ${item.to.name}` : item.name
    const shocks = this.scene.shocks.filter(({keys}) => keys.includes(item.key)).map(({name}) => name)
    const lines = [
      item.terminal && "Terminal",
      item.law ? `Fails with ${item.law}` : "Never fails",
      shocks.length && `Shares ${shocks.slice(0, 4).join(", ")}`,
      this.scene.overlay.labels[item.key],
    ]
    this.tip.replaceChildren(html("b", {}, title), ...lines.filter(Boolean).map((line) => html("div", {}, line)))
    const [[x, y], [width, height]] = [point ?? item.at ?? middleOf(item.line), this.scene.size]
    this.tip.style.left = `${Math.max(4, Math.min(x + 14, width - this.tip.offsetWidth - 4))}px`
    this.tip.style.top = `${y + 20 + this.tip.offsetHeight > height ? y - 14 - this.tip.offsetHeight : y + 18}px`
  }

  showDrawing(drawing) {
    const isNew = drawing.opening !== this.#drawing?.opening
    this.#drawing = drawing
    this.hover(null)
    this.scene.setDrawing(drawing)
    if (isNew) this.fit()
    else this.#framed = false
    if (isNew && this.#toolName !== "pick") this.use(drawing.blank ? "draw" : "select")
    this.message.textContent = drawing.message
    this.undo.disabled = !drawing.canUndo
    this.redo.disabled = !drawing.canRedo
    this.#showLegend()
  }

  showOverlay(overlay) {
    const before = this.tools.pick?.label
    if (overlay.pick) this.tools.pick = this.kit.pickTool(overlay.pick)
    else delete this.tools.pick
    if (overlay.pick?.label !== before) {
      this.#toolName = overlay.pick ? "pick" : this.#toolName === "pick" ? "select" : this.#toolName
      this.#listTools()
    } else this.use(this.#toolName)
    this.scene.setOverlay(overlay)
    this.#showLegend()
  }

  showSelection(keys) {
    this.scene.setSelection(keys)
    this.delete.disabled = !keys.length
  }

  #clickShock(key, adding) {
    if (this.tool.kinds?.includes("shock")) this.tool.click({key})
    else this.kit.toggle(key, adding)
  }

  #listTools() {
    const button = ([name, {label, icon: picture, shortcut}]) =>
      html("button", {name, title: shortcut && `${label} (${shortcut.toUpperCase()})`, onclick: () => this.use(name)},
        icon(picture), label)
    this.toolButtons.replaceChildren(...Object.entries(this.tools).map(button))
    this.use(this.#toolName)
  }

  #showLegend() {
    const {shocks, overlay, nodes} = this.scene
    const {title, swatches, ramp, ends} = overlay.legend ?? this.#drawing.legend
    const entry = (...parts) => html("span", {class: "entry"}, ...parts)
    const shock = ({key, name, colour}) =>
      html("button", {class: "entry", title: name, onclick: (event) => this.#clickShock(key, event.shiftKey)},
        dot(overlay.colours[key] ?? colour), html("span", {class: "name"}, name))
    const unlisted = this.#drawing.shockCount - MOST_GROUPS_LISTED
    const entries = [
      entry(html("span", {class: "diamond"}), "Terminal"),
      (ramp.length || swatches.length) && entry(
        title,
        ramp.length && entry(ends[0], html("span", {class: "ramp", style: `background: linear-gradient(90deg, ${ramp})`}), ends[1]),
        ...swatches.map(([label, colour]) => entry(html("span", {class: "stroke", style: `background: ${colour}`}), label))),
      overlay.extras.length && entry(html("span", {class: "dashes", style: `color: ${overlay.extras[0].colour}`}), "Proposed"),
      ...overlay.highlights.filter(({label}) => label).slice(0, MOST_GROUPS_LISTED).map(({label, colour}) => entry(dot(colour), label)),
      ...shocks.slice(0, MOST_GROUPS_LISTED).map(shock),
      unlisted > 0 && entry(`and ${unlisted} more shocks`),
    ]
    this.legend.replaceChildren(...(nodes.length ? entries.filter(Boolean) : []))
  }
}

export function render({model}) {
  const editor = new Editor((message) => model.send_msg(message))
  listenToPointer(editor)
  model.on("remove", listenToKeys(editor))
  follow(model, "drawing", (drawing) => editor.showDrawing(drawing))
  follow(model, "overlay", (overlay) => editor.showOverlay(overlay))
  follow(model, "selection", (keys) => editor.showSelection(keys))
  new ResizeObserver(() => editor.resized()).observe(editor.scene.root)
  return editor.element
}
