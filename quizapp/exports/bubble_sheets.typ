#import "fonts.typ": fonts

// All text arrives as JSON strings, which Typst shows as they are and never reads as markup.
// Lengths arrive in millimetres. The reader relies on them, so nothing here may move a code, square or bubble.
#let doc = json(bytes(sys.inputs.document))
#let (radius, side, code) = (doc.radius * 1mm, doc.square * 1mm, doc.code-side * 1mm)

#set document(title: doc.title)
#set page(width: doc.size.at(0) * 1mm, height: doc.size.at(1) * 1mm, margin: 0mm)
#set text(font: fonts, size: 10pt, lang: "en", region: "IN")
#set par(leading: 0.5em, spacing: 0.6em)

#let at(x, y, body) = place(top + left, dx: x, dy: y, body)
#let around(x, y, width, height, body, side: center) = at(
  x - width / 2, y - height / 2, box(width: width, height: height, align(side + horizon, body)),
)
// On one line, made smaller if it must be.
#let within(width, body) = context {
  let wide = measure(body).width
  if wide <= width { body } else { scale(width / wide * 100%, reflow: true, box(width: wide + 1pt, body)) }
}
#let bubble(fill: none) = circle(radius: radius, stroke: doc.line * 1mm, fill: fill)

#let grids = doc.grids.map(grid => box(width: 100%, height: 100%, {
  for (x, y) in grid.squares { at(x * 1mm - side / 2, y * 1mm - side / 2, square(size: side, fill: black)) }
  for heading in grid.headings {
    for (x, letter) in heading.bubbles.zip(doc.letters) {
      around(x * 1mm, heading.y * 1mm - 0.4mm, 6mm, 4mm, text(size: 9pt, letter))
    }
  }
  for row in grid.rows {
    let (x, y) = (row.rail * 1mm, row.y * 1mm)
    around(x + 6.9mm, y, 8mm, 6mm, side: right, within(8mm, text(size: 9.5pt, weight: "bold", row.label)))
    for across in row.bubbles { at(across * 1mm - radius, y - radius, bubble()) }
    if row.bubbles == () { around(x + 27mm, y, 29mm, 6mm, side: left, text(size: 8pt)[Written answer]) }
  }
}))

#let example(body) = h(0.8mm) + box(baseline: 1.2mm, width: 2 * radius, height: 2 * radius, {
  place(bubble())
  body
})
#let pen(..points) = place(curve(
  stroke: 0.35mm, curve.move(points.pos().first()), ..points.pos().slice(1).map(curve.line),
))
#let advice = [
  Fill one circle for each question, with a dark pen or pencil. #h(1fr)
  Right: #example(place(bubble(fill: black))) #h(3mm)
  Wrong: #example(pen((1mm, 2.3mm), (2mm, 3.6mm), (4.6mm, 0mm)))
  #example(pen((0.6mm, 0.6mm), (4mm, 4mm)) + pen((4mm, 0.6mm), (0.6mm, 4mm)))
  #example(place(center + horizon, circle(radius: 0.6mm, fill: black)))
]

#for sheet in doc.pages {
  page({
    for ((x, y), drawing) in doc.corners.zip(sheet.codes) {
      at(x * 1mm, y * 1mm, image(bytes(drawing), format: "svg", width: code, height: code))
    }
    let (start, room) = (35mm, 140mm)
    at(start, 11mm, within(room, text(size: 9.5pt, doc.school)))
    at(start, 16.5mm, within(room, text(size: 13pt, weight: "bold", doc.title)))
    at(start, 25mm, within(room, text(size: 12pt, {
      strong(sheet.name)
      if sheet.roll != "" [#h(6mm) Roll #strong(sheet.roll)]
      if sheet.set != "" [#h(6mm) #box(stroke: 0.9pt, outset: (x: 4pt, y: 4pt), radius: 2pt, strong(sheet.set))]
    })))
    at(11mm, 37mm, block(width: 188mm, advice))
    at(0mm, 0mm, grids.at(sheet.grid))
    at(start, 271mm, block(width: room, text(size: 9pt)[
      #if sheet.set == "" [Check that this sheet has your name.] else [
        Check that this sheet has your name, and the same set as your question paper.
      ]
      To change an answer, rub it out or cross it out, then fill the new circle. Do not fold this sheet. Do not
      write on the black squares or the four codes.

      #if sheet.of > 1 { strong[Page #sheet.number of #sheet.of] }
    ]))
  })
}
