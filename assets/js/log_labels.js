// The body of a Bokeh formatter for a log axis: 10⁻⁹ or 2×10⁻⁹, and plain numbers where all are near 1.
const short = Number(tick.toPrecision(6))
if (ticks.every((each) => each >= 0.01 && each <= 1000)) return `${short}`
const [factor, power] = short.toExponential().split("e")
const raised = [...`${Number(power)}`].map((sign) => (sign === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[sign])).join("")
return `${factor === "1" ? "" : `${factor}×`}10${raised}`
