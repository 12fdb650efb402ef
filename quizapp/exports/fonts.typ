#let scripts = (
  "Devanagari", "Bengali", "Gujarati", "Gurmukhi", "Kannada", "Malayalam", "Oriya", "Tamil", "Telugu", "Arabic",
).map(name => "Noto Sans " + name)
#let maths-font = "New Computer Modern Math"
// In running text the maths font hangs its root signs below the line.
#let roots = (name: "DejaVu Sans Mono", covers: regex("[√∛∜]"))
#let fonts = (roots, "Noto Sans", ..scripts, maths-font)
