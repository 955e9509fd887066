//! The math font's constants, in ems, under their names in the OpenType MATH table.

use std::sync::LazyLock;

use crate::Font;

/// The width that stands for an absent delimiter (`\nulldelimiterspace`).
pub(super) const NULL_DELIMITER: f32 = 0.12;

/// TeX's math unit.
pub(super) const MU: f32 = 1.0 / 18.0;

macro_rules! constants {
    ($($name:ident)*) => {
        pub(super) struct Constants {
            $(pub $name: f32,)*
            pub script_scale: f32,
            pub script_script_scale: f32,
            pub display_operator_min_height: f32,
            pub radical_degree_bottom_raise: f32,
            pub min_connector_overlap: f32,
        }

        pub(super) static MATH: LazyLock<Constants> = LazyLock::new(|| {
            let font = Font::math();
            let table = font.face().tables().math.and_then(|math| math.constants.zip(math.variants));
            let (constants, variants) = table.expect("the bundled math font has a MATH table");
            let share = |percent: i16| f32::from(percent) / 100.0;
            Constants {
                $($name: font.ems(constants.$name().value),)*
                script_scale: share(constants.script_percent_scale_down()),
                script_script_scale: share(constants.script_script_percent_scale_down()),
                display_operator_min_height: font.ems(constants.display_operator_min_height()),
                radical_degree_bottom_raise: share(constants.radical_degree_bottom_raise_percent()),
                min_connector_overlap: font.ems(variants.min_connector_overlap),
            }
        });
    };
}

constants! {
    axis_height accent_base_height
    subscript_shift_down subscript_top_max sub_superscript_gap_min space_after_script
    superscript_shift_up superscript_shift_up_cramped superscript_bottom_min
    superscript_baseline_drop_max superscript_bottom_max_with_subscript
    upper_limit_gap_min upper_limit_baseline_rise_min lower_limit_gap_min lower_limit_baseline_drop_min
    stack_top_shift_up stack_top_display_style_shift_up
    stack_bottom_shift_down stack_bottom_display_style_shift_down stack_gap_min stack_display_style_gap_min
    fraction_numerator_shift_up fraction_numerator_display_style_shift_up
    fraction_denominator_shift_down fraction_denominator_display_style_shift_down
    fraction_numerator_gap_min fraction_num_display_style_gap_min fraction_rule_thickness
    fraction_denominator_gap_min fraction_denom_display_style_gap_min
    overbar_vertical_gap overbar_rule_thickness overbar_extra_ascender
    underbar_vertical_gap underbar_rule_thickness underbar_extra_descender
    radical_vertical_gap radical_display_style_vertical_gap radical_rule_thickness radical_extra_ascender
    radical_kern_before_degree radical_kern_after_degree
}
