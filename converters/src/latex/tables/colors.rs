//! Colours as `xcolor` and the web typesetters name them.

use radicand_icons::Macros;
use smol_str::{SmolStr, format_smolstr};

/// The `dvipsnames` of `xcolor`, which Wikipedia uses.
const NAMED: &str = "Apricot fbb982 Aquamarine 00b5be Bittersweet c04f17 Black 221e1f Blue 2d2f92 \
    BlueGreen 00b3b8 BlueViolet 473992 BrickRed b6321c Brown 792500 BurntOrange f7921d \
    CadetBlue 74729a CarnationPink f282b4 Cerulean 00a2e3 CornflowerBlue 41b0e4 Cyan 00aeef \
    Dandelion fdbc42 DarkOrchid a4538a Emerald 00a99d ForestGreen 009b55 Fuchsia 8c368c \
    Goldenrod ffdf42 Gray 949698 Green 00a64f GreenYellow dfe674 JungleGreen 00a99a Lavender f49ec4 \
    LimeGreen 8dc73e Magenta ec008c Mahogany a9341f Maroon af3235 Melon f89e7b MidnightBlue 006795 \
    Mulberry a93c93 NavyBlue 006eb8 OliveGreen 3c8031 Orange f58137 OrangeRed ed135a Orchid af72b0 \
    Peach f7965a Periwinkle 7977b8 PineGreen 008b72 Plum 92268f ProcessBlue 00b0f0 Purple 99479b \
    RawSienna 974006 Red ed1b23 RedOrange f26035 RedViolet a1246b Rhodamine ef559f RoyalBlue 0071bc \
    RoyalPurple 613f99 RubineRed ed017d Salmon f69289 SeaGreen 3fbc9d Sepia 671800 SkyBlue 46c5dd \
    SpringGreen c6dc67 Tan da9d76 TealBlue 00aeb3 Thistle d883b7 Turquoise 00b4ce Violet 58429b \
    VioletRed ef58a0 White ffffff WildStrawberry ee2967 Yellow fff200 YellowGreen 98cc70 \
    YellowOrange faa21a";

/// The name under which a colour of the author's is kept among the macros. No command can have it.
pub(crate) fn key(name: &str) -> SmolStr {
    format_smolstr!("color {name}")
}

/// The colour that `value` gives in `model`, as a name or as `#rrggbb`.
pub(crate) fn resolve(model: Option<&str>, value: &str, macros: &Macros) -> Option<SmolStr> {
    let value = value.trim();
    let Some(model) = model.map(str::trim) else {
        return match value.strip_prefix('#') {
            Some(digits) => hexadecimal(digits),
            None => named(value, macros),
        };
    };
    if model == "HTML" {
        return hexadecimal(value);
    }
    let numbers: Option<Vec<f32>> = value.split(',').map(|part| part.trim().parse().ok()).collect();
    let channels = match (model, numbers?.as_slice()) {
        ("rgb", &[red, green, blue]) => [red, green, blue],
        ("RGB", &[red, green, blue]) => [red, green, blue].map(|channel| channel / 255.0),
        ("gray", &[level]) => [level; 3],
        ("cmyk", &[cyan, magenta, yellow, black]) => {
            [cyan, magenta, yellow].map(|ink| 1.0 - ink - black)
        }
        _ => return None,
    };
    let [red, green, blue] = channels.map(|channel| (channel * 255.0).round() as u8);
    Some(format_smolstr!("#{red:02x}{green:02x}{blue:02x}"))
}

fn named(name: &str, macros: &Macros) -> Option<SmolStr> {
    if let Some(defined) = macros.get(&key(name)) {
        return Some(defined.body.clone());
    }
    if let Some(digits) = NAMED.split(' ').skip_while(|word| *word != name).nth(1)
        && name.starts_with(char::is_uppercase)
    {
        return hexadecimal(digits);
    }
    // A mixture such as `red!50` is shown as its first colour.
    let name = name.split('!').next()?;
    let is_name = !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphanumeric());
    hexadecimal(name).filter(|_| name.len() == 6).or_else(|| is_name.then(|| name.into()))
}

fn hexadecimal(digits: &str) -> Option<SmolStr> {
    let repeats = [(3, 2), (6, 1)].into_iter().find(|&(length, _)| length == digits.len())?.1;
    let digit = |digit: char| std::iter::repeat_n(digit.to_ascii_lowercase(), repeats);
    let is_hexadecimal = digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    is_hexadecimal.then(|| std::iter::once('#').chain(digits.chars().flat_map(digit)).collect())
}
