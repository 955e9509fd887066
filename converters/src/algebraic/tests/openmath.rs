use super::{check, try_convert};
use crate::algebraic::openmath::Object;

#[test]
fn formulas_survive_both_encodings() {
    let sources = [
        "2*x^2-x+1/2-3/4-0.25",
        "123456789012345678901234567890-0.12345678901234567890123",
        "log(x, 2)+sqrt(x)+root(x, 3)+asinh(e*i*pi)",
        "diff(x^2, x)+diff(y, x, 2)+integrate(x, x)+integrate(x, x, 0, oo)",
        r#"sum(k, k, 1, n)*limit(1/x, x, 0, "+")"#,
        "x ∈ [0, 1) ∪ {2, 3} or x >= max(a, b)",
        "det(matrix([1, 2], [3, 4]))+piecewise(x < 0, -x, f(x))",
    ];
    for syntax in ["openmath", "openmath-binary"] {
        for source in sources {
            let writing = try_convert("text", syntax, source).unwrap();
            assert_eq!(writing.warnings, [""; 0]);
            assert_eq!(try_convert(syntax, "text", &writing.text).unwrap().text, source);
        }
    }
}

#[test]
fn xml_is_standard() {
    let xml = try_convert("text", "openmath", "sin(x)-2").unwrap().text;
    let wanted = concat!(
        r#"<OMOBJ xmlns="http://www.openmath.org/OpenMath" version="2.0"><OMA>"#,
        r#"<OMS cd="arith1" name="minus"/><OMA><OMS cd="transc1" name="sin"/><OMV name="x"/></OMA>"#,
        "<OMI>2</OMI></OMA></OMOBJ>"
    );
    assert_eq!(xml, wanted);
    check(
        "openmath",
        "text",
        r##"
        <?xml version="1.0"?><om:OMOBJ xmlns:om="x"><om:OMI> -xFF </om:OMI></om:OMOBJ> ⟹ -255
        <OMF hex="3FF8000000000000"/> ⟹ 1.5
        <OMA><OMS cd="arith1" name="times"/><OMV id="a" name="x"/><OMR href="#a"/></OMA> ⟹ x*x
        <OMA><OMS cd="other" name="order"/><OMI>3</OMI></OMA> ⟹ order(3)
        "##,
    );
}

#[test]
fn binary_integers_and_sharing_follow_the_standard() {
    check("text", "openmath-binary", "16 ⟹ 18011019\n128 ⟹ 18810000008019\nx ⟹ 1805017819");
    check(
        "openmath-binary",
        "text",
        "
        18 02 0a 2b 38353839393334353932 19 ⟹ 8589934592
        18 02 08 6b 6666666666666631 19 ⟹ 4294967281
        18 02 04 ad fffffff1 19 ⟹ -4294967281
        18 22 01 2b 31 02 01 2b 32 19 ⟹ 12
        18 10 050166 050178 4501 11 19 ⟹ f(x, x)
        58 0200 10 050166 45010178 61 1e00 11 19 ⟹ f(x, x)
        ",
    );
}

#[test]
fn every_kind_of_object_reads_back() {
    let text = Object::String("<a> & \"ü\" 𝑥 ".repeat(40));
    let body = Box::new(Object::Reference("scscp://localhost/a".into()));
    let binding = Object::Binding(
        Box::new(Object::symbol("a", "b")),
        vec![Object::Variable("x".into())],
        body,
    );
    let error =
        Object::Error(Box::new(Object::symbol("c", "d")), vec![binding, Object::Float(-1e300)]);
    let object = Object::Attribution(vec![(Object::symbol("e", "f"), text)], Box::new(error));
    assert_eq!(Object::from_bytes(object.to_xml().as_bytes()).as_ref(), Ok(&object));
    let bytes = object.to_binary();
    assert_eq!(Object::from_bytes(&bytes), Ok(object));
    assert!((0..bytes.len()).all(|end| Object::from_bytes(&bytes[..end]).is_err()));
}

#[test]
fn oversized_objects_are_refused() {
    let refusal =
        |syntax, source: String| try_convert(syntax, "text", &source).unwrap_err().message;
    assert!(refusal("openmath", "<OMA>".repeat(100_000)).contains("nested too deeply"));
    assert!(
        refusal("openmath-binary", format!("18{}", "10".repeat(100_000))).contains("too deeply")
    );
    let sines = |depth| {
        let open = r#"<OMA><OMS cd="transc1" name="sin"/>"#.repeat(depth);
        format!("{open}<OMI>1</OMI>{}", "</OMA>".repeat(depth))
    };
    assert!(refusal("openmath", sines(398)).contains("nested too deeply"));
    let doubled =
        |n| format!(r##"<OMA id="a{}"><OMR href="#a{n}"/><OMR href="#a{n}"/></OMA>"##, n + 1);
    let doublings: String = (0..60).map(doubled).collect();
    let source = format!(r#"<OMA><OMV id="a0" name="f"/>{doublings}</OMA>"#);
    assert!(refusal("openmath", source).contains("unfold"));
    let entity = r#"<!DOCTYPE a [<!ENTITY e "x">]><OMSTR>&e;</OMSTR>"#;
    assert!(refusal("openmath", entity.into()).contains("entity"));
}
