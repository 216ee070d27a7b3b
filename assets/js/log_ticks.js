// The body of a Bokeh ticker for a log axis. Bokeh's own can leave a short axis with one tick, far from the data.
const [low, high] = [cb_data.start, cb_data.end].sort((a, b) => a - b)
if (!(low > 0 && high > low && Number.isFinite(high))) return []
const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))]
const decades = Math.log10(high) - Math.log10(low)
const series = (from, to) => Array.from({length: to - from + 1}, (_, at) => from + at)
if (decades < 0.8) {
  const rough = (high - low) / 6, unit = 10 ** Math.floor(Math.log10(rough))
  const step = unit * [1, 2, 5, 10].find((factor) => factor * unit >= rough)
  return series(Math.ceil(low / step), Math.floor(high / step)).map((count) => count * step)
}
const stride = Math.ceil(decades / 8), factors = decades < 2.2 ? [1, 2, 5] : decades < 3.2 ? [1, 3] : [1]
const powers = series(first, last).filter((power) => power % stride === 0)
return powers.flatMap((power) => factors.map((factor) => Number(`${factor}e${power}`))).filter((tick) => low <= tick && tick <= high)
