// A page for each figure, of the figure's own size.
#import "figure.typ": drawn
#import "fonts.typ": fonts

#set text(font: fonts, lang: "en", region: "IN")
#for figure in json(bytes(sys.inputs.document)).figures {
  page(width: figure.width * 1pt, height: figure.height * 1pt, margin: 0pt, fill: white, drawn(figure, 1pt))
}
