//! The commands that stand for one character.
//!
//! An entry is the character and then its names. The first name that a character has, from the top
//! of the file, is the one that is written when the author chose none.

use radicand_model::Class::{self, *};

/// Symbols of one spacing class, under their heading in the palette.
pub(super) struct Section {
    pub(super) category: &'static str,
    pub(super) class: Class,
    entries: &'static str,
}

impl Section {
    /// Each character with each of its names.
    pub(super) fn entries(&self) -> impl Iterator<Item = (char, &'static str)> {
        entries(self.entries)
    }
}

pub(super) fn entries(list: &'static str) -> impl Iterator<Item = (char, &'static str)> {
    list.split(", ").flat_map(|entry| {
        let mut words = entry.split_ascii_whitespace();
        let character = words.next().and_then(|word| word.chars().next()).unwrap_or_default();
        words.map(move |name| (character, name))
    })
}

const fn section(category: &'static str, class: Class, entries: &'static str) -> Section {
    Section { category, class, entries }
}

#[rustfmt::skip]
pub(super) const SECTIONS: &[Section] = &[
    section("Greek", Ordinary, "α alpha, β beta, γ gamma, δ delta, ϵ epsilon, ε varepsilon, ζ zeta, \
        η eta, θ theta, ϑ vartheta thetasym, ι iota, κ kappa, ϰ varkappa, λ lambda, μ mu, ν nu, ξ xi, \
        ο omicron, π pi, ϖ varpi, ρ rho, ϱ varrho, σ sigma, ς varsigma, τ tau, υ upsilon, ϕ phi, \
        φ varphi, χ chi, ψ psi, ω omega, ϝ digamma, Γ Gamma, Δ Delta, Θ Theta, Λ Lambda, Ξ Xi, Π Pi, \
        Σ Sigma, Υ Upsilon, Φ Phi, Ψ Psi, Ω Omega, Α Alpha, Β Beta, Ε Epsilon, Ζ Zeta, Η Eta, Ι Iota, \
        Κ Kappa, Μ Mu, Ν Nu, Ο Omicron, Ρ Rho, Τ Tau, Χ Chi, Ϝ Digamma, ϟ koppa, Ϟ Koppa, \
        ϙ coppa varcoppa, Ϙ Coppa, ϡ sampi, Ϡ Sampi, ϛ stigma varstigma, Ϛ Stigma"),
    section("Letters", Ordinary, "∞ infty infin, ∂ partial, ∇ nabla, ℓ ell, ℏ hbar hslash, \
        ℵ aleph alef alefsym, ℶ beth, ℷ gimel, ℸ daleth, ı imath, ȷ jmath, ℘ wp weierp, ℜ Re real, \
        ℑ Im image, ð eth matheth, ℧ mho, Ⅎ Finv, ⅁ Game, ∁ complement"),
    section("Logic and sets", Ordinary, "∀ forall, ∃ exists exist, ∄ nexists, ¬ neg lnot, ⊤ top, \
        ⊥ bot, ∅ emptyset varnothing empty"),
    section("Logic and sets", Binary, "∪ cup, ∩ cap, ∖ setminus smallsetminus, ∧ wedge land, \
        ∨ vee lor, ⊔ sqcup, ⊓ sqcap, ⊎ uplus, ⋓ Cup doublecup, ⋒ Cap doublecap, ⊻ veebar, \
        ⊼ barwedge, ⩞ doublebarwedge, ⋎ curlyvee, ⋏ curlywedge, ⅋ parr upand"),
    section("Logic and sets", Relation, "∈ in isin, ∉ notin, ∋ ni owns, ∌ notni, ⊂ subset sub, \
        ⊃ supset, ⊆ subseteq sube, ⊇ supseteq supe, ⊊ subsetneq varsubsetneq, \
        ⊋ supsetneq varsupsetneq, ⊈ nsubseteq nsubseteqq, ⊉ nsupseteq nsupseteqq, ⊄ nsubset, \
        ⊅ nsupset, ⫅ subseteqq, ⫆ supseteqq, ⫋ subsetneqq varsubsetneqq, ⫌ supsetneqq varsupsetneqq, \
        ⋐ Subset, ⋑ Supset, ⊏ sqsubset, ⊐ sqsupset, ⊑ sqsubseteq, ⊒ sqsupseteq, ⊢ vdash, ⊣ dashv, \
        ⊨ models vDash, ⊩ Vdash, ⊪ Vvdash, ⊫ VDash, ⊬ nvdash, ⊭ nvDash, ⊮ nVdash, ⊯ nVDash, \
        ∴ therefore, ∵ because, ϶ backepsilon"),
    section("Operators", Binary, "± pm plusmn, ∓ mp, × times, ÷ div, ⋅ cdot sdot centerdot, ∗ ast, \
        ⋆ star, ∘ circ, ∙ bullet bull, ⊕ oplus, ⊖ ominus, ⊗ otimes, ⊘ oslash, ⊙ odot, ◯ bigcirc, \
        ⋄ diamond, † dagger, ‡ ddagger Dagger, ⨿ amalg, ≀ wr, ∔ dotplus, ∸ dotminus, ⋇ divideontimes, \
        ⋉ ltimes, ⋊ rtimes, ⋋ leftthreetimes, ⋌ rightthreetimes, ⊞ boxplus, ⊟ boxminus, ⊠ boxtimes, \
        ⊡ boxdot, ⊛ circledast, ⊚ circledcirc, ⊝ circleddash, ⦵ minuso, ⊺ intercal, ◃ triangleleft, \
        ▹ triangleright, ▽ bigtriangledown, ⋖ lessdot, ⋗ gtrdot"),
    section("Relations", Relation, "≤ le leq, ≥ ge geq, ≠ ne neq, < lt, > gt, ≈ approx thickapprox, \
        ≡ equiv, ∼ sim thicksim, ≃ simeq, ≅ cong, ∝ propto varpropto, ≪ ll, ≫ gg, ∣ mid shortmid, \
        ∤ nmid nshortmid, ∥ parallel shortparallel, ∦ nparallel nshortparallel, ⟂ perp, ⫫ Perp, \
        ≔ coloneqq colonequals, ≕ eqqcolon equalscolon, ⩴ Coloneqq coloncolonequals, \
        ∷ dblcolon coloncolon, ∶ vcentcolon ratio, ≐ doteq, ≑ doteqdot Doteq, ≜ triangleq, ≝ eqdef, \
        ≟ questeq, ≙ wedgeq, ≗ circeq, ≖ eqcirc, ≓ risingdotseq, ≒ fallingdotseq, ≏ bumpeq, ≎ Bumpeq, \
        ≍ asymp, ≊ approxeq, ≂ eqsim, ∽ backsim, ⋍ backsimeq, ≁ nsim, ≇ ncong, ≢ nequiv, ≉ napprox, \
        ≦ leqq, ≧ geqq, ⩽ leqslant, ⩾ geqslant, ⪕ eqslantless, ⪖ eqslantgtr, ⋘ lll llless, \
        ⋙ ggg gggtr, ≲ lesssim, ≳ gtrsim, ⪅ lessapprox, ⪆ gtrapprox, ≶ lessgtr, ≷ gtrless, \
        ⋚ lesseqgtr, ⋛ gtreqless, ⪋ lesseqqgtr, ⪌ gtreqqless, ≮ nless, ≯ ngtr, \
        ≰ nleq nleqq nleqslant, ≱ ngeq ngeqq ngeqslant, ⪇ lneq, ⪈ gneq, ≨ lneqq lvertneqq, \
        ≩ gneqq gvertneqq, ⋦ lnsim, ⋧ gnsim, ⪉ lnapprox, ⪊ gnapprox, ≺ prec, ≻ succ, ⪯ preceq, \
        ⪰ succeq, ≼ preccurlyeq, ≽ succcurlyeq, ⋞ curlyeqprec, ⋟ curlyeqsucc, ≾ precsim, ≿ succsim, \
        ⪷ precapprox, ⪸ succapprox, ⊀ nprec, ⊁ nsucc, ⋠ npreceq, ⋡ nsucceq, ⪵ precneqq, ⪶ succneqq, \
        ⋨ precnsim, ⋩ succnsim, ⪹ precnapprox, ⪺ succnapprox, ⊲ vartriangleleft, ⊳ vartriangleright, \
        ⊴ trianglelefteq, ⊵ trianglerighteq, ⋪ ntriangleleft, ⋫ ntriangleright, ⋬ ntrianglelefteq, \
        ⋭ ntrianglerighteq, ◀ blacktriangleleft, ▶ blacktriangleright, ▵ vartriangle, ⋈ bowtie Join, \
        ⌣ smile smallsmile, ⌢ frown smallfrown, ≬ between, ⋔ pitchfork, ⊶ origof, ⊷ imageof"),
    section("Arrows", Relation, "→ to rightarrow rarr, ← leftarrow gets larr, \
        ↔ leftrightarrow harr lrarr, ⇒ Rightarrow rArr Rarr, ⇐ Leftarrow lArr Larr, \
        ⇔ Leftrightarrow hArr Harr lrArr Lrarr, ↦ mapsto, ↤ mapsfrom, ⟶ longrightarrow, \
        ⟵ longleftarrow, ⟷ longleftrightarrow, ⟹ Longrightarrow implies, ⟸ Longleftarrow impliedby, \
        ⟺ Longleftrightarrow iff, ⟼ longmapsto, ↑ uparrow uarr, ↓ downarrow darr, ↕ updownarrow, \
        ⇑ Uparrow uArr Uarr, ⇓ Downarrow dArr Darr, ⇕ Updownarrow, ↗ nearrow, ↘ searrow, ↙ swarrow, \
        ↖ nwarrow, ↪ hookrightarrow, ↩ hookleftarrow, ↠ twoheadrightarrow, ↞ twoheadleftarrow, \
        ↣ rightarrowtail, ↢ leftarrowtail, ⇀ rightharpoonup, ⇁ rightharpoondown, ↼ leftharpoonup, \
        ↽ leftharpoondown, ↾ upharpoonright restriction, ↿ upharpoonleft, ⇂ downharpoonright, \
        ⇃ downharpoonleft, ⇌ rightleftharpoons, ⇋ leftrightharpoons, ⇉ rightrightarrows, \
        ⇇ leftleftarrows, ⇄ rightleftarrows, ⇆ leftrightarrows, ⇈ upuparrows, ⇊ downdownarrows, \
        ⇛ Rrightarrow, ⇚ Lleftarrow, ↛ nrightarrow, ↚ nleftarrow, ↮ nleftrightarrow, ⇏ nRightarrow, \
        ⇍ nLeftarrow, ⇎ nLeftrightarrow, ⇝ rightsquigarrow leadsto, ↭ leftrightsquigarrow, \
        ⇢ dashrightarrow, ⇠ dashleftarrow, ↬ looparrowright, ↫ looparrowleft, ↷ curvearrowright, \
        ↶ curvearrowleft, ↻ circlearrowright, ↺ circlearrowleft, ↱ Rsh, ↰ Lsh, ⊸ multimap, \
        ⟜ multimapinv"),
    section("Big operators", Large, "∑ sum, ∏ prod, ∐ coprod, ∫ int intop, ∬ iint, ∭ iiint, \
        ⨌ iiiint, ∮ oint ointop, ∯ oiint, ∰ oiiint, ⨏ fint, ⋃ bigcup, ⋂ bigcap, ⨆ bigsqcup, \
        ⨅ bigsqcap, ⨄ biguplus, ⋁ bigvee, ⋀ bigwedge, ⨁ bigoplus, ⨂ bigotimes, ⨀ bigodot, ⨉ bigtimes"),
    section("Delimiters", Ordinary, "| vert arrowvert, ‖ | Vert Arrowvert, \\ backslash"),
    section("Delimiters", Open, "{ { lbrace, [ lbrack, ( lparen, ⟨ langle lang, ⌊ lfloor, ⌈ lceil, \
        | lvert, ‖ lVert, ⟦ llbracket, ⦃ lBrace, ⟮ lgroup, ⎰ lmoustache, ⌜ ulcorner, ⌞ llcorner"),
    section("Delimiters", Close, "} } rbrace, ] rbrack, ) rparen, ⟩ rangle rang, ⌋ rfloor, ⌉ rceil, \
        | rvert, ‖ rVert, ⟧ rrbracket, ⦄ rBrace, ⟯ rgroup, ⎱ rmoustache, ⌝ urcorner, ⌟ lrcorner"),
    section("Dots", Inner, "… ldots dotsc dotso mathellipsis, ⋯ cdots dotsb dotsi dotsm, ⋱ ddots, \
        ⋰ iddots"),
    section("Dots", Ordinary, "⋮ vdots"),
    section("Dots", Punctuation, ": colon, . ldotp, ⋅ cdotp"),
    section("Signs", Ordinary, "′ prime rq, ‵ backprime, ° degree, ∠ angle, ∡ measuredangle, \
        ∢ sphericalangle, △ triangle, ▿ triangledown, ▲ blacktriangle, ▼ blacktriangledown, \
        □ square Box, ■ blacksquare, ◊ lozenge Diamond, ⧫ blacklozenge, ★ bigstar, √ surd, \
        ╱ diagup, ╲ diagdown, ♭ flat, ♮ natural, ♯ sharp, ♣ clubsuit clubs, ♢ diamondsuit diamonds, \
        ♡ heartsuit hearts, ♠ spadesuit spades, ✓ checkmark, ✠ maltese, Ⓢ circledS, ® circledR, \
        © copyright, § S sect, ¶ P, £ pounds mathsterling, ¥ yen, € euro, ‰ permil, ‘ lq, # #, $ $, \
        % %, & &, _ _, † dag, ‡ ddag"),
    section("Operators", Binary, "△ bigtriangleup, ⊲ lhd, ⊳ rhd, ⊴ unlhd, ⊵ unrhd, & And with"),
];

/// Names that few typesetters know. They are read, but neither offered nor written unasked.
#[rustfmt::skip]
pub(super) const RARE: &[Section] = &[
    section("", Ordinary, "∂ part, ∠ ang, € geneuro geneuronarrow geneurowide officialeuro, ¢ cent, \
        ‰ perthousand, ⋮ varvdots, | bracevert, ⌀ diameter, Å Angstrom, ∎ QED qed, ✗ ballotx, \
        ♧ varclubsuit, ♦ vardiamondsuit, ♥ varheartsuit, ♤ varspadesuit, ♀ female, ♂ male, ☺ smiley, \
        ↯ lightning, ☉ astrosun, ☼ sun, ☾ leftmoon, ☽ rightmoon, ⊕ Earth, ⫫ Bot, ↕ shift, \
        ‶ backdprime, ‷ backtrprime, ⦵ standardstate, Γ Upgamma, Δ Updelta, Θ Uptheta, Λ Uplambda, \
        Ξ Upxi, Π Uppi, Σ Upsigma, Υ Upupsilon, Φ Upphi, Ψ Uppsi, Ω Upomega"),
    section("", Inner, "… hdots dotsx"),
    section("", Binary, "∧ and, ∨ or, ÷ divsymbol, ⅋ invamp, ⫽ sslash, ⧄ boxslash, ⧅ boxbslash, \
        ⧆ boxast, ⧇ boxcircle, ⧈ boxbox, ⟕ leftouterjoin, ⟖ rightouterjoin, ⟗ fullouterjoin, \
        ⊻ Xor, ⊼ Nand, ⊽ Nor barvee, ⫴ interleave, ⧢ shuffle, ⊍ cupdot, ⩀ capdot, ⌽ obar, \
        ⦸ obslash, ⨸ odiv, ⧀ olessthan, ⧁ ogreaterthan, ⦹ operp, ⊜ circledequal, ⨳ smashtimes"),
    section("", Relation, "= equal Relbar, − relbar, ∶ centercolon, : ordinarycolon, ≝ defeq, \
        ≌ backcong, ≘ arceq, ≚ veeeq, ≛ stareq, ≞ measeq, ⩵ eqeq, ⩶ eqeqeq, ⥽ strictif, ⥼ strictfi, \
        ⫤ leftmodels, ⧟ multimapboth, ⟻ longmapsfrom, ⤇ Mapsto, ⤆ Mapsfrom, ⟾ Longmapsto"),
    section("", Large, "⨍ intbar, ⨎ intBar, ∱ intclockwise, ∲ varointclockwise, ∳ ointctrclockwise, \
        ⨖ sqint, ⨃ bigcupdot, ⨄ bigcupplus, ⨇ bigdoublewedge, ⨈ bigdoublevee"),
    section("", Open, "⟪ lAngle llangle, ⦇ llparenthesis"),
    section("", Close, "⟫ rAngle rrangle, ⦈ rrparenthesis"),
];

/// The commands of prose that stand for one character.
pub(super) const PROSE: &str = "# #, $ $ textdollar, % %, & &, _ _ textunderscore, \
    { { textbraceleft, } } textbraceright, \\ textbackslash, ^ textasciicircum, ~ textasciitilde, \
    | textbar, ‖ textbardbl, < textless, > textgreater, – textendash, — textemdash, ‘ textquoteleft, \
    ’ textquoteright, “ textquotedblleft, ” textquotedblright, … textellipsis dots, † textdagger, \
    ‡ textdaggerdbl, ° textdegree, £ textsterling, ® textregistered, © textcopyright, ™ texttrademark, \
    • textbullet, · textperiodcentered, § textsection, ¶ textparagraph, € texteuro, µ textmu, \
    × texttimes, ± textpm, ‰ textperthousand, ␣ textvisiblespace, ı i, ȷ j, ß ss, æ ae, Æ AE, œ oe, \
    Œ OE, ø o, Ø O, å aa, Å AA, ł l, Ł L, ð dh, Ð DH, þ th, Þ TH, đ dj, Đ DJ, ŋ ng, Ŋ NG, \
    ¡ textexclamdown, ¿ textquestiondown, ª textordfeminine, º textordmasculine, ¢ textcent, \
    ¥ textyen, ¤ textcurrency, ₩ textwon, № textnumero, ℃ textcelsius, Ω textohm, ℧ textmho, \
    ÷ textdiv, − textminus, ¬ textlnot, √ textsurd, ½ textonehalf, ¼ textonequarter, \
    ¾ textthreequarters, ¹ textonesuperior, ² texttwosuperior, ³ textthreesuperior, \
    ← textleftarrow, → textrightarrow, ↑ textuparrow, ↓ textdownarrow, ⟨ textlangle, ⟩ textrangle, \
    ∗ textasteriskcentered, ◦ textopenbullet, ¦ textbrokenbar, « guillemotleft, » guillemotright";

/// The accents of prose, as combining characters.
pub(super) const PROSE_ACCENTS: &str = "\u{301} ', \u{300} `, \u{302} ^, \u{303} ~, \u{304} =, \
    \u{306} u, \u{307} ., \u{308} \", \u{30a} r, \u{30b} H, \u{30c} v, \u{327} c, \u{328} k, \
    \u{323} d, \u{331} b, \u{361} t";
