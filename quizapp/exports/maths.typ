// The maths tree, and sentences that hold it.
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
  set text(style: "normal", top-edge: "bounds", bottom-edge: "bounds")
  math.equation(terms.map(term => {
    if term.at(0) in ("sign", "number", "words") { walk(term) } else { math.display(walk(term)) }
  }).join())
}

// What a line cannot break inside.
#let atoms(node) = {
  if node.at(0) == "row" { node.at(1).map(atoms).sum(default: ()) }
  else if node.at(0) in ("brackets", "fenced") { atoms(node.at(1)) }
  else { (node,) }
}

// A fraction cannot break, so one that is wider than its room is shrunk to fit.
#let fitted(node, room) = context {
  let widest = calc.max(1pt, ..atoms(node).map(term => measure(formula(term)).width))
  text(size: calc.min(1, 0.95 * room / widest) * 1em, formula(node))
}

// A small fraction such as 1/9 is set to match ½ and ⅔.
#let sentence(pieces, room) = if type(pieces) == str { pieces } else {
  for piece in pieces {
    if type(piece) == str { piece }
    else if "fraction" in piece { box(text(fractions: true, piece.fraction)) }
    else if piece.short { box(formula(piece.formula)) }
    else if piece.wide { fitted(piece.formula, room) }
    else { formula(piece.formula) }
  }
}
