import {watchConnection} from "./connection.js"
import {html, icon} from "./dom.js"
import {saveBlob, savePicture} from "./pictures.js"

const MARGIN = 12

export function render({model}) {
  const toast = html("div", {class: "toast", popover: "manual", role: "alert"})
  const dismiss = () => toast.togglePopover(false)
  let [fading, isEnlarged] = [null, false]

  function notify({text, error, lasting, button = ["Close", dismiss]}) {
    clearTimeout(fading)
    dismiss() // shown afresh, it lies above any dialog
    Object.assign(toast, {lasting}).classList.toggle("error", error)
    toast.replaceChildren(icon(error ? "error_outline" : "info"), html("span", {}, text), html("button", {onclick: button[1]}, button[0]))
    toast.togglePopover(true)
    if (!lasting) fading = setTimeout(dismiss, 3000 + 50 * text.length)
  }

  const download = ({name, data}) => saveBlob(name, new Blob([Uint8Array.from(atob(data), (letter) => letter.charCodeAt(0))]))

  async function figure({item, stem, kind}) {
    const stage = html("div", {style: "position: fixed; left: -9000px; top: 0; width: 2000px"})
    document.body.append(stage)
    const [plot] = (await Bokeh.embed.embed_item(item, stage)).roots
    await plot.ready
    const text = plot.export("svg").ctx.get_serialized_svg(true)
    const picture = new DOMParser().parseFromString(text, "image/svg+xml").documentElement
    plot.remove()
    // Bokeh leaves a wide blank beyond a legend at the side.
    stage.replaceChildren(picture)
    const ends = [...picture.querySelectorAll("text")].map((words) => words.getBoundingClientRect().right - picture.getBoundingClientRect().left)
    const width = Math.min(picture.getAttribute("width"), Math.ceil(Math.max(...ends)) + MARGIN) + MARGIN
    const height = Number(picture.getAttribute("height")) + 2 * MARGIN
    stage.remove()
    const look = {width, height, viewBox: `${-MARGIN} ${-MARGIN} ${width} ${height}`, style: "background: white; image-rendering: pixelated"}
    for (const [name, value] of Object.entries(look)) picture.setAttribute(name, value)
    await savePicture(picture, stem, kind)
  }

  // The card fills the window by itself. Where the browser allows it, the window fills the screen.
  function enlarge({on}) {
    isEnlarged = on
    if (on) document.documentElement.requestFullscreen?.().catch(() => {})
    else if (document.fullscreenElement) document.exitFullscreen()
  }

  const reveal = () => dispatchEvent(new Event("relgui-reveal"))
  const errands = {notify, download, figure, enlarge, reveal, dismiss: () => toast.lasting || dismiss()}
  model.on("msg:custom", (message) => errands[message.do](message))
  addEventListener("relgui-notice", ({detail}) => (detail ? notify(detail) : dismiss()))
  document.addEventListener("fullscreenchange", () => isEnlarged && !document.fullscreenElement && model.send_msg("escape"))
  document.addEventListener("keydown", ({key}) => isEnlarged && key === "Escape" && model.send_msg("escape"))
  const connection = watchConnection(model)
  errands.pong = connection.heard
  return html("div", {}, toast, connection.element)
}
