// A figure, with `unit` as the length of one of its own units. The labels are set here, because text inside
// an SVG loses the shaping of Indian scripts and the fonts' fallbacks.
#let drawn(figure, unit) = block(width: figure.width * unit, height: figure.height * unit, breakable: false, {
  place(image(bytes(figure.shapes), format: "svg", width: 100%, height: 100%))
  // With these edges a line's middle is where the page's SVG has it, whichever font draws it.
  set text(size: figure.text-size * unit, top-edge: 0.7em, bottom-edge: "baseline")
  let room = 2 * figure.width * unit
  for (x, y, words, anchor, bold) in figure.labels {
    let (side, share) = (start: (left, 0), middle: (center, 0.5), end: (right, 1)).at(anchor)
    place(dx: x * unit - share * room, dy: (y - 0.35 * figure.text-size) * unit, box(
      width: room, align(side, text(weight: if bold { "bold" } else { "regular" }, words)),
    ))
  }
})
