#import "fonts.typ": fonts, maths-font

// All text arrives as JSON strings, which Typst shows as they are and never reads as markup.
#let doc = json(bytes(sys.inputs.document))

#set document(title: doc.title)
#set page(paper: "a4", margin: (x: 15mm, top: 14mm, bottom: 17mm), footer-descent: 35%)
#set text(font: fonts, size: 10pt, lang: "en", region: "IN")
#set par(leading: 0.6em, spacing: 0.7em)
#set table(stroke: 0.4pt, inset: (x: 3pt, y: 3.5pt))
// Figures and words in a formula match the text around it; the maths font draws the rest.
#show math.equation: set text(
  font: ((name: "Noto Sans", covers: regex("[0-9A-Za-z.,%₹+−×÷=<>:/¼-¾⅐-⅞]")), maths-font, "Noto Sans"),
)

// Odd pieces are fractions such as 1/9, set to match ½ and ⅔.
#let prose(pieces) = if type(pieces) == str { pieces } else {
  for (i, piece) in pieces.enumerate() { if calc.odd(i) { box(text(fractions: true, piece)) } else { piece } }
}

#let walk(node) = {
  let kind = node.at(0)
  let first = node.at(1)
  if kind == "number" or kind == "words" { [#first] }
  else if kind == "sign" { if first.clusters().len() == 1 { [#symbol(first)] } else { math.class("relation", first) } }
  else if kind == "letter" { text(font: "Noto Sans", box(emph(first))) }
  else if kind == "row" { first.map(walk).join() }
  else if kind == "brackets" { math.lr($paren.l #walk(first) paren.r$.body) }
  else if kind == "fraction" { math.frac(walk(first), walk(node.at(2))) }
  else if kind == "power" { math.attach(walk(first), tr: walk(node.at(2))) }
  else if kind == "subscript" { math.attach(walk(first), br: walk(node.at(2))) }
  else if kind == "fenced" {
    let (open, close) = node.at(2).clusters()
    math.lr([#math.class("opening", symbol(open))#walk(first)#math.class("closing", symbol(close))])
  }
  else if kind == "mixed" { [#first#math.frac([#node.at(2)], [#node.at(3)])] }
  else if kind == "recurring" { [#first#math.overline([#node.at(2)])] }
  else if kind == "applied" { math.class("large", math.scripts(walk(first))) + walk(node.at(2)) }
  else if node.at(2) == none { math.sqrt(walk(first)) }
  else { math.root(walk(node.at(2)), walk(first)) }
}

// Each term is full size, and a long line of working may break between terms.
#let formula(node) = {
  let terms = if node.at(0) == "row" { node.at(1) } else { (node,) }
  set text(top-edge: "bounds", bottom-edge: "bounds")
  math.equation(terms.map(term => {
    if term.at(0) in ("sign", "number", "words") { walk(term) } else { math.display(walk(term)) }
  }).join())
}

#let shown(option) = if option.formula == none { prose(option.text) } else { formula(option.formula) }

#let footer(left, pages) = context text(size: 8pt, grid(
  columns: (1fr, auto), column-gutter: 2em, left, pages(),
))

#let page-of-set(end) = () => [Page #counter(page).get().first() of #counter(page).at(end).first()]

#let blank(label, filled) = grid(
  columns: (auto, 1fr), column-gutter: 4pt, align: bottom, pad(bottom: 2.5pt, label),
  block(width: 100%, stroke: (bottom: 0.4pt), inset: (bottom: 2.5pt), strong(filled)),
)

#let masthead(label) = grid(
  columns: (1fr, auto), column-gutter: 1em, align: (left, right + horizon),
  {
    if doc.school != "" { block(below: 9pt, text(size: 10.5pt, doc.school)) }
    text(size: 15pt, weight: "bold", doc.title)
  },
  if label != "" { box(stroke: 0.9pt, inset: (x: 8pt, y: 6pt), radius: 2pt, text(size: 12pt, strong(label))) },
)

#let numbered(number, body, breakable: false, gap: 11pt) = block(breakable: breakable, above: gap, grid(
  columns: (if number < 100 { 2.1em } else { 2.7em }, 1fr), strong[#number.], body,
))

#let ask(number, question) = numbered(number, {
  prose(question.text)
  if question.options.len() > 0 {
    block(above: 7pt, grid(
      columns: (1fr,) * question.across, row-gutter: 6pt, column-gutter: 6pt, align: horizon,
      ..question.options.map(option => par(hanging-indent: 1.7em, box(width: 1.7em, option.label) + shown(option))),
    ))
  }
  if doc.space > 0 { block(height: doc.space * 1mm, spacing: 0pt) }
  if question.options.len() == 0 {
    block(above: 10pt, width: 100%, align(right)[Answer #box(width: 45mm, stroke: (bottom: 0.4pt), height: 1pt)])
  }
})

// A fraction cannot break, so one that is wider than the column is shrunk to fit.
#let fitted(node) = layout(room => {
  let terms = if node.at(0) == "row" { node.at(1) } else { (node,) }
  let widest = calc.max(..terms.map(term => measure(formula(term)).width))
  text(size: calc.min(1, 0.9 * room.width / widest) * 1em, formula(node))
})

#let steps(list) = for (say, working, wide) in list {
  if wide { par(prose(say)) + fitted(working) }
  else if working == none { par(prose(say)) }
  else { par(prose(say) + " " + h(0.4em, weak: true) + box(formula(working))) }
}

#let solve(number, question) = numbered(number, breakable: question.long, gap: 13pt, {
  par(prose(question.text))
  par[*Answer:* #strong[#question.answer.label #shown(question.answer)]]
  steps(question.steps)
  if question.table != none {
    set text(size: 7.5pt)
    // One cell holds a whole column of figures: a cell for each figure took a third of the key's time.
    let (headers, figures) = question.table
    table(columns: headers.len(), align: right, ..headers.map(strong), ..figures)
  }
  if question.shortcut.len() > 0 {
    block(sticky: true)[*Shortcut*]
    steps(question.shortcut)
  }
  if question.marking.len() > 0 {
    block(stroke: (left: 0.6pt), inset: (left: 5pt, y: 1pt), {
      question.marking.map(each => [#each.label #shown(each) — #emph(each.note)]).join(linebreak())
    })
  }
})

#if doc.answers != none {
  set page(footer: footer([#doc.title · Key], page-of-set(<answers>)))
  masthead("Key")
  let (headers, rows, lines) = doc.answers
  let across = rows.first().len() - 1
  set text(size: 8pt)
  let cells = rows.enumerate().map(((i, row)) => {
    if calc.rem(i, lines) == 0 {
      (table.hline(stroke: 0.8pt), table.cell(rowspan: lines, breakable: lines > 20, strong(row.first())))
    }
    row.slice(1).map(cell => [#prose(cell)])
  })
  block(above: 12pt, table(
    columns: (doc.caption-width * 1em, ..(1fr,) * across),
    align: (x, _) => horizon + if x > 0 and lines == 1 { center } else { left },
    inset: (x: 2pt, y: 4pt),
    ..if headers.len() > 0 { (table.header(..headers.map(strong)),) },
    ..cells.flatten(),
  ))
  [#metadata(none) <answers>]
}

#for (index, each) in doc.sets.enumerate() {
  let end = label("end-" + str(index))
  let named = (doc.title, if doc.solutions { "Solutions" } else { "" }, each.caption).filter(part => part != "")
  if doc.two-sided { pagebreak(weak: true, to: "odd") }
  page(columns: if doc.solutions { 2 } else { 1 }, footer: footer(named.join(" · "), page-of-set(end)), {
    counter(page).update(1)
    if doc.solutions {
      set text(size: 8.5pt)
      place(top, scope: "parent", float: true, clearance: 10pt, block(
        width: 100%, stroke: (bottom: 0.6pt), inset: (bottom: 6pt), text(size: 12pt, strong(named.slice(1).join(" · "))),
      ))
      for (i, question) in each.questions.enumerate() { solve(i + 1, question) }
    } else {
      masthead(each.label)
      block(above: 16pt, grid(
        columns: (5fr, 2.2fr, 2.2fr), column-gutter: 10pt, align: bottom,
        blank[Name][#each.name], blank[Roll no.][#each.roll], blank[Date][],
      ))
      if doc.instructions != "" { block(above: 9pt, text(size: 9pt, doc.instructions)) }
      if each.advice != "" { block(above: 9pt, text(size: 9pt, each.advice)) }
      block(above: 9pt, line(length: 100%, stroke: 0.9pt))
      for (i, question) in each.questions.enumerate() { ask(i + 1, question) }
    }
    [#metadata(none)#end]
  })
}
