//! The names of colours.

/// The `0xrrggbb` value of a name. TeX's names are capitalised, and differ from those of CSS.
pub(crate) fn named(name: &str) -> Option<u32> {
    let exact = DVIPS.iter().find(|row| row.0 == name);
    let loose = || CSS.iter().chain(DVIPS).find(|row| row.0.eq_ignore_ascii_case(name));
    exact.or_else(loose).map(|row| row.1)
}

#[rustfmt::skip]
const DVIPS: &[(&str, u32)] = &[
    ("Apricot", 0xfbb982), ("Aquamarine", 0x00b5be), ("Bittersweet", 0xc04f17), ("Blue", 0x2d2f92),
    ("BlueGreen", 0x00b3b8), ("BlueViolet", 0x473992), ("BrickRed", 0xb6321c), ("Brown", 0x792500),
    ("BurntOrange", 0xf7921d), ("CadetBlue", 0x74729a), ("CarnationPink", 0xf282b4),
    ("Cerulean", 0x00a2e3), ("CornflowerBlue", 0x41b0e4), ("Cyan", 0x00aeef),
    ("Dandelion", 0xfdbc42), ("DarkOrchid", 0xa4538a), ("Emerald", 0x00a99d),
    ("ForestGreen", 0x009b55), ("Fuchsia", 0x8c368c), ("Goldenrod", 0xffdf42), ("Gray", 0x949698),
    ("Green", 0x00a64f), ("GreenYellow", 0xdfe674), ("JungleGreen", 0x00a99a),
    ("Lavender", 0xf49ec4), ("LimeGreen", 0x8dc73e), ("Magenta", 0xec008c), ("Mahogany", 0xa9341f),
    ("Maroon", 0xaf3235), ("Melon", 0xf89e7b), ("MidnightBlue", 0x006795), ("Mulberry", 0xa93c93),
    ("NavyBlue", 0x006eb8), ("OliveGreen", 0x3c8031), ("Orange", 0xf58137), ("OrangeRed", 0xed135a),
    ("Orchid", 0xaf72b0), ("Peach", 0xf7965a), ("Periwinkle", 0x7977b8), ("PineGreen", 0x008b72),
    ("Plum", 0x92268f), ("ProcessBlue", 0x00b0f0), ("Purple", 0x99479b), ("RawSienna", 0x974006),
    ("Red", 0xed1b23), ("RedOrange", 0xf26035), ("RedViolet", 0xa1246b), ("Rhodamine", 0xef559f),
    ("RoyalBlue", 0x0071bc), ("RoyalPurple", 0x613f99), ("RubineRed", 0xed017d),
    ("Salmon", 0xf69289), ("SeaGreen", 0x3fbc9d), ("Sepia", 0x671800), ("SkyBlue", 0x46c5dd),
    ("SpringGreen", 0xc6dc67), ("Tan", 0xda9d76), ("TealBlue", 0x00aeb3), ("Thistle", 0xd883b7),
    ("Turquoise", 0x00b4ce), ("Violet", 0x58429b), ("VioletRed", 0xef58a0),
    ("WildStrawberry", 0xee2967), ("Yellow", 0xfff200), ("YellowGreen", 0x98cc70),
    ("YellowOrange", 0xfaa21a),
];

#[rustfmt::skip]
const CSS: &[(&str, u32)] = &[
    ("aliceblue", 0xf0f8ff), ("antiquewhite", 0xfaebd7), ("aqua", 0x00ffff),
    ("aquamarine", 0x7fffd4), ("azure", 0xf0ffff), ("beige", 0xf5f5dc), ("bisque", 0xffe4c4),
    ("black", 0x000000), ("blanchedalmond", 0xffebcd), ("blue", 0x0000ff), ("blueviolet", 0x8a2be2),
    ("brown", 0xa52a2a), ("burlywood", 0xdeb887), ("cadetblue", 0x5f9ea0), ("chartreuse", 0x7fff00),
    ("chocolate", 0xd2691e), ("coral", 0xff7f50), ("cornflowerblue", 0x6495ed),
    ("cornsilk", 0xfff8dc), ("crimson", 0xdc143c), ("cyan", 0x00ffff), ("darkblue", 0x00008b),
    ("darkcyan", 0x008b8b), ("darkgoldenrod", 0xb8860b), ("darkgray", 0xa9a9a9),
    ("darkgreen", 0x006400), ("darkgrey", 0xa9a9a9), ("darkkhaki", 0xbdb76b),
    ("darkmagenta", 0x8b008b), ("darkolivegreen", 0x556b2f), ("darkorange", 0xff8c00),
    ("darkorchid", 0x9932cc), ("darkred", 0x8b0000), ("darksalmon", 0xe9967a),
    ("darkseagreen", 0x8fbc8f), ("darkslateblue", 0x483d8b), ("darkslategray", 0x2f4f4f),
    ("darkturquoise", 0x00ced1), ("darkviolet", 0x9400d3), ("deeppink", 0xff1493),
    ("deepskyblue", 0x00bfff), ("dimgray", 0x696969), ("dodgerblue", 0x1e90ff),
    ("firebrick", 0xb22222), ("floralwhite", 0xfffaf0), ("forestgreen", 0x228b22),
    ("fuchsia", 0xff00ff), ("gainsboro", 0xdcdcdc), ("ghostwhite", 0xf8f8ff), ("gold", 0xffd700),
    ("goldenrod", 0xdaa520), ("gray", 0x808080), ("green", 0x008000), ("greenyellow", 0xadff2f),
    ("grey", 0x808080),
    ("honeydew", 0xf0fff0), ("hotpink", 0xff69b4), ("indianred", 0xcd5c5c), ("indigo", 0x4b0082),
    ("ivory", 0xfffff0), ("khaki", 0xf0e68c), ("lavender", 0xe6e6fa), ("lavenderblush", 0xfff0f5),
    ("lawngreen", 0x7cfc00), ("lemonchiffon", 0xfffacd), ("lightblue", 0xadd8e6),
    ("lightcoral", 0xf08080), ("lightcyan", 0xe0ffff), ("lightgray", 0xd3d3d3),
    ("lightgreen", 0x90ee90), ("lightgrey", 0xd3d3d3), ("lightpink", 0xffb6c1),
    ("lightsalmon", 0xffa07a), ("lightseagreen", 0x20b2aa), ("lightskyblue", 0x87cefa),
    ("lightslategray", 0x778899), ("lightsteelblue", 0xb0c4de), ("lightyellow", 0xffffe0),
    ("lime", 0x00ff00), ("limegreen", 0x32cd32), ("linen", 0xfaf0e6), ("magenta", 0xff00ff),
    ("maroon", 0x800000), ("mediumaquamarine", 0x66cdaa), ("mediumblue", 0x0000cd),
    ("mediumorchid", 0xba55d3), ("mediumpurple", 0x9370db), ("mediumseagreen", 0x3cb371),
    ("mediumslateblue", 0x7b68ee), ("mediumspringgreen", 0x00fa9a), ("mediumturquoise", 0x48d1cc),
    ("mediumvioletred", 0xc71585), ("midnightblue", 0x191970), ("mintcream", 0xf5fffa),
    ("mistyrose", 0xffe4e1), ("moccasin", 0xffe4b5), ("navajowhite", 0xffdead), ("navy", 0x000080),
    ("oldlace", 0xfdf5e6), ("olive", 0x808000), ("olivedrab", 0x6b8e23), ("orange", 0xffa500),
    ("orangered", 0xff4500), ("orchid", 0xda70d6), ("palegoldenrod", 0xeee8aa),
    ("palegreen", 0x98fb98), ("paleturquoise", 0xafeeee), ("palevioletred", 0xdb7093),
    ("papayawhip", 0xffefd5), ("peachpuff", 0xffdab9), ("peru", 0xcd853f), ("pink", 0xffc0cb),
    ("plum", 0xdda0dd), ("powderblue", 0xb0e0e6), ("purple", 0x800080), ("red", 0xff0000),
    ("rosybrown", 0xbc8f8f), ("royalblue", 0x4169e1), ("saddlebrown", 0x8b4513),
    ("salmon", 0xfa8072), ("sandybrown", 0xf4a460), ("seagreen", 0x2e8b57), ("seashell", 0xfff5ee),
    ("sienna", 0xa0522d), ("silver", 0xc0c0c0), ("skyblue", 0x87ceeb), ("slateblue", 0x6a5acd),
    ("slategray", 0x708090), ("snow", 0xfffafa), ("springgreen", 0x00ff7f), ("steelblue", 0x4682b4),
    ("tan", 0xd2b48c), ("teal", 0x008080), ("thistle", 0xd8bfd8), ("tomato", 0xff6347),
    ("turquoise", 0x40e0d0), ("violet", 0xee82ee), ("wheat", 0xf5deb3), ("white", 0xffffff),
    ("whitesmoke", 0xf5f5f5), ("yellow", 0xffff00), ("yellowgreen", 0x9acd32),
];
