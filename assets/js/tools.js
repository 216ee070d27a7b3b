import {svg} from "./dom.js"
import {distance, pathOf} from "./geometry.js"

const SNAP_PIXELS = 5, MOST_SNAPPED_TO = 60
const DOUBLE_CLICK_MS = 600, DOUBLE_CLICK_PIXELS = 20

// A tool says what a click does, and may turn a drag into {move(point), end(point)}. Other drags pan.
// Python hears of a gesture once, on release.

export function makeTools(scene, send) {
  const sketch = (...shapes) => scene.layers.sketch.replaceChildren(...shapes)

  function select(keys) {
    scene.setSelection(keys)
    send({do: "select", keys: [...scene.selection]})
  }

  function toggle(key, adding) {
    const kept = adding ? [...scene.selection] : []
    select(kept.includes(key) ? kept.filter((other) => other !== key) : [...kept, key])
  }

  /** The first node snaps into line with those near it that stay, unless the drag is `free`. */
  function moving(nodes, start) {
    const origins = nodes.map(({id, x, y}) => ({key: `node:${id}`, id, x, y}))
    const [first, moved] = [nodes[0].at, new Set(nodes)]
    const still = scene.nodes.filter((node) => !moved.has(node))
      .sort((a, b) => distance(a.at, first) - distance(b.at, first)).slice(0, scene.radius > 4 ? MOST_SNAPPED_TO : 0)
    const placesAt = (point, free) => {
      const landing = [0, 1].map((axis) => first[axis] + point[axis] - start[axis])
      const guides = [0, 1].map((axis) => !free && still.find(({at}) => Math.abs(at[axis] - landing[axis]) <= SNAP_PIXELS))
      const [x, y] = scene.camera.toPlane(landing).map((value, axis) => (guides[axis] ? guides[axis]["xy"[axis]] : value))
      sketch(...guides.filter(Boolean).map(({at}) => svg("path", {class: "guide", d: pathOf([at, scene.camera.toScreen(x, y)])})))
      return origins.map((origin) => ({...origin, x: x + (origin.x - origins[0].x), y: y + (origin.y - origins[0].y)}))
    }
    const show = (places) => {
      const known = places.filter(({key}) => scene.items.has(key))
      scene.redrawSoon(new Set(known.map(({key, x, y}) => Object.assign(scene.items.get(key), {x, y}))))
    }
    return {
      move: (point, free) => show(placesAt(point, free)),
      end: (point, free) => send({do: "move", places: placesAt(point, free).map(({id, x, y}) => [id, x, y])}),
      abandon: () => show(origins),
    }
  }

  function lasso(start, adding) {
    const polygon = [start]
    const outline = () => {
      // A straight drag encloses nothing, so it stands for the box that it spans.
      const [[left, top], [right, bottom]] = [start, polygon.at(-1)]
      const travelled = polygon.reduce((sum, point, i) => sum + (i ? distance(point, polygon[i - 1]) : 0), 0)
      const straight = travelled < 1.12 * distance(start, polygon.at(-1))
      return straight ? [start, [right, top], [right, bottom], [left, bottom]] : polygon
    }
    return {
      move: (point) => {
        polygon.push(point)
        sketch(svg("path", {class: "area", d: pathOf(outline()) + "z"}))
      },
      end: () => select([...(adding ? scene.selection : []), ...scene.keysInside(outline())]),
    }
  }

  function linking(from) {
    const endAt = (point) => scene.itemAt(point, ["node"])
    return {
      move: (point) => sketch(svg("path", {class: "band", d: pathOf([from.at, endAt(point)?.at ?? point])})),
      end: (point) => {
        const to = endAt(point)
        if (!to) send({do: "add_node", at: scene.camera.toPlane(point), linked_to: from.id})
        else if (to !== from) send({do: "add_link", source: from.id, target: to.id})
      },
    }
  }

  // The second half of a double click comes before the first one's node is there to be hit.
  let lastAdded = {point: [0, 0], time: -Infinity}
  function addNode(point) {
    if (performance.now() - lastAdded.time < DOUBLE_CLICK_MS && distance(point, lastAdded.point) < DOUBLE_CLICK_PIXELS) return
    lastAdded = {point, time: performance.now()}
    send({do: "add_node", at: scene.camera.toPlane(point)})
  }

  const circling = (centre) => ({
    move: (point) => sketch(svg("circle", {class: "area", cx: centre[0], cy: centre[1], r: distance(centre, point)})),
    end: (point) => send({do: "circle", points: [centre, point].map((each) => scene.camera.toPlane(each))}),
  })

  const selectedNodes = () => scene.nodes.filter(({key}) => scene.selection.has(key))

  const tools = {
    select: {
      label: "Select", icon: "near_me", shortcut: "s", renames: true,
      hint: "Click or lasso to select. Drag to move. Press ? for more.",
      click: (item, point, adding) => {
        const key = (item ?? scene.ground.regionAt(point))?.key
        return key ? toggle(key, adding) : adding || select([])
      },
      drag: (item, start, adding) =>
        scene.ground.drag(start, item, send) ??
        (item?.kind === "node" ? moving(scene.selection.has(item.key) ? [item, ...selectedNodes().filter((node) => node !== item)] : [item], start) : lasso(start, adding)),
    },
    draw: {
      label: "Draw", icon: "edit", shortcut: "d", renames: true,
      hint: "Click to add a node. Drag between nodes to link them.",
      click: (item, point, adding) => (item ? toggle(item.key, adding) : addNode(point)),
      drag: (item) => (item?.kind === "node" ? linking(item) : null),
    },
    // The question gives it its label and its hint.
    role: {icon: "flag", shortcut: "t", kinds: ["node"], click: (item) => item && send({do: "toggle_role", keys: [item.key]})},
    pan: {label: "Pan", icon: "pan_tool", shortcut: "p", kinds: [], hint: "Drag to pan. Scroll or pinch to zoom."},
  }

  const pickTool = ({label, hint, shape, kinds}) => ({
    label, hint, kinds, icon: shape === "circle" ? "radar" : "ads_click",
    click: (item) => shape === "click" && item && send({do: "pick", keys: [item.key]}),
    drag: (_item, start) => (shape === "circle" ? circling(start) : null),
  })

  return {tools, pickTool, select, toggle, moving, selectedNodes}
}
