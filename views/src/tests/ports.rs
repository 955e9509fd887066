use super::*;
use crate::*;

/// Something of every sort that a port draws.
fn scene(port: &mut dyn Port) {
    let mut dot = RasterPort::new(2, 2, 1.0).unwrap();
    dot.clear(Color::hex(0x336699));
    port.image(&Image::new(dot.to_png().unwrap()).unwrap(), Rect::sized(40.0, 20.0, 12.0, 12.0));
    port.fill(
        &Path::rounded_rect(Rect::sized(2.0, 2.0, 40.0, 30.0), 4.0),
        Color::hex(0xffcc00).with_alpha(90),
    );
    port.rule(Rect::sized(0.0, 30.2, 60.0, 0.2), Color::BLACK);
    port.stroke(
        &Path::polyline([Point::new(0.0, 12.0), Point::new(60.0, 12.0)]),
        &Stroke::new(2.0, Color::BLACK).dashed(3.0, 2.0),
    );
    ShapedText::new("Text", Typeface::default(), 12.0).draw(
        port,
        Point::new(25.0, 18.0),
        Color::BLACK,
    );
    let column = table(TableForm::Cases, 1, vec![plain("x"); 4], |_| {});
    display(&column).draw(port, Point::new(18.0, 20.0), &Ink::default());
}

#[test]
fn repainting_a_region_gives_the_pixels_of_a_full_paint_and_touches_no_others() {
    let raster = || RasterPort::new(120, 80, 2.0).unwrap();
    let (mut whole, mut part) = (raster(), raster());
    whole.clear(Color::WHITE);
    scene(&mut whole);
    part.push_clip(Rect::new(20.0, 10.0, 45.0, 35.0));
    part.clear(Color::WHITE);
    scene(&mut part);
    for (index, (got, wanted)) in part.pixels().iter().zip(whole.pixels()).enumerate() {
        let (x, y) = (index / 4 % 120, index / 4 / 120);
        let wanted = if (40..90).contains(&x) && (20..70).contains(&y) { *wanted } else { 0 };
        assert!(got.abs_diff(wanted) <= 16, "{x},{y}: {got} for {wanted}");
    }
}

#[test]
fn the_thinnest_rule_is_one_sharp_pixel() {
    let mut port = RasterPort::new(1, 4, 1.0).unwrap();
    port.rule(Rect::sized(0.0, 1.4, 1.0, 0.1), Color::BLACK);
    assert_eq!(port.pixels().iter().skip(3).step_by(4).collect::<Vec<_>>(), [&0, &255, &0, &0]);
}

#[test]
fn oversized_rasters_and_damaged_images_are_refused() {
    assert_eq!(
        RasterPort::new(100_000, 100_000, 1.0).err(),
        Some(RasterError::TooLarge(100_000, 100_000))
    );
    assert!(Image::new(b"not a picture".to_vec()).is_err());
}

#[test]
fn svg_defines_each_glyph_once_and_lets_no_script_through() {
    let mut port = SvgPort::new(60.0, 40.0);
    port.push_clip(Rect::sized(0.0, 0.0, 50.0, 30.0));
    display(&plain("xxx")).draw(&mut port, Point::new(0.0, 10.0), &Ink::default());
    port.link(Rect::default(), "javascript:alert(1)");
    port.link(Rect::default(), "https://example.org/?a=\"<&");
    let svg = port.finish();
    let count = |text| svg.matches(text).count();
    assert_eq!(
        [count("<path id"), count("<use"), count("<g "), count("</g>"), count("<a ")],
        [1, 3, 1, 1, 1]
    );
    assert!(svg.contains("?a=&quot;&lt;&amp;\""));
}

#[test]
fn a_drawing_is_an_image_with_finer_pixels_than_its_own() {
    let source = r#"<svg xmlns="http://www.w3.org/2000/svg" width="4" height="2">
        <rect width="2" height="2" fill="red"/></svg>"#;
    let image = Image::new(source.into()).unwrap();
    assert_eq!((image.natural_size(), image.size()), ((4.0, 2.0), (12, 6)));
    let pixels = image.pixels().unwrap();
    assert_eq!([&pixels[..4], &pixels[44..48]], [[255, 0, 0, 255], [0; 4]]);
}
