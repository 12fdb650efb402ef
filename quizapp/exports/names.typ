// Names alone, to learn whether the fonts can print them.
#import "fonts.typ": fonts

#set text(font: fonts, lang: "en", region: "IN")
#for name in json(bytes(sys.inputs.document)).names { par[#name #strong(name)] }
