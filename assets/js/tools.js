import {svg} from "./dom.js"
import {distance, pathOf} from "./geometry.js"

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

  function moving(nodes, start) {
    const origins = nodes.map(({id, x, y}) => ({key: `node:${id}`, id, x, y}))
    const placesAt = (point) => {
      const [dx, dy] = [(point[0] - start[0]) / scene.camera.scale, (start[1] - point[1]) / scene.camera.scale]
      return origins.map(({key, id, x, y}) => ({key, id, x: x + dx, y: y + dy}))
    }
    const move = (point) => {
      const known = placesAt(point).filter(({key}) => scene.items.has(key))
      scene.redrawSoon(new Set(known.map(({key, x, y}) => Object.assign(scene.items.get(key), {x, y}))))
    }
    return {move, end: (point) => send({do: "move", places: placesAt(point).map(({id, x, y}) => [id, x, y])})}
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

  const circling = (centre) => ({
    move: (point) => sketch(svg("circle", {class: "area", cx: centre[0], cy: centre[1], r: distance(centre, point)})),
    end: (point) => send({do: "pick", keys: scene.keysTouching(centre, distance(centre, point))}),
  })

  const selectedNodes = () => scene.nodes.filter(({key}) => scene.selection.has(key))

  const tools = {
    select: {
      label: "Select", icon: "near_me", shortcut: "s",
      hint: "Click or lasso to select, with Shift to add. Drag a node to move it. Scroll to zoom.",
      click: (item, _point, adding) => (item ? toggle(item.key, adding) : adding || select([])),
      drag: (item, start, adding) =>
        item?.kind === "node" ? moving(scene.selection.has(item.key) ? selectedNodes() : [item], start) : lasso(start, adding),
    },
    draw: {
      label: "Draw", icon: "edit", shortcut: "d",
      hint: "Click empty space to add a node. Drag from one node to another to link them.",
      click: (item, point, adding) =>
        item ? toggle(item.key, adding) : send({do: "add_node", at: scene.camera.toPlane(point)}),
      drag: (item) => (item?.kind === "node" ? linking(item) : null),
    },
    terminals: {
      label: "Terminals", icon: "flag", shortcut: "t", kinds: ["node"],
      hint: "Click the sites that must stay in contact. Click one again to drop it.",
      click: (item) => item && send({do: "terminals", keys: [item.key]}),
    },
    pan: {label: "Pan", icon: "pan_tool", shortcut: "p", kinds: [], hint: "Drag to pan. Scroll to zoom."},
  }

  const pickTool = ({label, hint, shape, kinds}) => ({
    label, hint, kinds, icon: shape === "circle" ? "radar" : "ads_click",
    click: (item) => shape === "click" && item && send({do: "pick", keys: [item.key]}),
    drag: (_item, start) => (shape === "circle" ? circling(start) : null),
  })

  return {tools, pickTool, select, toggle, moving, selectedNodes}
}
