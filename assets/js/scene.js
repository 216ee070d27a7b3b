import {svg} from "./dom.js"
import {Camera, bowed, clearestAngle, distance, distanceToLine, isInside, loopAt, middleOf, pathOf} from "./geometry.js"
import {Ground} from "./ground.js"
import {HALO, HIGHLIGHT, glowColour} from "./legend.js"
import {MOST_LABELS, thinnedLabels} from "./labels.js"

const LAYERS = ["ground", "regions", "halos", "highlights", "selection", "links", "circuits", "extras", "nodes", "labels", "handles", "sketch"]
const REACH = 7, FINGER = 12 // how far a click may miss a link, and how much farther a tap may miss anything
const MOST_RINGS = 4, MOST_POINTED_AT = 4

// A law reads "2 ε^2 = 2e-6" in full. Beside its link, one side is enough.
const shortLaw = ({law}) => law.split(" = ").at(law.includes("ε") ? 0 : -1)

const endsOf = ({from, to}) => JSON.stringify([from.id, to.id].sort())
const sideOf = ({from, to}) => (from.id < to.id ? 1 : -1)

/** The drawn network. Elements go by keys such as "link:7". */
export class Scene {
  camera = new Camera()
  ground = new Ground(this)
  items = new Map()
  nodes = []
  links = []
  circuits = [] // those on show, drawn from end to end over the links
  shocks = []
  extras = []
  selection = new Set()
  overlay = {colours: {}, labels: {}, down: [], highlights: [], extras: []}
  radius = 8
  type = 1 // how much larger than usual the page's type is
  isTouched = false
  #frame = null

  constructor() {
    this.layers = Object.fromEntries(LAYERS.map((name) => [name, svg("g", {class: name})]))
    this.world = svg("g", {}, ...Object.values(this.layers))
    this.root = svg("svg", {tabindex: 0, role: "application", "aria-label": "Network drawing"}, this.world)
  }

  get size() {
    return [this.root.clientWidth, this.root.clientHeight]
  }

  setDrawing({nodes, links, circuits, showsCircuits, shocks}) {
    const old = this.items
    this.items = new Map()
    const keep = (kind, fields) => {
      const key = `${kind}:${fields.id}`
      let item = old.get(key)
      if (!item) {
        item = {key, kind, shape: svg("path", {"data-key": key})}
        this.layers[`${kind}s`].append(item.shape)
      }
      old.delete(key)
      this.items.set(key, Object.assign(item, fields))
      return item
    }
    this.nodes = nodes.map(([id, name, x, y, terminal, colour, law]) =>
      keep("node", {id, name, x, y, terminal, colour, law, neighbours: []}))
    this.links = links.map(([id, from, to, colour, law, special, route]) =>
      keep("link", {id, from: this.nodes[from], to: this.nodes[to], colour, law, special, route}))
    this.circuits = (showsCircuits ? circuits : []).map(([id, from, to, paths]) =>
      keep("circuit", {id, from: this.nodes[from], to: this.nodes[to], paths, colour: "var(--accent)"}))
    this.world.classList.toggle("above", this.circuits.length > 0)
    for (const {from, to} of this.links) {
      from.neighbours.push(to)
      to.neighbours.push(from)
    }
    old.forEach((item) => item.shape.remove())
    this.shocks = shocks
    this.fewTerminals = this.nodes.filter(({terminal}) => terminal).length <= 12
    this.setOverlay(this.overlay)
  }

  setOverlay(overlay) {
    this.overlay = overlay
    this.extras = overlay.extras
      .map((extra) => ({...extra, from: this.items.get(extra.from), to: this.items.get(extra.to)}))
      .filter(({from, to}) => from && to)
    this.#spreadParallels()
    this.#paint()
    this.redraw()
  }

  setSelection(keys) {
    this.selection = new Set(keys)
    this.ground.redraw()
    this.#glow()
  }

  fit() {
    const bends = this.links.flatMap(({route}) => route?.flat() ?? []).map(([x, y]) => ({x, y}))
    this.camera.fit([...this.nodes, ...bends], ...this.size)
    this.redraw()
  }

  /** Place everything again before the next frame, or only the `moved` nodes and their links. */
  redrawSoon(moved) {
    cancelAnimationFrame(this.#frame)
    this.#frame = requestAnimationFrame(() => this.redraw(moved))
  }

  redraw(moved) {
    cancelAnimationFrame(this.#frame)
    for (const node of moved ?? this.nodes) node.at = this.camera.toScreen(node.x, node.y)
    if (!moved) this.#chooseSizes()
    for (const node of moved ?? this.nodes) node.shape.setAttribute("d", this.#outline(node))
    for (const link of [...this.links, ...this.circuits, ...this.extras]) {
      if (moved && !moved.has(link.from) && !moved.has(link.to)) continue
      link.pieces = this.#piecesOf(link)
      link.line = link.pieces[0]
      link.shape?.setAttribute("d", link.pieces.map(pathOf).join(""))
    }
    if (!moved) this.ground.redraw()
    this.layers.extras.replaceChildren(...this.extras.map(({line, colour}) => svg("path", {d: pathOf(line), stroke: colour})))
    this.#glow()
    this.#label()
  }

  itemAt(point, kinds = ["node", "link", "circuit"]) {
    const nearest = (items, gap, reach) => {
      let best = null
      for (const item of items) {
        const apart = gap(item)
        if (apart <= reach) [best, reach] = [item, apart]
      }
      return best
    }
    const slack = this.isTouched ? FINGER : 0
    const node = kinds.includes("node") && nearest(this.nodes, ({at}) => distance(point, at), this.radius * 1.4 + 3 + slack)
    const lines = [...this.links, ...this.circuits].filter(({kind}) => kinds.includes(kind))
    const link = nearest(lines, ({pieces}) => Math.min(...pieces.map((line) => distanceToLine(point, line))), REACH + slack)
    if (!node || !link) return node || link || null
    // A link runs right up to its nodes, so beside one it counts from its middle.
    const apart = distance(point, node.at)
    return apart <= this.radius || apart <= distance(point, middleOf(link.line)) ? node : link
  }

  keysInside(polygon) {
    const nodes = this.nodes.filter(({at}) => isInside(at, polygon))
    return [...nodes, ...this.links.filter(({line}) => isInside(middleOf(line), polygon))].map(({key}) => key)
  }

  /** A link is one line, unless its route leaves the map at one edge and comes back at the other. */
  #piecesOf({from, to, bend, route}) {
    if (!route) return [from === to ? loopAt(from.at) : bowed(from.at, to.at, bend)]
    const pieces = route.map((piece) => piece.map((point) => this.camera.toScreen(...point)))
    pieces[0].unshift(from.at)
    pieces.at(-1).push(to.at)
    return pieces
  }

  #spreadParallels() {
    const bundles = new Map()
    for (const link of [...this.links, ...this.extras].filter(({route}) => !route)) {
      const ends = endsOf(link)
      if (!bundles.has(ends)) bundles.set(ends, [])
      bundles.get(ends).push(link)
    }
    for (const bundle of bundles.values())
      bundle.forEach((link, lane) => (link.bend = (lane - (bundle.length - 1) / 2) * sideOf(link)))
    // A circuit is always bowed, so that it hides no link. Those between one pair take the two sides in turn.
    const counts = new Map()
    for (const circuit of this.circuits) {
      const ends = endsOf(circuit), place = counts.get(ends) ?? 0
      counts.set(ends, place + 1)
      circuit.bend = (1 + (place >> 1) * 0.7) * (place % 2 ? -1 : 1) * sideOf(circuit)
    }
  }

  #paint() {
    const {colours, down, highlights, fade} = this.overlay
    const broken = new Set(down)
    this.world.classList.toggle("fading", Boolean(fade))
    const named = new Set([...Object.keys(colours), ...down, ...highlights.flatMap(({keys}) => keys)])
    const recoloured = Object.keys(colours).length > 0
    for (const {key, kind, shape, colour, terminal} of this.items.values()) {
      const own = colours[key] ?? (recoloured ? null : colour)
      const marks = [kind, terminal && "terminal", own && "coloured", broken.has(key) && "down", fade && !named.has(key) && "faded"]
      shape.setAttribute("class", marks.filter(Boolean).join(" "))
      shape.style.setProperty("--own", own ?? "")
    }
  }

  // Marks shrink as the drawing gets dense, and grow back as it is zoomed.
  #chooseSizes() {
    const lengths = this.links.map(({from, to}) => distance(from.at, to.at)).sort((a, b) => a - b)
    const [width, height] = this.size
    const room = (Math.sqrt((width * height) / (this.nodes.length || 1)) * this.camera.scale) / this.camera.fitted
    const spacing = this.nodes.length <= 12 ? 200 : Math.min(room, 1.6 * (lengths[lengths.length >> 2] ?? room))
    this.type = Number(getComputedStyle(this.root).getPropertyValue("--type")) || 1
    this.radius = Math.max(1.4, Math.min(9 * this.type, spacing / 9))
    this.root.style.setProperty("--line", `${Math.max(1, Math.min(3 * this.type, this.radius / 2.6)).toFixed(1)}px`)
  }

  #sizeOf({terminal}) {
    return terminal ? Math.max(this.radius * 1.35, this.fewTerminals ? 10 * this.type : 0) : this.radius
  }

  #outline(node) {
    const [[x, y], size, terminal] = [node.at, this.#sizeOf(node), node.terminal]
    if (terminal) return `M${x} ${y - size}l${size} ${size}l${-size} ${size}l${-size} ${-size}z`
    return `M${x - size} ${y}a${size} ${size} 0 1 0 ${2 * size} 0a${size} ${size} 0 1 0 ${-2 * size} 0z`
  }

  #glow() {
    const glow = (keys, attributes, extra) => {
      const shapes = [...keys].map((key) => this.items.get(key)?.shape.getAttribute("d") ?? "")
      return svg("path", {d: shapes.join(""), "stroke-width": Math.max(5, this.radius * 1.3) + extra, ...attributes})
    }
    // Where shocks overlap, each is a ring round the one before. The widest rings are drawn first.
    const [depths, rings] = [new Map(), Array.from({length: MOST_RINGS}, () => [])]
    const chosenFirst = [...this.shocks].sort((a, b) => this.selection.has(b.key) - this.selection.has(a.key))
    for (const {key, colour, keys} of chosenFirst) {
      const byDepth = rings.map(() => [])
      for (const member of keys) byDepth[depths.set(member, (depths.get(member) ?? -1) + 1).get(member)]?.push(member)
      const style = `stroke: ${glowColour(this.overlay.colours[key] ?? colour, this.selection.has(key) ? 80 : HALO)}`
      byDepth.forEach((members, depth) => members.length && rings[depth].push(glow(members, {style, "data-key": key}, 7 + 8 * depth)))
    }
    this.layers.halos.replaceChildren(...rings.reverse().flat())
    // A few marks in a dense drawing must be wide to be found.
    const highlight = ({keys, colour}) =>
      glow(keys, {style: `stroke: ${glowColour(colour, HIGHLIGHT)}`}, keys.length <= 12 ? Math.max(2, 7 - this.radius) : 1)
    this.layers.highlights.replaceChildren(...this.overlay.highlights.map(highlight))
    this.layers.selection.replaceChildren(glow(this.selection, {}, 0))
  }

  #label() {
    const notes = this.overlay.labels
    // The few nodes that a view points at are named, however crowded the drawing.
    const pointedAt = new Set(this.overlay.highlights.flatMap(({keys}) => (keys.length <= MOST_POINTED_AT ? keys : [])))
    const isStrong = (node) => pointedAt.has(node.key) || (node.terminal && this.fewTerminals)
    const isNamed = (node) => notes[node.key] || isStrong(node)
    const onNode = (node) => ({
      text: notes[node.key] ? `${node.name}: ${notes[node.key]}` : node.name,
      at: node.at,
      clearest: () => clearestAngle(node.at, node.neighbours.map(({at}) => at)),
      gap: this.#sizeOf(node),
      kind: isStrong(node) ? "strong" : "",
      insists: isStrong(node),
    })
    const onLink = (link, text, insists) => ({text, at: middleOf(link.line), kind: "note", insists})
    // Past the cap, only the first nodes would be named, in one corner. Zooming in brings names back.
    const [width, height] = this.size
    const inView = this.nodes.filter(({at: [x, y]}) => x > 0 && y > 0 && x < width && y < height)
    const roomy = !(this.overlay.fade && this.nodes.length > 40) && this.radius >= 2.5 && inView.length <= MOST_LABELS
    const labels = [
      ...this.nodes.filter(isNamed).map(onNode),
      ...this.extras.filter(({label}) => label).map((extra) => onLink(extra, extra.label, true)),
      ...[...this.circuits, ...this.links].filter(({key}) => notes[key]).map((link) => onLink(link, notes[link.key])),
      ...this.nodes.filter((node) => roomy && !isNamed(node)).map(onNode),
      ...this.links.filter((link) => !this.circuits.length && !this.overlay.fade && link.special && link.law && !notes[link.key]).map((link) => onLink(link, shortLaw(link))),
    ]
    // A name may graze a node, but must not hide one of a few diamonds.
    const obstacles = this.nodes.map(({at, terminal}) => [...at, terminal && this.fewTerminals ? 6 : 1])
    this.layers.labels.replaceChildren(...thinnedLabels(labels, obstacles, ...this.size, this.type))
  }
}
