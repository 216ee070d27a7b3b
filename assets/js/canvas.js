import {follow, html, icon, iconButton} from "./dom.js"
import {makeEditing} from "./editing.js"
import {Finder} from "./finder.js"
import {middleOf} from "./geometry.js"
import {listenToKeys} from "./keys.js"
import {legendElement, legendEntries} from "./legend.js"
import {below, openMenu} from "./menu.js"
import {networkPicture} from "./network_picture.js"
import {savePicture} from "./pictures.js"
import {listenToPointer} from "./pointer.js"
import {Scene} from "./scene.js"
import {makeTools} from "./tools.js"

class Editor {
  scene = new Scene()
  hovered = null
  pointer = null // where the mouse is, while it is over the drawing
  spaceHeld = false
  isAdding = false // a finger's Shift key
  #toolName = "select"
  #framed = true // the camera is still where Fit put it, so it follows a resize
  #drawing = null

  constructor(post) {
    const send = (message) => post({...message, opening: this.#drawing?.opening})
    this.send = send
    this.kit = makeTools(this.scene, send)
    this.tools = {...this.kit.tools}
    this.editing = makeEditing(this)
    this.finder = new Finder("Find a site", send, (key) => this.#goTo(key))
    this.roleFinder = new Finder("Add by name", send, (key) => send({do: "toggle_role", keys: [key], adding: true}))
    this.undo = iconButton("undo", "Undo", () => send({do: "undo"}))
    this.redo = iconButton("redo", "Redo", () => send({do: "redo"}))
    this.delete = iconButton("delete", "Delete selection", () => this.editing.command("delete"))
    this.adding = html("button", {class: "adding", "aria-pressed": false, onclick: () => this.#setAdding(!this.isAdding)}, icon("library_add"), "Select several")
    this.enlarge = iconButton("fullscreen", "", () => send({do: "enlarge"}))
    this.layer = html("button", {class: "layer", onclick: () => send({do: "layer", circuits: !this.#drawing.showsCircuits})}, icon("layers"), "Show circuits")
    const more = iconButton("more_horiz", "Edit", () => this.editing.askForMenu(below(more)))
    const pictures = ["svg", "png"].map((kind) => [`Network as ${kind.toUpperCase()}`, () => this.#save(kind)])
    const save = iconButton("download", "Save the picture", () => openMenu(this.element, below(save), pictures))
    this.toolButtons = html("div", {class: "tools", role: "group", "aria-label": "Tools"})
    this.hint = html("span", {role: "status"})
    this.picked = html("span", {class: "picked"})
    this.roleBar = html("div", {class: "role"}, this.roleFinder.element, this.picked)
    this.legend = html("div", {class: "legend"})
    this.message = html("div", {class: "message"})
    this.tip = html("div", {class: "tip", "aria-live": "polite", hidden: ""})
    this.element = html("div", {class: "editor"},
      html("div", {class: "toolbar"}, this.toolButtons, html("span", {class: "spacer"}), this.undo, this.redo, this.delete, more, save, this.enlarge),
      html("div", {class: "hint"}, this.hint, this.layer, this.finder.element, this.roleBar),
      html("div", {class: "stage"}, this.scene.root, this.message, this.tip, this.adding,
        html("div", {class: "zoom"},
          iconButton("add", "Zoom in", () => this.zoom(1.4)),
          iconButton("remove", "Zoom out", () => this.zoom(1 / 1.4)),
          iconButton("fit_screen", "Fit to view", () => this.fit()))),
      this.legend)
  }

  get tool() {
    return this.tools[this.#toolName]
  }

  use(name) {
    if (!this.tools[name]) return
    this.#toolName = name
    for (const button of this.toolButtons.children) button.setAttribute("aria-pressed", button.name === name)
    this.hint.textContent = this.hint.title = this.tool.hint
    this.element.dataset.tool = this.scene.root.dataset.tool = name
  }

  fit() {
    this.#framed = true
    this.scene.fit()
  }

  resized() {
    if (this.#framed) this.fit()
    else this.scene.redraw()
  }

  /** About `centre`, which then moves to `target`. */
  zoom(factor, centre = this.scene.size.map((side) => side / 2), target = centre) {
    this.#framed = false
    this.hover(null)
    this.scene.camera.zoom(factor, centre)
    this.scene.camera.shift(target[0] - centre[0], target[1] - centre[1])
    this.scene.redrawSoon()
  }

  pan(dx, dy) {
    this.#framed = false
    this.scene.camera.shift(dx, dy)
    this.scene.redraw()
  }

  hover(item, point) {
    this.hovered?.shape.classList.remove("hovered")
    this.hovered = item
    this.tip.hidden = !item
    this.scene.root.dataset.over = item?.kind ?? ""
    if (!item) return
    item.shape.classList.add("hovered")
    const title = item.from ? `${item.paths ? "Circuit" : "Link"} ${item.id}: ${item.from.name} – ${item.to.name}` : item.name
    const shocks = this.scene.shocks.filter(({keys}) => keys.includes(item.key)).map(({name}) => name)
    const lines = [
      item.terminal && this.#drawing.role.noun,
      item.paths ?? (item.law ? `Fails with ${item.law}` : "Never fails"),
      shocks.length && `Shares ${shocks.slice(0, 4).join(", ")}`,
      this.scene.overlay.labels[item.key],
    ]
    this.tip.replaceChildren(html("b", {}, title), ...lines.filter(Boolean).map((line) => html("div", {}, line)))
    const [[x, y], [width, height]] = [point ?? item.at ?? middleOf(item.line), this.scene.size]
    this.tip.style.left = `${Math.max(4, Math.min(x + 14, width - this.tip.offsetWidth - 4))}px`
    this.tip.style.top = `${y + 20 + this.tip.offsetHeight > height ? y - 14 - this.tip.offsetHeight : y + 18}px`
  }

  showDrawing(drawing) {
    const before = this.#drawing, isNew = drawing.opening !== before?.opening
    if (isNew) {
      this.editing.abandon()
      this.#setAdding(false)
    }
    this.#drawing = drawing
    this.hover(null)
    this.scene.setDrawing(drawing)
    const moved = isNew ? 0 : drawing.nodes.filter(([_id, _name, x, y], at) => x !== before.nodes[at]?.[2] || y !== before.nodes[at][3]).length
    // A tidy layout, or its undoing, moves every node at once and may leave the frame altogether.
    if (isNew || (moved > 2 && moved === before.nodes.length && !this.scene.selection.size)) this.fit()
    else if (moved) this.#framed = false
    if (!before || drawing.role?.noun !== before.role?.noun) {
      this.tools.role = drawing.role && {...this.kit.tools.role, label: `${drawing.role.noun}s`, hint: drawing.role.hint}
      if (!this.tool) this.#toolName = "select"
      this.#listTools()
    }
    if (isNew && this.#toolName !== "pick") this.use(drawing.blank ? "draw" : "select")
    this.message.textContent = drawing.message
    this.layer.hidden = !drawing.circuits.length
    this.layer.ariaPressed = drawing.showsCircuits
    this.undo.disabled = !drawing.canUndo
    this.redo.disabled = !drawing.canRedo
    if (drawing.role) this.#showPicked(drawing.role)
    this.#showLegend()
  }

  showGround(map) {
    this.scene.ground.setMap(map)
    if (this.#drawing) this.#showLegend()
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

  showEnlarged(isEnlarged) {
    this.enlarge.title = this.enlarge.ariaLabel = isEnlarged ? "Leave full screen" : "Fill the screen with the network"
    this.enlarge.firstChild.textContent = isEnlarged ? "fullscreen_exit" : "fullscreen"
    this.#framed = true
  }

  #setAdding(isAdding) {
    this.isAdding = this.adding.ariaPressed = isAdding
  }

  #goTo(key) {
    const [node, {camera, nodes, size}] = [this.scene.items.get(key), this.scene]
    this.kit.select([key])
    // Near enough to read the names round it.
    if (node) this.zoom(Math.max(1, (camera.fitted * Math.sqrt(nodes.length / 12)) / camera.scale), node.at, size.map((side) => side / 2))
    this.scene.root.focus({preventScroll: true})
  }

  #save(kind) {
    const {title, stem} = this.#drawing
    savePicture(networkPicture(this.scene, title, legendEntries(this.scene, this.#drawing)), `${stem}-network`, kind)
  }

  #listTools() {
    const button = ([name, {label, icon: picture, shortcut}]) =>
      html("button", {name, "aria-label": label, title: shortcut ? `${label} (${shortcut.toUpperCase()})` : label, onclick: () => this.use(name)},
        icon(picture), html("span", {class: "label"}, label))
    this.toolButtons.replaceChildren(...Object.entries(this.tools).filter(([_name, tool]) => tool).map(button))
    this.use(this.#toolName)
  }

  #showPicked({named, count, isAll, takesAll}) {
    const chip = ([id, name]) =>
      html("button", {class: "chip", "aria-label": `Drop ${name}`, onclick: () => this.send({do: "toggle_role", keys: [`node:${id}`]})}, name, icon("close"))
    const setAll = (words, all) => html("button", {class: "link", onclick: () => this.send({do: "set_role", all})}, words)
    const more = count - named.length
    const parts = [...named.map(chip), more && (isAll ? `All ${count} nodes` : `and ${more} more`), takesAll && !isAll && setAll("All nodes", true), count && setAll("Clear", false)]
    this.picked.replaceChildren(...parts.filter(Boolean))
  }

  #showLegend() {
    const clickShock = (key, adding) => (this.tool.kinds?.includes("shock") ? this.tool.click({key}) : this.kit.toggle(key, adding || this.isAdding))
    this.legend.replaceChildren(...legendEntries(this.scene, this.#drawing).map((entry) => legendElement(entry, clickShock)))
  }
}

export function render({model}) {
  const editor = new Editor((message) => model.send_msg(message))
  listenToPointer(editor)
  model.on("remove", listenToKeys(editor))
  follow(model, "ground", (map) => editor.showGround(map))
  follow(model, "drawing", (drawing) => editor.showDrawing(drawing))
  follow(model, "overlay", (overlay) => editor.showOverlay(overlay))
  follow(model, "selection", (keys) => editor.showSelection(keys))
  follow(model, "enlarged", (isEnlarged) => editor.showEnlarged(isEnlarged))
  const replies = {
    matches: (message) => [editor.finder, editor.roleFinder].forEach((finder) => finder.showMatches(message)),
    menu: (message) => editor.editing.showMenu(message),
    copied: (message) => editor.editing.keepCopy(message),
  }
  model.on("msg:custom", (message) => replies[message.do](message))
  new ResizeObserver(() => editor.resized()).observe(editor.scene.root)
  return editor.element
}
