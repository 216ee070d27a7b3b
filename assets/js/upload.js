import {html, icon} from "./dom.js"

const PIECE_BYTES = 2 ** 21 // far below the size of message at which the server drops the connection

const base64Of = (blob) =>
  new Promise((resolve, reject) => {
    const reader = Object.assign(new FileReader(), {onload: () => resolve(reader.result.split(",")[1] ?? ""), onerror: reject})
    reader.readAsDataURL(blob)
  })

export function render({model}) {
  const {most, label: words, isMain} = JSON.parse(model.state)
  const label = html("span", {}, words)

  async function send(file) {
    const {name, size} = file
    // The server refuses a file that is too large by its size alone, so none of that is sent.
    const length = size > most ? 0 : size
    label.textContent = "Uploading…"
    try {
      for (let start = 0; start === 0 || start < length; start += PIECE_BYTES)
        model.send_msg({name, size, start, piece: await base64Of(file.slice(start, Math.min(length, start + PIECE_BYTES)))})
    } catch {
      model.send_msg({unreadable: name})
    }
    label.textContent = words
    picker.value = ""
  }

  const picker = html("input", {type: "file", hidden: "", "aria-label": words, onchange: () => picker.files.length && send(picker.files[0])})
  const ondragover = (event) => event.preventDefault()
  const ondrop = (event) => {
    event.preventDefault()
    if (event.dataTransfer.files.length) send(event.dataTransfer.files[0])
  }
  return html("div", {}, picker,
    html("button", {class: isMain ? "primary" : "link", onclick: () => picker.click(), ondragover, ondrop}, isMain && icon("upload_file"), label))
}
